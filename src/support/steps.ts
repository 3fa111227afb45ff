// The one way to pause: long work is a generator, and a `Budget` runs it. To stop the work is to stop calling it.

export interface Progress {
  /** What is being done, in a few words. */
  readonly task: string;
  readonly done: number;
  readonly total?: number;
}

/** A place where work may be paused or given up, with its progress if it knows it; or a promise that it waits for. */
export type Step = Progress | void | Promise<unknown>;

/** Work that yields every few milliseconds, so that one text serves callers that wait and callers that do not. */
export type Steps<Result> = Generator<Step, Result, void>;

/** Runs to the end without a pause. Only for work that waits for no promise. */
export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The value of a promise, inside steps. Work is never given up here, so what was waited for is not lost. */
export function* awaiting<Result>(promise: Promise<Result>): Steps<Result> {
  let outcome!: PromiseSettledResult<Result>;
  yield Promise.allSettled([promise]).then(([settled]) => (outcome = settled));
  if (outcome.status === "rejected") throw outcome.reason;
  return outcome.value;
}

/** Work that knows nothing of the whole, with the progress that it is part of. */
export function* reporting<Result>(steps: Steps<Result>, progress: Progress): Steps<Result> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    yield step.value instanceof Promise ? step.value : progress;
  }
}

/** For a loop over calls that are each too short to pause, as in a user's script: run this between them. */
export function* noWork(): Steps<void> {}
