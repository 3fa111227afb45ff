import { Budget } from "../../support/budget.js";
import { InputError } from "../../support/errors.js";
import type { Job, Reply, Request, ItemHandler } from "./job.js";
import { platform } from "./platform.js";

/** By name. Each is imported on first use, so that a thread starts soon. */
export type JobTable = Readonly<Record<string, () => Promise<Job<never, never, unknown>>>>;

async function answer(work: ItemHandler<never, unknown>, item: unknown, index: number, budget: Budget): Promise<Reply> {
  try {
    return { index, result: await work(item as never, budget) };
  } catch (error) {
    if (!(error instanceof InputError)) return { index, error: error as Error };
    return { index, error, input: { place: error.place, hint: error.hint, subject: error.subject } };
  }
}

/** The main loop of a worker thread. A failure outside an item ends the thread, and its caller does the rest. */
export function serve(jobs: JobTable): void {
  let work: ItemHandler<never, unknown> | undefined;
  const handle = async (request: Request): Promise<void> => {
    if (request.kind === "open") work = (await jobs[request.job]()).prepare(request.shared as never);
    if (request.kind === "close") work = undefined;
    if (request.kind !== "work" || !work) return;
    const { items, next, deadline } = request;
    const budget = Budget.of({ budget: Math.max(0, deadline - Date.now()) / 1000, threads: 1 });
    for (let index = Atomics.add(next, 0, 1); index < items.length; index = Atomics.add(next, 0, 1)) {
      platform.reply(await answer(work, items[index], index, budget));
      if (budget.spent) break;
    }
  };
  let queue = Promise.resolve();
  platform.listen((request) => {
    queue = queue.then(() => handle(request)).catch(platform.die);
  });
}
