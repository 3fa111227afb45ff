// Shares strikes out among the threads.
import { netNamed } from "../circuit/netlist.js";
import { WorkerPool } from "../simulate/threads/worker-pool.js";
import { threadCount } from "../simulate/threads/worker-thread.js";
import type { Budget, Progress } from "../support/budget.js";
import { recordStates, stateWords } from "./engine/follow.js";
import { campaignJob, type Experiment, type NetStrikes, strikeCount, type Task, TaskRunner } from "./engine/job.js";
import { type Runs, RunsBuilder, UNKNOWN } from "./outcome.js";
import { bySite, type Selection } from "./strikes.js";

/** Enough that no thread waits long for the last task; few enough that faulty circuits fill the lanes. */
const TASKS_FOR_A_THREAD = 8;
const [LEAST_STRIKES, USUAL_STRIKES, MOST_STRIKES] = [2 ** 12, 2 ** 19, 2 ** 27];
/** Each task evaluates the good circuit in every cycle, which costs little beside the strikes on this share of its nets. */
const NETS_FOR_A_SITE = 256;
/** Past a gigabyte of good states, each task simulates the good run again, so a thread gets only one. */
const MOST_STATE_WORDS = 2 ** 28;

function taskSize({ circuit, good }: Experiment, share: number, keepsStates: boolean): number {
  const worthwhile = Math.max(USUAL_STRIKES, (good.patterns.count * circuit.netlist.names.length) / NETS_FOR_A_SITE);
  const size = keepsStates ? Math.min(worthwhile, share / TASKS_FOR_A_THREAD) : share;
  return Math.ceil(Math.min(MOST_STRIKES, Math.max(LEAST_STRIKES, size)));
}

function tasksOf({ circuit }: Experiment, selection: Selection, size: number, threads: number): Task[] {
  const { space, count } = selection;
  if (space.kind === "list") {
    const faults = Array.from(bySite(selection), ({ site }) => space.faults[site]);
    const share = Math.ceil(Math.min(size, Math.max(LEAST_STRIKES / 8, count / threads)));
    return Array.from({ length: Math.ceil(count / share) }, (_, i) => {
      return { kind: "list", faults: faults.slice(i * share, (i + 1) * share) };
    });
  }
  const tasks: { kind: typeof space.kind; sites: NetStrikes[] }[] = [];
  let room = 0;
  for (const { site, cycles } of bySite(selection)) {
    const net = netNamed(circuit.netlist, space.sites[site]);
    for (let from = 0; from < cycles.length; from += size) {
      if (room <= 0) {
        tasks.push({ kind: space.kind, sites: [] });
        room = size;
      }
      const some = cycles.subarray(from, from + size);
      tasks[tasks.length - 1].sites.push({ net, cycles: some });
      room -= some.length;
    }
  }
  return tasks;
}

/** The outcome of each selected strike. What the budget cuts off is unknown. */
export async function runStrikes(given: Experiment, selection: Selection, budget: Budget): Promise<Runs> {
  const threads = threadCount(budget.options.threads);
  const words = stateWords(given.circuit.flipflops.length, given.good.patterns.count);
  const keepsStates = words <= MOST_STATE_WORDS;
  const tasks = tasksOf(given, selection, taskSize(given, selection.count / threads, keepsStates), threads);
  const Memory = threads > 1 ? SharedArrayBuffer : ArrayBuffer;
  const states = tasks.length > 1 && keepsStates ? new Int32Array(new Memory(4 * words)) : undefined;
  // The threads get a copy of the circuit, and need no more of it than the faults do.
  const circuit = { ...given.circuit, design: undefined, protection: undefined };
  const experiment = { ...given, circuit, good: { ...given.good, states } };
  const runner = new TaskRunner(experiment);
  let progress: Progress = { task: "following strikes", done: 0, total: selection.count };
  const reporting = budget.reportingAs(() => progress);
  const pool = new WorkerPool(campaignJob, experiment, reporting, runner.handle);
  const runs = new RunsBuilder();
  try {
    if (states) await budget.run(recordStates(runner.machine(), { ...given.good, states }));
    const results = await pool.map(tasks, (done) => {
      return (progress = { ...progress, done: Math.round((selection.count * done) / tasks.length) });
    });
    results.forEach((result, i) => (result ? runs.append(result) : runs.add(strikeCount(tasks[i]), UNKNOWN)));
  } finally {
    pool.close();
  }
  return runs.build();
}
