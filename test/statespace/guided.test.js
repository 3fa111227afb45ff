import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { faultsOf } from "../../src/circuit/fault-models.js";
import { packVectors } from "../../src/circuit/vectors.js";
import { FaultSimulator, UNDETECTED } from "../../src/simulate/fault-simulator.js";
import { gradeApproximately } from "../../src/statespace/grade/approximate.js";
import { SymbolicGrader } from "../../src/statespace/grade/symbolic-grader.js";
import { tryVariation } from "../../src/statespace/guided/guided-search.js";
import { shortened } from "../../src/statespace/guided/shorten.js";
import { faultDomainsOf } from "../../src/statespace/model/mutants.js";
import { PairLanes } from "../../src/statespace/model/pair-lanes.js";
import { Budget } from "../../src/support/budget.js";
import { Random } from "../../src/support/random.js";
import { finish } from "../../src/support/steps.js";
import { exposedStates, netlistMachine, showsAtOneTime } from "../support/definitions.js";
import { randomCircuit } from "../support/random-circuits.js";

function* problems(seed, count, luts) {
  const random = new Random(seed);
  for (let trial = 0; trial < count; trial++) {
    const circuit = randomCircuit(random, { inputs: 2, outputs: 2, gates: 12, flipflops: 4, luts });
    const stuck = faultsOf(circuit, "stuck");
    const faults = Array.from({ length: 8 }, (_, i) => Array.from({ length: i ? 1 : 2 }, () => random.pick(stuck)));
    const [{ domain }] = faultDomainsOf(circuit, faults, "unknown");
    const machines = (place) => [netlistMachine(circuit), netlistMachine(applyFaults(circuit, faults[place]))];
    const rows = (length) => Array.from({ length }, () => random.bits(2));
    yield { trial, domain, places: [...faults.keys()], machines, rows, simulator: new FaultSimulator(circuit, faults) };
  }
}

const firstDetections = (simulator, rows) => simulator.detect(packVectors(rows, 2), { start: "unknown" }).first;

test("a compacted test keeps its prefix, is still a test, and is shorter than where it was cut", () => {
  let [cut, compacted] = [0, 0];
  for (const { trial, domain, places, machines, rows, simulator } of problems(1, 25, 0)) {
    const [sequence, kept] = [[...new Array(40).fill("00"), ...rows(60)], trial % 3];
    const first = firstDetections(simulator, sequence);
    for (const place of places) {
      const lanes = new PairLanes(domain.good, domain.mutants[place]);
      expect(finish(lanes.run(sequence))[0]).toBe(first[place]);
      const test = finish(shortened(lanes, sequence, kept));
      if (first[place] === UNDETECTED) expect(test).toBe(sequence);
      else {
        expect(test.slice(0, kept)).toEqual(sequence.slice(0, kept));
        expect(showsAtOneTime(...machines(place), test)).toBe(true);
        [cut, compacted] = [cut + first[place] + 1, compacted + test.length];
      }
    }
  }
  expect(compacted).toBeLessThan(cut / 4);
});

test("the tests of a guided trial begin with the prefix, and each detects a fault that was asked for", async () => {
  let found = 0;
  for (const { trial, domain, places, rows, simulator } of problems(2, 30, 30)) {
    const [prefix, models] = [rows(trial % 2), Array.from({ length: trial % 3 }, () => rows(1 + (trial % 5)))];
    const asked = places.slice(0, 5);
    const search = { seed: trial, length: 200, models, places: asked };
    for (const test of (await tryVariation(domain, simulator, prefix, search, Budget.of())).tests) {
      const first = firstDetections(simulator, test);
      expect(test.slice(0, prefix.length)).toEqual(prefix);
      expect(asked.some((place) => first[place] !== UNDETECTED)).toBe(true);
      found++;
    }
  }
  expect(found).toBeGreaterThan(8);
});

test.each(["single", "multiple"])("a simulation that forgets reports only true detections (%s)", (observe) => {
  const memories = [
    { state: -3, output: 1, alike: 1 },
    { state: 0, output: 4, alike: 2 },
    { state: 99, output: 99, alike: 999 },
  ];
  const counts = [0, 0, 0];
  let all = 0;
  for (const { domain, places, machines, rows } of problems(3, 30, 30)) {
    const [sequence, grader] = [rows(10), new SymbolicGrader(domain)];
    const isTest = (place, test) =>
      observe === "single"
        ? showsAtOneTime(...machines(place), test)
        : exposedStates(...machines(place), test).length === 16;
    all += places.filter((place) => isTest(place, sequence)).length;
    memories.forEach((nodeLimits, i) => {
      const detected = (place, cycle) => {
        expect(isTest(place, sequence.slice(0, cycle + 1))).toBe(true);
        counts[i]++;
      };
      finish(gradeApproximately(domain, grader, sequence, places, { observe, nodeLimits }, detected));
    });
  }
  expect(counts[0]).toBeGreaterThan(0);
  expect(counts[0]).toBeLessThan(all);
  expect(counts[2]).toBe(all);
});
