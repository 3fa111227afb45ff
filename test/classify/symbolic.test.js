// On small circuits the first method to run settles everything, so each is also held to the definitions alone.
import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { faultsOf } from "../../src/classify/fault-lists.js";
import { lineupsOf } from "../../src/classify/model/lineup.js";
import { searchAlibis } from "../../src/classify/symbolic/alibi-search.js";
import { symbolicEngine } from "../../src/classify/symbolic/engine.js";
import { Unrolling } from "../../src/classify/symbolic/unrolling.js";
import { FALSE } from "../../src/solve/bdd/nodes.js";
import { finish } from "../../src/simulate/steps.js";
import { Random } from "../../src/support/random.js";
import { randomCircuit } from "../support/random-circuits.js";
import { classOf, exposedStates, netlistMachine } from "./definitions.js";

test.each([
  ["the search over alibis", (inquiry, agree) => searchAlibis(inquiry, agree), 0],
  ["the unrolling", (inquiry, agree) => new Unrolling(inquiry.duel).answer(inquiry, agree), 40],
])("%s is right with no equivalent pair to prune by", (_, method, mostUndecided) => {
  const random = new Random(1);
  const counts = { none: 0, test: 0, undecided: 0 };
  for (let trial = 0; trial < 30; trial++) {
    const circuit = randomCircuit(random, { inputs: 1 + (trial % 2), outputs: 1, gates: 9, flipflops: 3 });
    const prefix = Array.from({ length: trial % 3 }, () => random.bits(circuit.inputs.length));
    const faults = Array.from({ length: 6 }, () => [random.pick(faultsOf(circuit, "stuck"))]);
    const [{ lineup }] = lineupsOf(circuit, faults, "unknown");
    const engine = finish(symbolicEngine(lineup.good, 3, Infinity));
    lineup.suspects.forEach((suspect, place) => {
      const duel = finish(engine.duel(suspect));
      const answer = finish(
        method({ duel, prefix, equivalent: FALSE, suspicious: duel.faultyStart }, finish(duel.agreement())),
      );
      const [good, faulty] = [netlistMachine(circuit), netlistMachine(applyFaults(circuit, faults[place]))];
      counts[answer?.inputs ? "test" : (answer ?? "undecided")]++;
      if (answer === "none") expect(classOf(good, faulty, prefix)).toBe("redundant");
      if (!answer?.inputs) return;
      expect(answer.inputs.slice(0, prefix.length)).toEqual(prefix);
      expect(exposedStates(good, faulty, answer.inputs)).toContain(
        answer.state ?? exposedStates(good, faulty, answer.inputs)[0],
      );
    });
  }
  expect(Math.min(counts.none, counts.test)).toBeGreaterThan(30);
  expect(counts.undecided).toBeLessThanOrEqual(mostUndecided);
});
