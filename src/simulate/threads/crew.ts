import type { Budget, Progress } from "../../support/budget.js";
import { lazy } from "../../support/memo.js";
import { Helper, resultOf, threadCount } from "./helper.js";
import type { Job, Reply, Work } from "./job.js";

/** About twice what it takes to start a thread. Work that ends sooner never starts one. */
const MILLISECONDS_ALONE = 80;
const MILLISECONDS_BETWEEN_CHECKS = 50;

/**
 * The calling thread and, once the work has proved long, helpers. All claim items from one list, so no thread
 * waits for one that is still starting. Call `close` when done, in a `finally`.
 */
export class Crew<Shared, Item, Result> {
  private readonly helpers: Helper[] = [];
  private readonly started: number = performance.now();
  private readonly own: () => Work<Item, Result>;
  private vacancies: number;
  private replies: Reply[] = [];
  private wake?: () => void;
  /** Whether a helper may be in the middle of an item. */
  private busy: boolean = false;

  /** `own` is the caller's way to do an item, where it has one prepared already. */
  constructor(
    private readonly job: Job<Shared, Item, Result>,
    private readonly shared: Shared,
    private readonly budget: Budget,
    own?: Work<Item, Result>,
  ) {
    this.vacancies = threadCount(budget.options.threads) - 1;
    this.own = lazy(() => own ?? job.prepare(shared));
  }

  /** Starts up to `most` helpers now, for work that is known to be long. */
  hire(most: number = Infinity): Helper[] {
    const hired: Helper[] = [];
    for (; this.vacancies > 0 && this.helpers.length + hired.length < most; this.vacancies--) {
      const helper = Helper.hire(this.job.name, this.shared, (reply) => {
        if (reply) this.replies.push(reply);
        this.wake?.();
      });
      if (helper) hired.push(helper);
    }
    this.helpers.push(...hired);
    return hired;
  }

  /** The result of each item, in order. Items that were not begun when the budget ran out have none. */
  async map(items: readonly Item[], progress: (done: number) => Progress): Promise<(Result | undefined)[]> {
    const { budget } = this;
    const results = new Map<number, Result>();
    const next = new Int32Array(
      this.helpers.length + this.vacancies > 0 ? new SharedArrayBuffer(4) : new ArrayBuffer(4),
    );
    const request = { kind: "work", items, next, deadline: Date.now() + 1000 * budget.secondsLeft } as const;
    const gather = async (): Promise<void> => {
      await budget.pause(progress(results.size));
      for (const reply of this.replies.splice(0)) results.set(reply.index, resultOf(reply));
    };
    this.busy = true;
    for (const helper of this.helpers) helper.send(request);
    while (!budget.spent) {
      const index = Atomics.add(next, 0, 1);
      if (index >= items.length) break;
      if (performance.now() - this.started >= MILLISECONDS_ALONE)
        for (const helper of this.hire(items.length - index - 1)) helper.send(request);
      results.set(index, await this.own()(items[index], budget));
      await gather();
    }
    const claimed = Math.min(items.length, Atomics.exchange(next, 0, items.length));
    while (results.size < claimed && this.helpers.every((helper) => helper.alive)) {
      await this.news();
      await gather();
    }
    if (results.size < claimed) {
      // A helper died, and which item it held is not known.
      this.close();
      for (let index = 0; index < claimed; index++) {
        if (!results.has(index)) results.set(index, await this.own()(items[index], budget));
        await gather();
      }
    }
    this.busy = false;
    return items.map((_, index) => results.get(index));
  }

  close(): void {
    this.vacancies = 0;
    for (const helper of this.helpers.splice(0)) {
      if (this.busy) helper.stop();
      else helper.release();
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

/** `Crew.map` for a single list of items. */
export async function mapOnThreads<Shared, Item, Result>(
  job: Job<Shared, Item, Result>,
  shared: Shared,
  items: readonly Item[],
  budget: Budget,
  task: string,
): Promise<(Result | undefined)[]> {
  const crew = new Crew(job, shared, budget);
  try {
    return await crew.map(items, (done) => ({ task, done, total: items.length }));
  } finally {
    crew.close();
  }
}
