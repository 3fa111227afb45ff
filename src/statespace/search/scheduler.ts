import { WorkerPool } from "../../simulate/threads/worker-pool.js";
import { threadCount } from "../../simulate/threads/worker-thread.js";
import type { Budget, Progress } from "../../support/budget.js";
import type { Sequence } from "../product-machine.js";
import type { Hit } from "./fault-list.js";
import type { SearchSetup, Report, Task } from "./tasks.js";
import { classifyingJob, type TaskHandler } from "./task-handler.js";

/** Faults that are simulated together share diagrams, and so what a limit allows: the groups must be fixed. */
const FAULTS_A_SYMBOLIC_GROUP = 32;
const FEWEST_FAULTS_AN_EXPLICIT_GROUP = 256;
const MOST_MISSES = 2;

/** The threads of one stage of a search. Call `close` when done, in a `finally`. */
export class Scheduler {
  private readonly pool: WorkerPool<SearchSetup, Task, Report>;
  private readonly threads: number;
  /** How many tasks are begun before the first of them is accepted. */
  private ahead: number;
  /** By place. */
  private readonly misses: Uint8Array;

  constructor(
    private readonly own: TaskHandler,
    readonly budget: Budget,
    private readonly progress: () => Progress,
  ) {
    this.ahead = this.threads = threadCount(budget.options.threads);
    this.misses = new Uint8Array(own.domain.mutants.length);
    this.pool = new WorkerPool(classifyingJob, own.setup, budget.reportingAs(progress), own.perform);
  }

  /**
   * Has the effect of doing one task after another, and skipping each that is no longer `wanted` when its turn comes.
   * Threads work ahead, and what they did for such a task is thrown away, so their number changes nothing.
   */
  async inOrder<Kind extends Task>(
    tasks: readonly Kind[],
    wanted: (task: Kind) => boolean,
    accept: (report: Report, task: Kind) => unknown,
  ): Promise<void> {
    const { threads } = this;
    for (let next = 0; next < tasks.length && !this.budget.spent;) {
      const begun: Kind[] = [];
      for (; next < tasks.length && begun.length < this.ahead; next++) if (wanted(tasks[next])) begun.push(tasks[next]);
      let wasted = 0;
      for (const [i, report] of (await this.all(begun)).entries()) {
        if (!wanted(begun[i])) wasted++;
        else if (report) await accept(report, begun[i]);
      }
      if (4 * wasted > begun.length) this.ahead = Math.max(threads, this.ahead >> 1);
      else if (threads > 1 && begun.length === this.ahead) this.ahead *= 2;
    }
  }

  /** For tasks that do not bear on each other. One that the budget did not reach has no report. */
  async all(tasks: readonly Task[]): Promise<(Report | undefined)[]> {
    return tasks.length === 0 ? [] : this.pool.map(tasks, this.progress);
  }

  /** Exact simulation. A fault that it has twice failed to confirm is left out: it is dear, and other methods have it. */
  async grade(sequence: Sequence, wanted: readonly number[]): Promise<Hit[]> {
    const places = wanted.filter((place) => this.misses[place] < MOST_MISSES);
    const size = this.own.setup.explicit
      ? Math.max(FEWEST_FAULTS_AN_EXPLICIT_GROUP, Math.ceil(places.length / this.threads))
      : FAULTS_A_SYMBOLIC_GROUP;
    const tasks: Task[] = [];
    for (let at = 0; at < places.length; at += size)
      tasks.push({ kind: "grade", sequence, places: places.slice(at, at + size) });
    const reports = await this.all(tasks);
    for (const report of reports) for (const place of report?.missed ?? []) this.misses[place]++;
    return reports.flatMap((report) => report?.hits ?? []);
  }

  close(): void {
    this.pool.close();
  }
}
