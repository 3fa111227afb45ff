import { Budget } from "../../support/budget.js";
import { Interrupted } from "../../support/errors.js";
import type { Job, Reply } from "./job.js";
import { WorkerThread, resultOf } from "./worker-thread.js";

/**
 * One item on a thread of its own, for work that cannot pause: an abort ends the thread. Where no thread can
 * be had, the calling thread does the work.
 */
export async function runDetached<Item, Result>(
  job: Job<undefined, Item, Result>,
  item: Item,
  signal?: AbortSignal,
): Promise<Result> {
  if (signal?.aborted) throw new Interrupted();
  let settle: (reply?: Reply) => void = () => {};
  const settled = new Promise<Reply | undefined>((resolve) => (settle = resolve));
  const worker = WorkerThread.acquire(job.name, undefined, settle);
  if (worker) {
    const abort = (): void => settle();
    signal?.addEventListener("abort", abort);
    worker.send({ kind: "work", items: [item], next: new Int32Array(1), deadline: Infinity });
    const reply = await settled;
    signal?.removeEventListener("abort", abort);
    if (reply) {
      worker.release();
      return resultOf(reply);
    }
    worker.stop();
    if (signal?.aborted) throw new Interrupted();
  }
  return job.prepare(undefined)(item, Budget.of({ signal }, Infinity));
}
