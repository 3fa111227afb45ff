import { describe, expect, test } from "vitest";
import { compare } from "../../src/compare/compare.js";
import { read } from "../../src/formats/read.js";
import { loadCircuit } from "../../src/host/load.js";
import { InputError, Interrupted } from "../../src/support/errors.js";
import { multiplier } from "../solve/circuits.js";
import { errorOf, runScript, valueOf } from "../support/script.js";

const bench = (...lines) => read(lines.join("\n"), "circuit.bench");
const printed = async (text) => (await runScript(text)).printed;

describe("with no reset", () => {
  const register = (gate) => bench("INPUT(a)", "OUTPUT(r)", "r = DFF(d)", `d = ${gate}(a)`);

  test("a register differs from one that stores the complement", async () => {
    const { verdict, counterexample, differing } = await compare(await register("BUF"), await register("NOT"));
    expect([verdict, counterexample.length, differing]).toEqual(["different", 2, ["r"]]);
  });

  test("it equals one that stores the complement and inverts it again, though not from zeros", async () => {
    const inverted = await bench("INPUT(a)", "OUTPUT(r)", "q = DFF(d)", "d = NOT(a)", "r = NOT(q)");
    expect((await compare(await register("BUF"), inverted)).verdict).toBe("equivalent");
    expect((await compare(await register("BUF"), inverted, { start: "reset" })).verdict).toBe("different");
  });

  test("a register of 200 bits equals its copy that has one more flip-flop, which nothing reads", async () => {
    const stages = Array.from({ length: 200 }, (_, i) => `q${i + 1} = DFF(q${i})`);
    const shifter = (...more) => bench("INPUT(q0)", "OUTPUT(q200)", ...more, ...stages);
    expect((await compare(await shifter(), await shifter("spare = DFF(q7)"))).verdict).toBe("equivalent");
  });

  test("the verdict is equivalent just where both circuits are redundant faults of each other", async () => {
    const script = `for n in 2..7 {
      good = load "m" + n
      faulty = load "m" + n + "-faulty"
      both = (classify good against faulty).class == "redundant" and (classify faulty against good).class == "redundant"
      both == ((compare good against faulty).verdict == "equivalent")
    }`;
    expect(await valueOf(script)).toEqual(new Array(6).fill(true));
  });
});

test("ports match by name, and the counterexample is in the first circuit's order", async () => {
  const first = await bench("INPUT(a)", "INPUT(b)", "OUTPUT(y)", "OUTPUT(z)", "y = BUF(a)", "z = OR(a, b)");
  const second = await bench("INPUT(b)", "INPUT(a)", "OUTPUT(z)", "OUTPUT(y)", "y = BUF(a)", "z = BUF(a)");
  expect(await compare(first, second)).toMatchObject({ counterexample: ["01"], differing: ["z"] });
});

test("a combinational circuit can be compared with a sequential one", async () => {
  const plain = await bench("INPUT(a)", "OUTPUT(y)", "y = BUF(a)");
  const idle = await bench("INPUT(a)", "OUTPUT(y)", "q = DFF(q)", "y = OR(a, q)");
  expect((await compare(plain, idle, { start: "reset" })).verdict).toBe("equivalent");
  expect((await compare(plain, idle)).witness).toEqual({ circuit: "second", state: "1" });
});

test("a hardened machine equals the original under one upset at any time, and not under two", async () => {
  const script = `fsm = load "five-states"
    safe = harden fsm
    for faults in [[], [upset e0 at 3], [upset e0 at 4000000000], [upset e0 at 300, upset e1 at 300]] {
      (compare fsm against (inject faults into safe) with start = "reset").verdict
    }`;
  expect(await valueOf(script)).toEqual(["equivalent", "equivalent", "equivalent", "different"]);
});

test("a signal interrupts a hard comparison", async () => {
  const options = { signal: AbortSignal.timeout(50) };
  await expect(compare(multiplier(20), multiplier(20, { swapped: true }), options)).rejects.toThrow(Interrupted);
});

test("bad input is explained", async () => {
  expect(await errorOf('compare (load "adder") against (load "counter")')).toContain("the ports do not match");
  expect(await errorOf('c = load "counter"\ncompare c against c with start = "rest"')).toContain("did you mean reset?");
  await expect(compare(await loadCircuit("adder"), "adder")).rejects.toThrow(InputError);
});

describe("the display", () => {
  const adders = 'adder = load "adder"\nbroken = inject stuck c2 at 0 into adder\n';

  test("says what was found", async () => {
    expect(await printed(`${adders}print compare adder against adder`)).toMatchInlineSnapshot(
      `"adder against adder: equivalent. The outputs agree on every pattern."`,
    );
    expect(await printed(`${adders}print compare adder against broken`)).toMatchInlineSnapshot(`
      "adder against adder with stuck c2 at 0: different. Output s2 differs on the pattern below.

      Plain columns: adder. With ': adder with stuck c2 at 0.
      pattern  a3  a2  a1  a0  b3  b2  b1  b0  c0  c4  s3  s2  s2'  s1  s0  differs
      -------  --  --  --  --  --  --  --  --  --  --  --  --  ---  --  --  -------
            1   0   0   0   0   0   0   1   1   1   0   0   1    0   0   0  s2"
    `);
    expect(await printed(`${adders}print compare adder against broken with budget = 0`)).toMatchInlineSnapshot(
      `"adder against adder with stuck c2 at 0: unknown. The search ended with neither a proof nor a difference. Raise budget."`,
    );
    expect(await printed('print compare (load "m4") against (load "m4-faulty")')).toMatchInlineSnapshot(`
      "m4 against m4-faulty: different. If the second starts in B, it answers the 3 patterns below as the other never does.
      To compare from power-up instead, add start = "reset".

      cycle  x0  state  z0
      -----  --  -----  --
          1   0  B       0
          2   0  A       0
          3   0  D       1"
    `);
  });

  test("plots the counterexample or the verdicts, and draws the circuit", async () => {
    const textOf = async (text) => JSON.stringify(await valueOf(adders + text));
    expect(await textOf("plot compare adder against broken")).toContain("other circuit");
    expect(await textOf("plot [(compare adder against adder), (compare adder against broken)]")).toContain(
      "Verdicts of 2",
    );
    expect(await textOf("show compare adder against broken")).toContain("c2");
    expect(await errorOf(`${adders}plot (compare adder against adder) with kind = "waveform"`)).toContain(
      "no counterexample",
    );
  });
});
