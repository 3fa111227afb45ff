import type { Budget, Progress } from "../support/budget.js";

/** Work that yields its progress every few milliseconds, so that one text serves callers that wait and callers that do not. */
export type Steps<Result> = Generator<Progress, Result, void>;

/** Runs to the end without a pause. */
export function finish<Result>(steps: Generator<unknown, Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Runs to the end, reporting progress and letting an interrupt through. */
export async function paced<Result>(steps: Steps<Result>, budget: Budget): Promise<Result> {
  await budget.pause();
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (budget.pauseDue) await budget.pause(step.value);
  }
}

/** As `paced`, but gives up with nothing when the budget runs out. */
export function pacedWithin<Result>(steps: Steps<Result>, budget: Budget): Promise<Result | undefined> {
  function* cutOff(): Steps<Result | undefined> {
    while (!budget.spent) {
      const step = steps.next();
      if (step.done) return step.value;
      yield step.value;
    }
    return undefined;
  }
  return paced(cutOff(), budget);
}

/** Work that knows nothing of the whole, with the progress that it is part of. */
export function* reporting<Result>(work: Generator<unknown, Result>, progress: Progress): Steps<Result> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    yield progress;
  }
}
