import type { Steps } from "../simulate/steps.js";
import type { Budget, Progress } from "../support/budget.js";

/** Runs `steps` with pauses, and gives nothing if the budget ends first. `progress` replaces their own reports. */
export async function withinBudget<Result>(
  steps: Steps<Result>,
  budget: Budget,
  progress?: Progress,
): Promise<Result | undefined> {
  await budget.pause(progress);
  while (!budget.spent) {
    const step = steps.next();
    if (step.done) return step.value;
    if (budget.pauseDue) await budget.pause(progress ?? step.value);
  }
  return undefined;
}
