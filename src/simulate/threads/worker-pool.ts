import type { Budget, Progress } from "../../support/budget.js";
import { lazy } from "../../support/memo.js";
import { awaiting, type Steps } from "../../support/steps.js";
import type { Job, Reply, ItemHandler } from "./job.js";
import { WorkerThread, resultOf, threadCount } from "./worker-thread.js";

/** About twice what it takes to start a thread. Work that ends sooner never starts one. */
const MILLISECONDS_ALONE = 80;
const MILLISECONDS_BETWEEN_CHECKS = 50;

/**
 * The calling thread and, once the work has proved long, workers. All claim items from one list, so no thread
 * waits for one that is still starting. Call `close` when done, in a `finally`.
 */
export class WorkerPool<Shared, Item, Result> {
  private readonly workers: WorkerThread[] = [];
  private readonly started: number = performance.now();
  private readonly own: () => ItemHandler<Item, Result>;
  private room: number;
  private replies: Reply[] = [];
  private wake?: () => void;
  /** Whether a worker may be in the middle of an item. */
  private busy: boolean = false;

  /** `own` is the caller's way to do an item, where it has one prepared already. */
  constructor(
    private readonly job: Job<Shared, Item, Result>,
    private readonly shared: Shared,
    private readonly budget: Budget,
    own?: ItemHandler<Item, Result>,
  ) {
    this.room = threadCount(budget.options.threads) - 1;
    this.own = lazy(() => own ?? job.prepare(shared));
  }

  /** Starts up to `most` workers now, for work that is known to be long. */
  grow(most: number = Infinity): WorkerThread[] {
    const added: WorkerThread[] = [];
    for (; this.room > 0 && this.workers.length + added.length < most; this.room--) {
      const worker = WorkerThread.acquire(this.job.name, this.shared, (reply) => {
        if (reply) this.replies.push(reply);
        this.wake?.();
      });
      if (worker) added.push(worker);
    }
    this.workers.push(...added);
    return added;
  }

  /** The result of each item, in order. Items that were not begun when the budget ran out have none. */
  map(items: readonly Item[], progress: (done: number) => Progress): Promise<(Result | undefined)[]> {
    return this.budget.finish(this.mapping(items, progress));
  }

  private *mapping(items: readonly Item[], progress: (done: number) => Progress): Steps<(Result | undefined)[]> {
    const { budget } = this;
    const results = new Map<number, Result>();
    const next = new Int32Array(this.workers.length + this.room > 0 ? new SharedArrayBuffer(4) : new ArrayBuffer(4));
    const request = { kind: "work", items, next, deadline: Date.now() + 1000 * budget.secondsLeft } as const;
    const doOwn = (index: number): Steps<Result> => awaiting(Promise.resolve(this.own()(items[index], budget)));
    const gather = (): Progress => {
      for (const reply of this.replies.splice(0)) results.set(reply.index, resultOf(reply));
      return progress(results.size);
    };
    this.busy = true;
    for (const worker of this.workers) worker.send(request);
    while (!budget.spent) {
      const index = Atomics.add(next, 0, 1);
      if (index >= items.length) break;
      if (performance.now() - this.started >= MILLISECONDS_ALONE)
        for (const worker of this.grow(items.length - index - 1)) worker.send(request);
      results.set(index, yield* doOwn(index));
      yield gather();
    }
    const claimed = Math.min(items.length, Atomics.exchange(next, 0, items.length));
    while (results.size < claimed && this.workers.every((worker) => worker.alive)) {
      if (this.replies.length === 0) yield this.news();
      yield gather();
    }
    if (results.size < claimed) {
      // A worker died, and which item it held is not known.
      this.close();
      for (let index = 0; index < claimed; index++) {
        if (!results.has(index)) results.set(index, yield* doOwn(index));
        yield gather();
      }
    }
    this.busy = false;
    return items.map((_, index) => results.get(index));
  }

  close(): void {
    this.room = 0;
    for (const worker of this.workers.splice(0)) {
      if (this.busy) worker.stop();
      else worker.release();
    }
  }

  /** Resolves on a reply or a death, or when it is time to look for an interrupt. */
  private async news(): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      timer = setTimeout(resolve, MILLISECONDS_BETWEEN_CHECKS);
    });
    clearTimeout(timer);
  }
}

/** `WorkerPool.map` for a single list of items. */
export async function mapOnThreads<Shared, Item, Result>(
  job: Job<Shared, Item, Result>,
  shared: Shared,
  items: readonly Item[],
  budget: Budget,
  task: string,
): Promise<(Result | undefined)[]> {
  const pool = new WorkerPool(job, shared, budget);
  try {
    return await pool.map(items, (done) => ({ task, done, total: items.length }));
  } finally {
    pool.close();
  }
}
