import { expect, test } from "vitest";
import { BddManager } from "../../src/solve/bdd/manager.js";
import { Cycle } from "../../src/statespace/model/cycle.js";
import { faultDomainsOf } from "../../src/statespace/model/mutants.js";
import { Random } from "../../src/support/random.js";
import { randomCircuit } from "../support/random-circuits.js";

test("a cycle whose diagrams are large yields on the way, so that it can be interrupted", () => {
  const circuit = randomCircuit(new Random(3), { inputs: 10, flipflops: 10, gates: 3000, outputs: 500, luts: 0 });
  const { graph } = faultDomainsOf(circuit, [[{ kind: "stuck", net: "g0", value: 0 }]], "unknown")[0].domain.good;
  const bdd = new BddManager();
  const [inputs, state] = [0, 10].map((first) => Array.from({ length: 10 }, (_, i) => bdd.variable(first + i)));
  const work = Cycle.onDiagrams(graph, bdd, inputs, state);
  let [yields, step] = [0, work.next()];
  for (; !step.done; step = work.next()) yields++;
  expect(yields).toBeGreaterThan(1);
  expect(step.value.roots).toEqual(new Cycle(graph, bdd, inputs, state).roots);
});
