import { describe, expect, onTestFinished, test, vi } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { startState } from "../../src/circuit/circuit.js";
import { stuckFaults } from "../../src/circuit/stuck-faults.js";
import { compare } from "../../src/compare/compare.js";
import { simulate } from "../../src/simulate/simulate.js";
import { SymbolicGrader } from "../../src/statespace/grade/symbolic-grader.js";
import { Random } from "../../src/support/random.js";
import { noWork } from "../../src/support/steps.js";
import { allBits, step } from "../support/brute-force.js";
import { randomCircuit, randomMachine } from "../support/random-circuits.js";

const LAST_UPSET = 3;

/** One cycle, from 1, with upsets, and with `x` on open outputs. */
function cycleOf({ netlist, open, faults, flipflops }, cycle, input, stored) {
  const hit = (i) =>
    faults.some((fault) => fault.kind === "upset" && fault.cycle === cycle && fault.flipflop === flipflops[i]);
  const state = stored.replace(/./g, (bit, i) => (hit(i) ? 1 - bit : bit));
  const { output, next } = step(netlist, input, state);
  const isOpen = open ? step(open, input + state).output : "";
  return { output: output.replace(/./g, (bit, i) => (isOpen[i] === "1" ? "x" : bit)), next };
}

function startsOf(circuit, start) {
  const states = circuit.table ? circuit.codes.map(({ code }) => code) : allBits(circuit.flipflops.length);
  return states.filter((bits) => new RegExp(startState(circuit, start).replaceAll("x", ".")).test(bits));
}

/** A state of `own`, with the states of `other` that have answered alike so far, a cycle later. */
function advance(own, other, { state, otherStarts, cycle }, input) {
  const { output, next } = cycleOf(own, cycle, input, state);
  const alike = otherStarts
    .map((copy) => cycleOf(other, cycle, input, copy))
    .filter((copy) => [...output].every((bit, i) => !["01", "10"].includes(bit + copy.output[i])));
  return {
    state: next,
    otherStarts: [...new Set(alike.map((copy) => copy.next))].sort(),
    cycle: Math.min(cycle, LAST_UPSET) + 1,
  };
}

function hasForeignResponse(own, other, start) {
  const nodes = new Map(
    startsOf(own, start).map((state) => [state, { state, otherStarts: startsOf(other, start), cycle: 1 }]),
  );
  for (const node of nodes.values()) {
    if (node.otherStarts.length === 0) return true;
    for (const input of allBits(own.inputs.length)) {
      const next = advance(own, other, node, input);
      if (!nodes.has(JSON.stringify(next))) nodes.set(JSON.stringify(next), next);
    }
  }
  return false;
}

/** Returns the kind of answer. */
async function expectExact(a, b, start) {
  const { verdict, counterexample, witness, differing } = await compare(a, b, { start });
  expect(verdict).toBe(hasForeignResponse(a, b, start) || hasForeignResponse(b, a, start) ? "different" : "equivalent");
  if (verdict === "equivalent") {
    expect([counterexample, differing, witness]).toEqual([[], [], null]);
  } else if (witness) {
    const [own, other] = witness.circuit === "first" ? [a, b] : [b, a];
    const first = { state: startState(own, witness.state), otherStarts: startsOf(other, start), cycle: 1 };
    expect(startsOf(own, start)).toContain(first.state);
    expect(counterexample.reduce((node, input) => advance(own, other, node, input), first).otherStarts).toEqual([]);
  } else {
    expect((await simulate(a, { against: b, patterns: counterexample, start })).failing).toEqual([
      counterexample.length,
    ]);
    expect(differing).not.toEqual([]);
  }
  return witness ? "witness" : verdict;
}

const withStuck = (random, circuit) =>
  applyFaults(circuit, [random.pick(stuckFaults(circuit.netlist, { collapsed: true }))]);
const withUpset = (random, circuit) =>
  applyFaults(circuit, [
    { kind: "upset", flipflop: random.pick(circuit.flipflops), cycle: 1 + random.below(LAST_UPSET) },
  ]);
const withTransition = (random, machine) =>
  applyFaults(machine, [
    { kind: "transition", state: random.pick(machine.states), input: random.bits(1), to: random.pick(machine.states) },
  ]);
const netlist = (random) => randomCircuit(random, { inputs: 2, outputs: 1, gates: 12, flipflops: 3 });
const withPowerup = (circuit, powerup) => ({ ...circuit, netlist: { ...circuit.netlist, powerup } });

describe("verdicts agree with the definition, and counterexamples replay", () => {
  test.for([
    ["combinational netlists", (random) => randomCircuit(random), withStuck, [undefined], 2],
    ["sequential netlists", netlist, withStuck, ["reset", "unknown", "1x0"], 3],
    ["upsets", netlist, withUpset, ["reset", "unknown"], 3],
    ["state tables", (random) => randomMachine(random, { states: 3 }), withTransition, ["reset", "S1", "unknown"], 3],
    [
      "open outputs",
      (random) => randomMachine(random, { states: 5, gaps: 20 }),
      withTransition,
      ["reset", "unknown"],
      3,
    ],
    [
      "upsets of state tables",
      (random) => randomMachine(random, { states: 3, gaps: 10 }),
      withUpset,
      ["reset", "unknown"],
      3,
    ],
    [
      "a known against an unknown start",
      netlist,
      (random, circuit) => withPowerup(circuit, random.bits(3)),
      [undefined],
      2,
    ],
  ])("%s", async ([, make, change, starts, kindCount]) => {
    const random = new Random(9);
    const kinds = new Set();
    for (let round = 0; round < 40; round++) {
      const circuit = make(random);
      const pair = [circuit, change(random, circuit)];
      if (round % 2) pair.reverse();
      for (const start of starts) kinds.add(await expectExact(...pair, start));
    }
    expect(kinds.size).toBe(kindCount);
  });
});

test("a witness is a true one even where the states of a partial test are too hard to find", async () => {
  const exposure = vi.spyOn(SymbolicGrader.prototype, "exposure").mockImplementation(noWork);
  onTestFinished(() => exposure.mockRestore());
  const random = new Random(9);
  for (let round = 0; round < 100; round++) {
    const circuit = netlist(random);
    await expectExact(circuit, withStuck(random, circuit), "unknown");
  }
  expect(exposure).toHaveBeenCalled();
});
