import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { Worker } from "node:worker_threads";
import { InputError } from "../../support/errors.js";
import { lazy } from "../../support/memo.js";
import type { Reply, Request } from "./job.js";

/** A thread that has been idle this long gives its memory back. */
const IDLE_MILLISECONDS = 60_000;

const workerFile = lazy((): string | undefined => {
  try {
    const file = join(dirname(createRequire(import.meta.url).resolve("faultlab/package.json")), "dist", "worker.js");
    return existsSync(file) ? file : undefined;
  } catch {
    // Bundled into another program, the package has no folder of its own.
    return undefined;
  }
});

/** How many threads may work at once, the caller's included. */
export function threadCount(threads?: number): number {
  if (threads === undefined) return availableParallelism();
  if (Number.isInteger(threads) && threads >= 1) return Math.min(threads, 4 * availableParallelism());
  throw new InputError(`the number of threads is a whole number from 1, not ${threads}`, { subject: "threads" });
}

export function resultOf<Result>(reply: Reply): Result {
  if ("result" in reply) return reply.result as Result;
  throw reply.input ? new InputError(reply.error.message, reply.input) : reply.error;
}

/** A worker thread. Between jobs it waits for the next one, without keeping the process alive. */
export class WorkerThread {
  private static readonly idle: Set<WorkerThread> = new Set();
  alive: boolean = true;
  /** Gets every reply, and nothing when the thread has died. */
  private listener?: (reply?: Reply) => void;
  private retirement?: NodeJS.Timeout;

  private constructor(private readonly worker: Worker) {
    const died = (): void => {
      this.alive = false;
      WorkerThread.idle.delete(this);
      this.listener?.();
    };
    worker.on("message", (reply: Reply) => this.listener?.(reply));
    worker.on("error", died).on("exit", died);
  }

  /** A thread that is set to work on `job`, or nothing where none can be started. */
  static acquire(job: string, shared: unknown, listener: (reply?: Reply) => void): WorkerThread | undefined {
    const [waiting] = WorkerThread.idle;
    const worker = waiting ?? WorkerThread.start();
    if (!worker) return undefined;
    WorkerThread.idle.delete(worker);
    clearTimeout(worker.retirement);
    worker.listener = listener;
    worker.send({ kind: "open", job, shared });
    worker.worker.ref();
    return worker;
  }

  /** Starts a thread for a job that is about to come, unless one is waiting. */
  static keepReady(): void {
    if (WorkerThread.idle.size === 0) WorkerThread.start()?.release();
  }

  private static start(): WorkerThread | undefined {
    const file = workerFile();
    try {
      // The caller's own flags, such as --input-type, need not suit a worker.
      return file === undefined ? undefined : new WorkerThread(new Worker(file, { execArgv: [] }));
    } catch {
      return undefined;
    }
  }

  send(request: Request): void {
    this.worker.postMessage(request);
  }

  /** For a thread that has no item left to answer. */
  release(): void {
    this.listener = undefined;
    if (!this.alive) return;
    this.send({ kind: "close" });
    this.worker.unref();
    this.retirement = setTimeout(() => this.stop(), IDLE_MILLISECONDS).unref();
    WorkerThread.idle.add(this);
  }

  /** Ends the thread, whatever it is doing. */
  stop(): void {
    this.listener = undefined;
    this.alive = false;
    WorkerThread.idle.delete(this);
    void this.worker.terminate();
  }
}
