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

/** Runs `steps` with pauses, and gives nothing if the budget ends first. `progress` replaces their own reports. */
export async function withinBudget<Result>(
  steps: Generator<Progress | void, Result, void>,
  budget: Budget,
  progress?: Progress,
): Promise<Result | undefined> {
  await budget.pause(progress);
  while (!budget.spent) {
    const step = steps.next();
    if (step.done) return step.value;
    if (budget.pauseDue) await budget.pause(progress ?? step.value ?? undefined);
  }
  return undefined;
}

/** Work that knows nothing of the whole, with the progress that it is part of. */
export function* reporting<Result>(work: Generator<unknown, Result>, progress: Progress): Steps<Result> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    yield progress;
  }
}
