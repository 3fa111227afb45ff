import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { faultsOf } from "../../src/circuit/fault-models.js";
import { findingInvariant } from "../../src/solve/safety/pdr.js";
import { decidingSafety } from "../../src/solve/safety/prove.js";
import { reduced } from "../../src/solve/safety/system.js";
import { faultDomainsOf } from "../../src/statespace/model/mutants.js";
import { Home } from "../../src/statespace/sat/home.js";
import { Random } from "../../src/support/random.js";
import { finish } from "../../src/support/steps.js";
import { netlistMachine, responseOf, shortestTestLength } from "../support/definitions.js";
import { randomCircuit } from "../support/random-circuits.js";

function reachable({ inputs, initial, move }) {
  const states = new Set(initial);
  for (const state of states) for (const input of inputs) states.add(move(state, input).next);
  return [...states];
}

test("lemmas exclude no reachable state, and verdicts that rest on them and on shared equalities are right", () => {
  const random = new Random(1);
  const counts = { safe: 0, unsafe: 0, lemmas: 0 };
  for (let trial = 0; trial < 30; trial++) {
    const circuit = randomCircuit(random, { inputs: 2, outputs: 1, gates: 14, flipflops: 5 });
    const faults = Array.from({ length: 8 }, () => [random.pick(faultsOf(circuit, "stuck"))]);
    const [{ domain }] = faultDomainsOf(circuit, faults, "unknown");
    const home = finish(new Home(domain.good, random.bits(5)).proveEqualities());
    const [good, lemmas] = [netlistMachine(circuit, home.state), []];
    // Guesses are candidates as good as any, and only those that can be proved may be kept.
    const guesses = Array.from({ length: 20 }, () => [random.below(10), random.below(10), random.below(10)]);
    lemmas.push(...finish(home.lemmasFrom({ flipflops: [0, 1, 2, 3, 4] }, guesses, [])));
    domain.mutants.forEach((mutant, place) => {
      const state = place % 4 === 3 ? random.bits(5) : home.state;
      const faulty = netlistMachine(applyFaults(circuit, faults[place]), state);
      const product = finish(home.productWith(mutant, state, lemmas));
      const { system, restore } = reduced(product);
      // On a circuit this small the listing of states would win the race, and it learns nothing.
      const results = [finish(decidingSafety(product)), restore(finish(findingInvariant(system)))];
      for (const { verdict, trace, unreachable } of results) {
        counts[verdict]++;
        expect(verdict).toBe(shortestTestLength(good, faulty) === null ? "safe" : "unsafe");
        if (trace) expect(responseOf(faulty, state, trace)).not.toEqual(responseOf(good, home.state, trace));
        if (unreachable) lemmas.push(...finish(home.lemmasFrom(product, unreachable, lemmas)));
      }
    });
    const excludes = (lemma, bits) => lemma.every((literal) => Number(bits[literal >> 1]) !== (literal & 1));
    expect(reachable(good).filter((bits) => lemmas.some((lemma) => excludes(lemma, bits)))).toEqual([]);
    counts.lemmas += lemmas.length;
  }
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(10);
});
