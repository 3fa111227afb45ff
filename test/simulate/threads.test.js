// These tests start real threads, from dist/worker.js.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { randomVectors } from "../../src/circuit/patterns.js";
import { baselineOf, editedFaultsJob } from "../../src/simulate/faults/edited.js";
import { runDetached } from "../../src/simulate/threads/detached.js";
import { WorkerPool, mapOnThreads } from "../../src/simulate/threads/worker-pool.js";
import { Budget } from "../../src/support/budget.js";
import { InputError, Interrupted } from "../../src/support/errors.js";
import { Random } from "../../src/support/random.js";
import { finish } from "../../src/support/steps.js";
import { projectRoot } from "../support/outside.js";
import { randomCircuit } from "../support/random-circuits.js";

const circuit = randomCircuit(new Random(1), { gates: 20 });
const baseline = finish(baselineOf(circuit, randomVectors(4, 100, new Random())));
const progress = (done) => ({ task: "testing", done });
const stuck = (net) => ({ faults: [{ kind: "stuck", net, value: 1 }], progress: progress(0) });
const items = circuit.macros.map(stuck);
const unlisted = { name: "unlisted", prepare: () => async (item) => (await sleep(20), 2 * item) };

/** A pool whose own thread holds on to its first item until a worker has taken the last one. */
async function leftToWorkers(list, options) {
  const pool = new WorkerPool(editedFaultsJob, baseline, Budget.of({ threads: 2, ...options }), async () => {
    while (pool.replies.length < list.length - 1) await sleep(10);
    return "own";
  });
  pool.grow();
  try {
    return await pool.map(list, progress);
  } finally {
    pool.close();
  }
}

describe("threads", () => {
  test("a worker gives what the calling thread would", async () => {
    const alone = await mapOnThreads(editedFaultsJob, baseline, items, Budget.of({ threads: 1 }), "testing");
    const helped = await leftToWorkers(items);
    expect(helped.filter((result) => result === "own")).toHaveLength(1);
    expect(helped).toEqual(alone.with(helped.indexOf("own"), "own"));
  });

  test("bad input on a worker arrives as bad input", async () => {
    const error = await leftToWorkers([stuck("g77"), stuck("g77")]).catch((caught) => caught);
    expect(error).toBeInstanceOf(InputError);
    expect(error).toMatchObject({ message: "random has no net g77", subject: "g77" });
  });

  test("the caller does the work of a worker that dies", async () => {
    const numbers = Array.from({ length: 30 }, (_, i) => i);
    const doubled = await mapOnThreads(unlisted, undefined, numbers, Budget.of({ threads: 3 }), "testing");
    expect(doubled).toEqual(numbers.map((i) => 2 * i));
    expect(await runDetached(unlisted, 21)).toBe(42);
  });

  test("items that a budget cuts off have no result", async () => {
    const results = await mapOnThreads(
      unlisted,
      undefined,
      new Array(1000).fill(1),
      Budget.of({ budget: 0.2 }),
      "testing",
    );
    expect(results.at(-1)).toBeUndefined();
    expect(results).toHaveLength(1000);
  });

  test("an abort rejects, after progress has been reported", async () => {
    const controller = new AbortController();
    const budget = Budget.of({ signal: controller.signal, onProgress: () => controller.abort() });
    await expect(mapOnThreads(unlisted, undefined, new Array(10_000).fill(1), budget, "testing")).rejects.toThrow(
      Interrupted,
    );
    const later = new AbortController();
    const detached = runDetached(unlisted, 1, later.signal);
    later.abort();
    await expect(detached).rejects.toThrow(Interrupted);
  });

  test("a thread count must be a whole number from 1", () => {
    for (const threads of [0, 1.5, NaN])
      expect(() => new WorkerPool(unlisted, undefined, Budget.of({ threads }))).toThrow(InputError);
  });

  test.for([
    [100, 0],
    [2_000_000, 1],
  ])("%i patterns start %i threads, and the process ends by itself", ([patterns, started]) => {
    const script = `
      import { load, simulateFaults } from "${pathToFileURL(join(projectRoot, "dist", "index.js"))}";
      let started = 0;
      process.on("worker", () => started++).on("exit", () => console.log(started));
      await simulateFaults(await load("counter"), { patterns: ${patterns}, threads: 2, start: "reset" });`;
    const { stdout, status } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
      encoding: "utf8",
      timeout: 50_000,
    });
    expect([status, stdout.trim()]).toEqual([0, String(started)]);
  });
});
