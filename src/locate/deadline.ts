import type { Steps } from "../simulate/steps.js";
import type { Budget } from "../support/budget.js";

/** Unwinds a search when its budget is spent. It never leaves this folder. */
export class OutOfTime extends Error {}

export function checkTime(budget: Budget): void {
  if (budget.spent) throw new OutOfTime();
}

/** Runs `steps` to their end, if the budget lasts. Only for use under `untilSpent`. */
export async function inTime<Result>(steps: Steps<Result>, budget: Budget): Promise<Result> {
  await budget.pause();
  for (;;) {
    checkTime(budget);
    const step = steps.next();
    if (step.done) return step.value;
    if (budget.pauseDue) await budget.pause(step.value);
  }
}

/** Whether the budget cut `work` short. */
export async function untilSpent(work: () => Promise<void>): Promise<boolean> {
  try {
    await work();
    return false;
  } catch (error) {
    if (error instanceof OutOfTime) return true;
    throw error;
  }
}
