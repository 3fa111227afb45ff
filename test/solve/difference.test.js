import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { NetlistBuilder } from "../../src/circuit/builder.js";
import { makeCircuit } from "../../src/circuit/circuit.js";
import { Op } from "../../src/circuit/netlist.js";
import { stuckFaults } from "../../src/circuit/stuck-faults.js";
import { Aig } from "../../src/solve/aig.js";
import { findDifference } from "../../src/solve/difference.js";
import { exhausting } from "../../src/solve/sweep/exhaust.js";
import { Budget } from "../../src/support/budget.js";
import { Random } from "../../src/support/random.js";
import { finish } from "../../src/support/steps.js";
import { allBits, step } from "../support/brute-force.js";
import { randomCircuit } from "../support/random-circuits.js";
import { multiplier, widened } from "./circuits.js";

function differsOn(a, b, pattern) {
  const [ours, theirs] = [a, b].map(({ netlist }) => step(netlist, pattern).output);
  const isOpen = (i) => [a, b].some(({ open }) => open && step(open, pattern).output[i] === "1");
  return [...ours].some((bit, i) => bit !== theirs[i] && !isOpen(i));
}

test("agrees with brute force, with and without open outputs, also where the inputs are too many to list", async () => {
  const random = new Random(4);
  const verdicts = { equivalent: 0, different: 0 };
  for (let round = 0; round < 300; round++) {
    const shape = { inputs: 6, outputs: 3, gates: 30 };
    const open = round % 3 === 0 ? randomCircuit(random, shape).netlist : undefined;
    const good = randomCircuit(random, shape);
    const faulty = applyFaults(good, [random.pick(stuckFaults(good.netlist, { collapsed: true }))]);
    const pair = round % 2 ? [{ ...good, open }, faulty] : [good, { ...faulty, open }];
    const expected = allBits(6).some((pattern) => differsOn(...pair, pattern)) ? "different" : "equivalent";
    verdicts[expected]++;
    for (const [a, b] of [pair, pair.map((circuit) => widened(circuit, 24))]) {
      const { verdict, pattern } = await findDifference(a, b, Budget.of());
      expect(verdict).toBe(expected);
      if (pattern) expect(differsOn(a, b, pattern)).toBe(true);
    }
  }
  expect(Math.min(verdicts.equivalent, verdicts.different)).toBeGreaterThan(50);
});

test("trying every pattern finds the only one of 4,096 that differs, wherever it is", () => {
  const random = new Random(11);
  for (let round = 0; round < 200; round++) {
    const [aig, pattern] = [new Aig(), random.bits(12)];
    const inputs = aig.inputs(12);
    expect(finish(exhausting({ aig, inputs, goal: aig.spells(inputs, pattern) })).pattern).toBe(pattern);
  }
});

test("two multipliers of one shape, in different gates, are proved equal with few conflicts", async () => {
  const [a, b] = [multiplier(20), multiplier(20, { tables: true })];
  expect(await findDifference(a, b, Budget.of(), { conflicts: 20_000 })).toEqual({ verdict: "equivalent" });
});

test("what a conflict limit or the budget cuts off is unknown", async () => {
  const [a, b] = [multiplier(20), multiplier(20, { swapped: true })];
  expect(await findDifference(a, b, Budget.of(), { conflicts: 500 })).toEqual({ verdict: "unknown" });
  expect(await findDifference(a, b, Budget.of({ budget: 0.1 }))).toEqual({ verdict: "unknown" });
});

test("parities of 300 inputs in different orders are proved equal", async () => {
  const random = new Random(5);
  const parity = () => {
    const builder = new NetlistBuilder("parity");
    const inputs = Array.from({ length: 300 }, (_, i) => builder.input(`i${i}`));
    const shuffled = inputs.map((net) => [random.word(), net]).sort(([a], [b]) => a - b);
    builder.output(
      "y",
      builder.gate(
        "y",
        Op.Xor,
        shuffled.map(([, net]) => net),
      ),
    );
    return makeCircuit({ netlist: builder.build() });
  };
  expect(await findDifference(parity(), parity(), Budget.of(), { conflicts: 100 })).toEqual({ verdict: "equivalent" });
});
