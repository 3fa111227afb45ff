import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { makeCircuit } from "../../src/circuit/circuit.js";
import { SCHEMES } from "../../src/circuit/protection.js";
import { harden } from "../../src/harden/harden.js";
import { loadCircuit } from "../../src/host/load.js";
import { simulate } from "../../src/simulate/simulate.js";
import { Random } from "../../src/support/random.js";
import { ENCODINGS } from "../../src/synthesize/encodings.js";
import { classifyUpsets } from "../../src/upsets/classify-upsets.js";
import { cycle, fiveStates, flipped, reachedTogether } from "../harden/support.js";
import { allBits } from "../support/brute-force.js";
import { sharedPath } from "../support/outside.js";
import { randomCircuit, randomMachine } from "../support/random-circuits.js";

const hasFlag = ({ outputs }) => outputs.at(-1) === "error";

function symptom(circuit, good, struck) {
  if (hasFlag(circuit) && good.at(-1) === "0" && struck.at(-1) === "1") return "flagged";
  return [...good].some((bit, i) => Number(bit) + Number(struck[i]) === 1) ? "silent" : "masked";
}

/** The definition, on every pair of states that can follow. */
function bruteClass(circuit, state, bits) {
  const pairs = new Set([`${state} ${flipped(state, bits)}`]);
  let found = "masked";
  for (const pair of pairs) {
    for (const input of allBits(circuit.inputs.length)) {
      const [good, struck] = pair.split(" ").map((from) => cycle(circuit, input, from));
      const shown = symptom(circuit, good.output, struck.output);
      if (shown === "silent") return shown;
      if (shown === "flagged") found = shown;
      else if (good.next !== struck.next) pairs.add(`${good.next} ${struck.next}`);
    }
  }
  return found;
}

async function expectReplay(circuit, row) {
  const options = { patterns: row.test, start: "reset" };
  const [good, struck] = [await simulate(circuit, options), await simulate(applyFaults(circuit, row.faults), options)];
  const shown = good.outputs.map((output, i) => symptom(circuit, output, struck.outputs[i]));
  expect(shown.find((found) => found !== "masked")).toBe(row.class);
  expect(good.states[row.cycle - 1]).toBe(row.state);
}

async function expectDefinition(circuit, multiplicity, seen) {
  const states = reachedTogether(circuit).flat();
  const places = ({ bits }) => bits.map((bit) => circuit.flipflops.indexOf(bit));
  const explicit = await classifyUpsets(circuit, { multiplicity });
  const symbolic = await classifyUpsets(circuit, { multiplicity, engine: "symbolic" });
  expect([explicit.reachable, explicit.total]).toEqual([states.length, states.length * symbolic.total]);
  for (const row of explicit.faults) {
    const code = circuit.codes?.find(({ state }) => state === row.state)?.code ?? row.state;
    expect(row.class).toBe(bruteClass(circuit, code, places(row)));
    seen.add(row.class);
  }
  for (const row of symbolic.faults) {
    const classes = explicit.faults.filter(({ bits }) => bits.join() === row.bits.join()).map((other) => other.class);
    expect(row.class).toBe(["silent", "flagged", "masked"].find((worst) => classes.includes(worst)));
  }
  for (const row of [...explicit.faults, ...symbolic.faults])
    if (row.class !== "masked") await expectReplay(circuit, row);
}

test("both engines follow the definition on hardened tables, and every test replays", async () => {
  const [random, seen] = [new Random(7), new Set()];
  for (let trial = 0; trial < 40; trial++) {
    const machine = randomMachine(random, { states: 3 + random.below(3), gaps: 10 });
    const hard = await harden(machine, { scheme: SCHEMES[trial % 5], encoding: ENCODINGS[trial % 4] });
    await expectDefinition(hard, trial < 20 ? 1 : 2, seen);
  }
  expect(seen).toEqual(new Set(["masked", "flagged", "silent"]));
});

test("both engines follow the definition on netlists, whose flag may come late or depend on inputs", async () => {
  const [random, seen] = [new Random(8), new Set()];
  for (let trial = 0; trial < 100; trial++) {
    const { netlist } = randomCircuit(random, { inputs: trial % 3, flipflops: 5, gates: 14 });
    const outputNames = trial % 4 ? ["y", "error"] : netlist.outputNames;
    await expectDefinition(makeCircuit({ netlist: { ...netlist, outputNames } }), 1 + (trial % 2), seen);
  }
  expect(seen).toEqual(new Set(["masked", "flagged", "silent"]));
});

test("the counts of the five states", async () => {
  expect(await classifyUpsets(await harden(fiveStates()))).toMatchObject({ total: 30, masked: 30 });
  const secded = await harden(fiveStates(), { scheme: "secded" });
  expect(await classifyUpsets(secded, { multiplicity: 2 })).toMatchObject({ total: 105, flagged: 105 });
  const tmr = await classifyUpsets(await harden(fiveStates(), { scheme: "tmr" }), { multiplicity: 2 });
  const silent = tmr.faults.filter((row) => row.class === "silent");
  expect(silent).toHaveLength(5 * 9);
  expect(silent.filter(({ bits: [a, b] }) => a.slice(0, 2) !== b.slice(0, 2))).toEqual([]);
});

test.for(["explicit", "symbolic"])("the %s ranking puts the flip-flop that was left out first", async (engine) => {
  const { ranking } = await classifyUpsets(await harden(fiveStates(), { registers: ["e2", "e0"] }), { engine });
  expect(ranking[0]).toMatchObject({ flipflop: "e1", risk: 100 });
  expect(ranking.slice(1).map(({ risk }) => risk)).toEqual([0, 0, 0, 0, 0]);
});

test("a hardened s5378 is proved without listing its states", async (context) => {
  const hard = await harden(await loadCircuit(sharedPath(context, "data/iscas89/s5378.bench")));
  expect(await classifyUpsets(hard)).toMatchObject({ engine: "symbolic", total: 187, masked: 187 });
});

test("a spent budget leaves unknowns, and an abort stops the work", async () => {
  expect(await classifyUpsets(fiveStates(), { budget: 0 })).toMatchObject({ total: 3, unknown: 3 });
  await expect(classifyUpsets(fiveStates(), { signal: AbortSignal.abort() })).rejects.toThrow("interrupted");
});

test("refuses what cannot be upset", async () => {
  await expect(classifyUpsets(randomCircuit(new Random()))).rejects.toThrow("has no flip-flops");
  await expect(classifyUpsets(fiveStates(), { multiplicity: 4 })).rejects.toThrow("3 flip-flops, so 4 cannot be upset");
  const wide = randomCircuit(new Random(), { inputs: 60, flipflops: 100, gates: 200 });
  await expect(classifyUpsets(wide, { multiplicity: 50 })).rejects.toThrow("the limit is 2,000,000 sets of bits");
  await expect(classifyUpsets(wide, { engine: "explicit" })).rejects.toThrow("too many states for the explicit engine");
});
