import { wordMask } from "../circuit/vectors.js";
import { setBits } from "../simulate/trace.js";
import type { Budget } from "../support/budget.js";
import { type Evidence, evidenceOf, pickEvidence } from "./evidence.js";
import { type ExactOptions, type ExactOutcome, searchExactly } from "./exact.js";
import type { Explanation } from "./explanations.js";
import { failingPatterns, isVerified, type Problem } from "./problem.js";

/**
 * The search works in two values, so it needs a reading of each unknown input. These assume ever more: the patterns
 * without one; all patterns with 0 for it, where the model's output does not hang on it; and all with 0 for it.
 */
function readingsOf({ model, evidence, given }: Problem): Evidence[] {
  const { count, words, unknown } = given.inputs;
  const whole = Uint32Array.from({ length: words }, (_, word) => wordMask(count, word));
  unknown?.forEach((bits, at) => (whole[at % words] &= ~bits));
  return [pickEvidence(evidence, setBits(whole)), evidence, evidenceOf(model, evidence.inputs, given.expected)];
}

/** The exact method. Where inputs are unknown, it takes the first reading whose smallest explanations hold in three values. */
export async function locateExactly(problem: Problem, options: ExactOptions, budget: Budget): Promise<ExactOutcome> {
  // A circuit's known outputs hold for both values of an unknown input, and a proof covers every pattern.
  if (!problem.given.inputs.unknown || problem.reference) return searchExactly(problem, options, budget);
  const outcomes: ExactOutcome[] = [];
  for (const evidence of readingsOf(problem)) {
    const failing = await budget.finish(failingPatterns(problem.model, evidence));
    const outcome = await searchExactly({ ...problem, evidence, failing }, options, budget);
    const explanations: Explanation[] = [];
    let cutOff = false;
    for (const found of outcome.explanations) {
      const verified = await budget.run(isVerified(problem, found.edits));
      if (verified) explanations.push(found);
      cutOff ||= verified === undefined;
    }
    outcomes.unshift({ ...outcome, explanations, cutOff: cutOff || outcome.cutOff });
    if (outcomes[0].cutOff || explanations.at(0)?.edits.length === outcome.explanations.at(0)?.edits.length) break;
  }
  // Only the first reading assumes nothing, so only its bound is proved.
  return { ...outcomes[0], atLeast: Math.max(1, outcomes[outcomes.length - 1].atLeast) };
}
