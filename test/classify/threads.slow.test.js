import { expect, test } from "vitest";
import { classify, load, simulateFaults } from "../../dist/index.js";
import { sharedPath } from "../support/outside.js";
import { valueOf } from "../support/script.js";

test.for(["s382", "s953", "s1488"])(
  "every row and test of %s is the same on one thread and on three",
  async (name, context) => {
    const circuit = await load(sharedPath(context, `data/iscas89/${name}.bench`));
    const options = { budget: 600 };
    const alone = await classify(circuit, { ...options, threads: 1 });
    expect(alone.unknown).toBe(0);
    expect(await classify(circuit, { ...options, threads: 3 })).toEqual(alone);
  },
);

test("tests for a circuit that three values cannot initialize replay under exact observation", async (context) => {
  const circuit = await load(sharedPath(context, "data/itc99/b08.bench"));
  const script = "[stuck START at 0, stuck U180 at 1, stuck U286 at 1]";
  const { faults, detectable } = await classify(circuit, { faults: await valueOf(script), budget: 600 });
  expect(detectable).toBe(3);
  for (const { fault, test } of faults) {
    const replay = { faults: [fault], patterns: test };
    expect((await simulateFaults(circuit, replay)).detected).toBe(0);
    expect((await simulateFaults(circuit, { ...replay, observe: "multiple", budget: 3 })).detected).toBe(1);
  }
});
