import { InputError } from "../../support/errors.js";
import type { Reply, Request, Thread } from "./job.js";
import { platform } from "./platform.js";

/** A thread that has been idle this long gives its memory back. */
const IDLE_MILLISECONDS = 60_000;

/** How many threads may work at once, the caller's included. They share memory, which a web page must be granted. */
export function threadCount(threads?: number): number {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1))
    throw new InputError(`the number of threads is a whole number from 1, not ${threads}`, { subject: "threads" });
  if (typeof SharedArrayBuffer === "undefined") return 1;
  return threads === undefined ? platform.cores() : Math.min(threads, 4 * platform.cores());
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
  private readonly thread?: Thread = platform.start(
    (reply) => this.listener?.(reply),
    () => {
      this.alive = false;
      WorkerThread.idle.delete(this);
      this.listener?.();
    },
  );

  private constructor() {}

  /** A thread that is set to work on `job`, or nothing where none can be started. */
  static acquire(job: string, shared: unknown, listener: (reply?: Reply) => void): WorkerThread | undefined {
    const [waiting] = WorkerThread.idle;
    const worker = waiting ?? WorkerThread.start();
    if (!worker) return undefined;
    WorkerThread.idle.delete(worker);
    worker.listener = listener;
    worker.send({ kind: "open", job, shared });
    worker.thread?.wake();
    return worker;
  }

  /** Starts a thread for a job that is about to come, unless one is waiting. */
  static keepReady(): void {
    if (WorkerThread.idle.size === 0) WorkerThread.start()?.release();
  }

  private static start(): WorkerThread | undefined {
    try {
      const worker = new WorkerThread();
      return worker.thread && worker;
    } catch {
      return undefined;
    }
  }

  send(request: Request): void {
    this.thread?.send(request);
  }

  /** For a thread that has no item left to answer. */
  release(): void {
    this.listener = undefined;
    if (!this.alive) return;
    this.send({ kind: "close" });
    this.thread?.rest(IDLE_MILLISECONDS, () => this.stop());
    WorkerThread.idle.add(this);
  }

  /** Ends the thread, whatever it is doing. */
  stop(): void {
    this.listener = undefined;
    this.alive = false;
    WorkerThread.idle.delete(this);
    this.thread?.end();
  }
}
