import { expect, test } from "vitest";
import { classify } from "../../src/classify/classify.js";
import { simulateFaults } from "../../src/faultsim/simulate-faults.js";
import { loadCircuit } from "../../src/host/load.js";
import { sharedPath } from "../support/outside.js";

// The counts are those of FAN_ATPG.
test.for([
  ["s5378", 117],
  ["s15850", 133],
  ["s38417", 105],
])("%s under scan gets a complete set of at most %i patterns", async ([name, most], context) => {
  const circuit = await loadCircuit(sharedPath(context, `data/iscas89/${name}.bench`), { scan: true });
  const { tests, detectable, unknown } = await classify(circuit);
  expect(unknown).toBe(0);
  expect(tests.length).toBeLessThanOrEqual(most);
  expect((await simulateFaults(circuit, { faults: "stuck", patterns: tests })).detected).toBe(detectable);
});
