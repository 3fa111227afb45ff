import { describe, expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { completed, makeCircuit, startState } from "../../src/circuit/circuit.js";
import { faninsOf, findNet } from "../../src/circuit/netlist.js";
import { randomVectors } from "../../src/circuit/patterns.js";
import { stuckFaults } from "../../src/circuit/stuck-faults.js";
import { packVectors, unpackVectors } from "../../src/circuit/vectors.js";
import { FaultSimulator } from "../../src/simulate/fault-simulator.js";
import { instrument } from "../../src/simulate/instrument/instrument.js";
import { simulateOutputs } from "../../src/simulate/packed.js";
import { Budget } from "../../src/support/budget.js";
import { Random } from "../../src/support/random.js";
import { finish } from "../../src/support/steps.js";
import { randomCircuit } from "../support/random-circuits.js";
import { anyCircuit, awkwardNetlist, oneByOne, somePatterns, traceOf } from "./circuits.js";

/** Draws single and multiple faults of every kind but transitions. Some close a loop. */
function drawer(random, circuit) {
  const { netlist, flipflops, macros } = circuit;
  const stuck = stuckFaults(netlist, { collapsed: false });
  const branches = stuck.filter(({ sink, output }) => sink || output);
  const cycle = () => random.pick([1, 1, 2, 3, 8, 9, 33, 130, 2 ** 40]);
  return () => {
    // The parts of a multiple fault often meet on a net.
    const near = [random.pick(netlist.names), random.pick(netlist.names)];
    const among = (names) => (random.below(2) && near.find((name) => names.includes(name))) || random.pick(names);
    const net = () => random.pick(random.below(2) ? near : netlist.names);
    const flip = (macro) => ({
      kind: "flip",
      macro,
      row: random.bits(faninsOf(netlist, findNet(netlist, macro)).length),
    });
    const rewire = ({ net: from, sink, output, pin }) => ({ kind: "rewire", net: from, sink, output, pin, to: net() });
    const bridge = (from) => ({
      kind: "bridge",
      net: from,
      mode: random.pick(["and", "or", "over"]),
      other: [net(), ...netlist.names].find((name) => name !== from),
    });
    const kinds = [
      () => random.pick(stuck),
      () => ({ kind: "stuck", net: net(), value: random.below(2) }),
      () => flip(among(macros)),
      () => bridge(net()),
      () => ({ kind: "glitch", net: net(), cycle: cycle() }),
      branches.length > 0 && (() => rewire(random.pick(branches))),
      flipflops.length > 0 && (() => ({ kind: "upset", flipflop: among(flipflops), cycle: cycle() })),
      flipflops.length > 0 && (() => ({ kind: "powerup", flipflop: among(flipflops), value: random.pick("01x") })),
    ].filter(Boolean);
    return Array.from({ length: random.pick([1, 1, 2, 3, 6]) }, () => random.pick(kinds)());
  };
}

function refusal(work) {
  try {
    work();
  } catch (error) {
    return error.message;
  }
}

const fits = (circuit) => (faults) => !refusal(() => applyFaults(circuit, faults));
const isKnown = (faults) => faults.every(({ value }) => value !== "x");

describe("faults in batches", () => {
  test("are detected as when each is injected, and refused in the same words", () => {
    const random = new Random(11);
    let [loops, detected] = [0, 0];
    for (let trial = 0; trial < 60; trial++) {
      const plain = anyCircuit(random, trial);
      const glitch = { kind: "glitch", net: random.pick(plain.netlist.names), cycle: 2 };
      const circuit = trial % 5 === 0 ? applyFaults(plain, [glitch]) : plain;
      const drawn = Array.from({ length: 40 }, drawer(random, circuit)).filter(
        (faults) => trial % 3 || isKnown(faults),
      );
      const faults = drawn.filter(fits(circuit));
      const patterns = somePatterns(random, circuit, random.pick([12, 40, 150]), random.pick([0, 0, 10]));
      const start = random.pick([undefined, "reset", "reset", "unknown", random.bits(circuit.flipflops.length)]);
      const { first } = new FaultSimulator(circuit, faults).detect(patterns, { start });
      expect(first).toEqual(oneByOne(circuit, faults, patterns, start));
      detected += first.filter((at) => at >= 0).length;
      for (const misfit of drawn.filter((entry) => !faults.includes(entry))) {
        const message = refusal(() => applyFaults(circuit, misfit));
        expect(refusal(() => finish(instrument(circuit, [misfit], 0)))).toBe(message);
        loops += Number(message.includes("loop"));
      }
    }
    expect(Math.min(loops, detected)).toBeGreaterThan(50);
  });

  test("give the same in many batches, at one and at two threads", async () => {
    const random = new Random(12);
    const circuit = awkwardNetlist(random, { flipflops: 6, gates: 40 });
    const distinct = Array.from({ length: 150 }, drawer(random, circuit)).filter(fits(circuit));
    const patterns = randomVectors(circuit.inputs.length, 140, random);
    const expected = oneByOne(circuit, distinct, patterns, "reset");
    const picks = Array.from({ length: 3000 }, () => random.below(distinct.length));
    const faults = picks.map((pick) => distinct[pick]);
    expect(finish(instrument(circuit, faults, 0)).switches.length).toBeLessThan(1000);
    for (const threads of [1, 2]) {
      const run = await new FaultSimulator(circuit, faults).run(patterns, Budget.of({ threads }), { start: "reset" });
      expect(run).toMatchObject({ complete: true, first: Int32Array.from(picks, (pick) => expected[pick]) });
    }
  });

  test("a switch that is an input gives the faulty circuit, also for a transition fault", () => {
    const random = new Random(13);
    for (let trial = 0; trial < 16; trial++) {
      const ternary = trial % 8 > 3;
      const circuit = ternary ? anyCircuit(random, trial) : completed(anyCircuit(random, trial));
      const draw = drawer(random, circuit);
      const moves = (circuit.states ?? []).map((state) => ({ kind: "transition", state, input: "0-", to: "S1" }));
      const faults = [...Array.from({ length: 6 }, draw), ...moves.map((move) => [move, ...draw().slice(1)])]
        .filter(fits(circuit))
        .filter((entry) => ternary || isKnown(entry));
      const { netlist, switches } = finish(instrument(circuit, faults, 0, { start: "reset", ternary }));
      expect([...switches]).toEqual(faults.map((_, i) => circuit.inputs.length + i));
      const patterns = somePatterns(random, circuit, 40, ternary ? 5 : 0);
      [...faults, []].forEach((entry, on) => {
        const setting = faults.map((_, i) => Number(i === on)).join("");
        const rows = unpackVectors(patterns).map((row) => row + setting);
        const outputs = simulateOutputs(makeCircuit({ netlist }), packVectors(rows, netlist.inputCount));
        const expected = traceOf(applyFaults(circuit, entry), patterns, "reset").outputs;
        expect(unpackVectors(outputs)).toEqual(unpackVectors(expected));
      });
      expect(netlist.powerup.startsWith(startState(circuit, "reset"))).toBe(true);
    }
  });

  test("a spent budget leaves them undetected, and says so", async () => {
    const random = new Random(14);
    const circuit = randomCircuit(random, { gates: 30 });
    const faults = Array.from({ length: 50 }, drawer(random, circuit)).filter(fits(circuit));
    const patterns = randomVectors(circuit.inputs.length, 64, random);
    const budget = Budget.of({ threads: 1 });
    const run = budget.run.bind(budget);
    let calls = 0;
    // The first call sets the stuck-at faults up.
    budget.run = async (steps) => (calls++ === 0 ? run(steps) : undefined);
    const { first, complete } = await new FaultSimulator(circuit, faults).run(patterns, budget);
    expect([complete, calls, new Set(first)]).toEqual([false, 2, new Set([-1])]);
  });
});
