// Every fault but a single stuck-at fault: transition faults one at a time, and the rest in batches.
import { type FaultEntry, partsOf } from "../../circuit/fault-models.js";
import type { Budget } from "../../support/budget.js";
import { finish } from "../../support/steps.js";
import { mapOnThreads, WorkerPool } from "../threads/worker-pool.js";
import { threadCount } from "../threads/worker-thread.js";
import { batchedFaultsJob, detectInBatches, type Part, type Workload } from "./batches.js";
import { baselineOf, detector, editedFaultsJob } from "./edited.js";
import { LONG_FAULT_CYCLES } from "./rounds.js";
import { kept } from "./share.js";

const TASK = "simulating faults";
/** A thread takes this many faults at a time: at least a full group, and few enough that the threads end together. */
const [LEAST_IN_A_PART, MOST_IN_A_PART, PARTS_FOR_A_THREAD] = [128, 8192, 2];

function byMethod(faults: readonly FaultEntry[], places: Int32Array): { onTable: Int32Array; batched: Int32Array } {
  const changesTable = (place: number): boolean => partsOf(faults[place]).some(({ kind }) => kind === "transition");
  return { onTable: kept(places, changesTable), batched: kept(places, (place) => !changesTable(place)) };
}

/** For each of `places`, writes the first pattern that shows its fault into `first`. */
export function detectOthers(
  workload: Workload,
  faults: readonly FaultEntry[],
  places: Int32Array,
  first: Int32Array,
): void {
  const { onTable, batched } = byMethod(faults, places);
  const entries = Array.from(batched, (place) => faults[place]);
  const found = finish(detectInBatches(workload, entries, new Int32Array(entries.length).fill(-1)));
  batched.forEach((place, i) => (first[place] = found[i]));
  if (onTable.length === 0) return;
  const detect = detector(finish(baselineOf(workload.circuit, workload.patterns, workload.start)));
  for (const place of onTable) first[place] = finish(detect(partsOf(faults[place])));
}

/** The same on threads. Tells whether the budget was enough. */
export async function runOthers(
  workload: Workload,
  faults: readonly FaultEntry[],
  places: Int32Array,
  first: Int32Array,
  budget: Budget,
): Promise<boolean> {
  const { onTable, batched } = byMethod(faults, places);
  const progress = (done: number): Part["progress"] => ({ task: TASK, done, total: places.length });
  const even = Math.ceil(batched.length / (PARTS_FOR_A_THREAD * threadCount(budget.options.threads)));
  const size = Math.min(MOST_IN_A_PART, Math.max(LEAST_IN_A_PART, even));
  const parts: Part[] = [];
  for (let done = 0; done < batched.length; done += size) {
    const entries = Array.from(batched.subarray(done, done + size), (place) => faults[place]);
    parts.push({ faults: entries, progress: progress(done) });
  }
  const pool = new WorkerPool(batchedFaultsJob, workload, budget);
  if (workload.patterns.count * batched.length >= LONG_FAULT_CYCLES) pool.grow(parts.length - 1);
  const outcomes = await pool
    .map(parts, (done) => progress(Math.min(batched.length, done * size)))
    .finally(() => pool.close());
  outcomes.forEach((outcome, part) => outcome?.first.forEach((at, i) => (first[batched[part * size + i]] = at)));
  if (!outcomes.every((outcome) => outcome?.complete)) return false;
  if (onTable.length === 0) return true;

  const baseline = await budget.run(baselineOf(workload.circuit, workload.patterns, workload.start));
  if (!baseline) return false;
  const trials = Array.from(onTable, (place, i) => ({
    faults: partsOf(faults[place]),
    progress: progress(batched.length + i),
  }));
  const found = await mapOnThreads(editedFaultsJob, baseline, trials, budget, TASK);
  onTable.forEach((place, i) => (first[place] = found[i] ?? -1));
  return !found.includes(undefined);
}
