import { describe, expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { SCHEMES } from "../../src/circuit/protection.js";
import { harden } from "../../src/harden/harden.js";
import { Random } from "../../src/support/random.js";
import { ENCODINGS, withEncoding } from "../../src/synthesize/encodings.js";
import { allBits, step } from "../support/brute-force.js";
import { randomCircuit, randomMachine } from "../support/random-circuits.js";
import { cycle, fiveStates, flipped, reachedTogether } from "./support.js";

/** From reset the two agree, open outputs included, and any one upset of a correcting word changes nothing. */
function expectFaithful(original, hard) {
  const { scheme, wordLength } = hard.protection;
  const flag = scheme === "secded" ? "0" : "";
  const corrects = scheme !== "safe" && scheme !== "none";
  expect(hard.netlist.powerup).toBe(hard.reset);
  for (const [state, word] of reachedTogether(original, hard)) {
    for (const input of allBits(original.inputs.length)) {
      const clean = cycle(hard, input, word);
      expect(clean.output).toBe(cycle(original, input, state).output + flag);
      const hits = Array.from({ length: corrects ? wordLength : 0 }, (_, bit) =>
        cycle(hard, input, flipped(word, [bit])),
      );
      expect(hits).toEqual(hits.map(() => clean));
    }
  }
}

test("five states get the code words of the paper, and 000001 reads as position 110", async () => {
  const hard = await harden(fiveStates());
  expect(hard.flipflops).toEqual(["p1", "p2", "e2", "p3", "e1", "e0"]);
  expect(hard.codes.map(({ code }) => code)).toEqual(["000000", "010101", "100110", "110011", "111000"]);
  const { values } = step(hard.netlist, "0", "000001");
  expect(hard.protection.stages.position.map((net) => values[hard.netlist.names.indexOf(net)])).toEqual([1, 1, 0]);
});

describe.for(SCHEMES)("%s", (scheme) => {
  test.for(ENCODINGS)("keeps the behaviour of state tables in %s", async (encoding) => {
    const random = new Random(5);
    for (let states = 1; states <= 9; states++) {
      const machine = randomMachine(random, { states, outputs: 2, gaps: 15 });
      expectFaithful(machine, await harden(machine, { scheme, encoding }));
    }
  });

  test("keeps the behaviour of netlists: whole, in part, and in another encoding", async () => {
    const random = new Random(6);
    for (let trial = 0; trial < 30; trial++) {
      const circuit = randomCircuit(random, { inputs: 2, flipflops: 4, gates: 14 });
      const registers = trial % 3 === 0 ? ["q1", "q3"] : undefined;
      expectFaithful(circuit, await harden(circuit, { scheme, registers, encoding: ENCODINGS[trial % 5] }));
    }
  });
});

test("secded flags every pair of bits at once, and goes to the recovery state", async () => {
  const hard = await harden(fiveStates(), { scheme: "secded", recovery: "S3" });
  expect(hard.outputs.at(-1)).toBe("error");
  for (const { code } of hard.codes) {
    for (let a = 0; a < code.length; a++) {
      for (let b = 0; b < a; b++) {
        const { output, next } = step(hard.netlist, "1", flipped(code, [a, b]));
        expect([output.at(-1), next]).toEqual(["1", hard.codes[3].code]);
      }
    }
  }
});

test.for(ENCODINGS)("safe sends every illegal code of %s to the recovery state", async (encoding) => {
  const hard = await harden(fiveStates(), { scheme: "safe", encoding, recovery: "S2" });
  const illegal = allBits(hard.flipflops.length).filter((bits) => !hard.codes.some(({ code }) => code === bits));
  expect(new Set(illegal.map((bits) => step(hard.netlist, "1", bits).next))).toEqual(new Set([hard.codes[2].code]));
});

test("with a recovery state, tmr also leaves an illegal code that wins the vote", async () => {
  const hard = await harden(fiveStates(), { scheme: "tmr", recovery: "S1" });
  expect(step(hard.netlist, "0", "111111000").next).toBe("001001001");
});

test("given codes, a loaded encoding and chosen registers are used as they are", async () => {
  const encoding = { S0: "1111", S1: "0001", S2: "0010", S3: "0100", S4: "1000" };
  const given = await harden(fiveStates(), { scheme: "none", encoding });
  expect(given.codes.map(({ code }) => code)).toEqual(Object.values(encoding));
  expect((await harden(withEncoding(fiveStates(), "gray"))).protection.encoding).toBe("gray");
  const part = await harden(fiveStates(), { scheme: "tmr", registers: ["e1"] });
  expect(part.flipflops).toEqual(["e1", "e1_b", "e1_c", "e2", "e0"]);
  expectFaithful(fiveStates(), part);
});

test("a hardened circuit can be hardened again, and its names do not clash", async () => {
  const twice = await harden(await harden(fiveStates()));
  expect(twice.flipflops).toHaveLength(10);
  expectFaithful(fiveStates(), twice);
});

test.for([
  [{ scheme: "haming" }, 'there is no scheme "haming"'],
  [{ scheme: "safe", recovery: "S7" }, "five has no state S7 to recover to"],
  [{ scheme: "secded", recovery: "111" }, "five has no state 111 to recover to"],
  [{ recovery: "S7" }, "five has no state S7 to recover to"],
  [{ scheme: "none", recovery: "S1" }, "has no recovery state"],
  [{ encoding: { S0: "00", S1: "01", S2: "10", S3: "11", S4: "00" } }, "gives S0 and S4 the same code"],
  [{ registers: ["e7"] }, "five has no register e7"],
  [{ registers: [] }, "at least one flip-flop"],
  [{ registers: ["e0"], encoding: "best" }, "not known before its encoding"],
])("refuses %j", async ([options, message]) => {
  await expect(harden(fiveStates(), options)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringContaining(message),
  });
});

test("refuses a combinational circuit, an injected upset, and safe where states cannot be listed", async () => {
  await expect(harden(randomCircuit(new Random()))).rejects.toThrow("random has no flip-flops");
  const hit = applyFaults(fiveStates(), [{ kind: "upset", flipflop: "e0", cycle: 3 }]);
  await expect(harden(hit)).rejects.toThrow("has the fault upset e0 at 3");
  const wide = randomCircuit(new Random(), { inputs: 60, flipflops: 40, gates: 80 });
  await expect(harden(wide, { scheme: "safe" })).rejects.toThrow("they are too many");
});
