import { expect, test } from "vitest";
import { Cycle } from "../../src/classify/model/cycle.js";
import { lineupsOf } from "../../src/classify/model/lineup.js";
import { BddManager } from "../../src/solve/bdd/manager.js";
import { Random } from "../../src/support/random.js";
import { randomCircuit } from "../support/random-circuits.js";

test("a cycle whose diagrams are large yields on the way, so that it can be interrupted", () => {
  const circuit = randomCircuit(new Random(3), { inputs: 10, flipflops: 10, gates: 3000, outputs: 500, luts: 0 });
  const { graph } = lineupsOf(circuit, [[{ kind: "stuck", net: "g0", value: 0 }]], "unknown")[0].lineup.good;
  const bdd = new BddManager();
  const [inputs, state] = [0, 10].map((first) => Array.from({ length: 10 }, (_, i) => bdd.variable(first + i)));
  const work = Cycle.onDiagrams(graph, bdd, inputs, state);
  let [yields, step] = [0, work.next()];
  for (; !step.done; step = work.next()) yields++;
  expect(yields).toBeGreaterThan(1);
  expect(step.value.roots).toEqual(new Cycle(graph, bdd, inputs, state).roots);
});
