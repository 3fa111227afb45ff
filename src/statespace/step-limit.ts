import type { BddManager } from "../solve/bdd/manager.js";
import { BddLimit } from "../solve/bdd/nodes.js";
import type { Step, Steps } from "../support/steps.js";

/** Effort is counted in steps of about a millisecond, each worth this many of the BDD package. */
export const BDD_STEPS_A_STEP = 4000;
/** Nothing can interrupt the steps between two yields. This many take about a second. */
const MOST_STEPS_AT_ONCE = 2_000_000;
/** A circuit in which one gate takes more than this is out of the diagrams' reach anyway. */
export const MOST_STEPS_A_GATE = 400_000;

/** The result, or nothing if it takes more than `steps` steps of `bdd` or too many nodes. Calls can be nested. */
export function* withinSteps<Result>(
  bdd: BddManager,
  steps: number,
  work: Steps<Result>,
  atOnce: number = MOST_STEPS_AT_ONCE,
): Steps<Result | undefined> {
  const end = bdd.steps + steps;
  try {
    while (bdd.steps <= end) {
      const outer = bdd.stepLimit;
      bdd.stepLimit = Math.min(outer, end, bdd.steps + atOnce);
      let step: IteratorResult<Step, Result>;
      try {
        step = work.next();
      } finally {
        bdd.stepLimit = outer;
      }
      if (step.done) return step.value;
      yield step.value;
    }
  } catch (error) {
    if (!(error instanceof BddLimit)) throw error;
  }
  // The limit that was met may be that of an outer call, which can end the work only at a yield.
  yield;
  return undefined;
}

/** Goes on with `work` for about `steps` steps of `bdd`. Unless that ends it, it is left where it can be resumed. */
export function* turnOf<Result>(bdd: BddManager, steps: number, work: Steps<Result>): Steps<Result | undefined> {
  for (const end = bdd.steps + steps; bdd.steps <= end;) {
    const step = work.next();
    if (step.done) return step.value;
    yield step.value;
  }
  return undefined;
}
