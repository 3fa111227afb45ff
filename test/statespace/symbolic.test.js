// On small circuits the first method to run settles everything, so each is also held to the definitions alone.
import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { faultsOf } from "../../src/circuit/fault-models.js";
import { FALSE } from "../../src/solve/bdd/nodes.js";
import { faultDomainsOf } from "../../src/statespace/model/mutants.js";
import { symbolicEngine } from "../../src/statespace/symbolic/engine.js";
import { searchUncertainties } from "../../src/statespace/symbolic/uncertainty-search.js";
import { Unrolling } from "../../src/statespace/symbolic/unrolling.js";
import { Random } from "../../src/support/random.js";
import { finish } from "../../src/support/steps.js";
import { classOf, exposedStates, netlistMachine } from "../support/definitions.js";
import { randomCircuit } from "../support/random-circuits.js";

test.each([
  ["the search over sets", (query, agree) => searchUncertainties(query, agree), 0],
  ["the unrolling", (query, agree) => new Unrolling(query.product).answer(query, agree), 40],
  ["the wide unrolling", (query, agree) => new Unrolling(query.product, true).answer(query, agree), 40],
])("%s is right with no equivalent pair to prune by", (_, method, mostUndecided) => {
  const random = new Random(1);
  const counts = { none: 0, test: 0, undecided: 0 };
  for (let trial = 0; trial < 30; trial++) {
    const circuit = randomCircuit(random, { inputs: 1 + (trial % 2), outputs: 1, gates: 9, flipflops: 3 });
    const prefix = Array.from({ length: trial % 3 }, () => random.bits(circuit.inputs.length));
    const faults = Array.from({ length: 6 }, () => [random.pick(faultsOf(circuit, "stuck"))]);
    const [{ domain }] = faultDomainsOf(circuit, faults, "unknown");
    const engine = finish(symbolicEngine(domain.good, 3, Infinity));
    domain.mutants.forEach((mutant, place) => {
      const product = finish(engine.productWith(mutant));
      const answer = finish(
        method({ product, prefix, equivalent: FALSE, unmatched: product.faultyStart }, finish(product.agreement())),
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
