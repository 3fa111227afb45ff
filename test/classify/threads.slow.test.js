import { expect, test } from "vitest";
import { classify, load, simulateFaults } from "../../dist/index.js";
import { sharedPath } from "../support/outside.js";

const spacedFaults = async (circuit, stride) =>
  (await simulateFaults(circuit, { faults: "stuck", patterns: ["0".repeat(circuit.inputs.length)] })).faults
    .map(({ fault }) => fault)
    .filter((_, i) => i % stride === 0);

test.for([
  ["iscas89/s298.bench", 1],
  ["iscas89/s1488.bench", 1],
  ["itc99/b03.bench", 6],
])("every row and test of %s is the same on one thread and on three", async ([path, stride], context) => {
  const circuit = await load(sharedPath(context, `data/${path}`));
  const options = { faults: await spacedFaults(circuit, stride), budget: 600 };
  const alone = await classify(circuit, { ...options, threads: 1 });
  expect(alone.unknown).toBe(0);
  expect(await classify(circuit, { ...options, threads: 3 })).toEqual(alone);
});

test("tests for a circuit that three values cannot initialize replay under exact observation", async (context) => {
  const circuit = await load(sharedPath(context, "data/itc99/b08.bench"));
  const { faults, unknown } = await classify(circuit, { faults: await spacedFaults(circuit, 150), budget: 600 });
  const detectable = faults.filter((row) => row.class === "detectable");
  expect([unknown, detectable.length > 2]).toEqual([0, true]);
  for (const { fault, test } of detectable) {
    const replay = { faults: [fault], patterns: test };
    expect((await simulateFaults(circuit, replay)).detected).toBe(0);
    expect((await simulateFaults(circuit, { ...replay, observe: "multiple" })).detected).toBe(1);
  }
});
