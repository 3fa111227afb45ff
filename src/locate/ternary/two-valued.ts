import { wordMask } from "../../circuit/vectors.js";
import { setBits } from "../../simulate/trace.js";
import type { Steps } from "../../support/steps.js";
import { type Evidence, evidenceOf, pickEvidence } from "../evidence.js";
import type { Problem } from "../problem.js";

/**
 * The heuristics work in two values, so they must assume something of an unknown input. These assume ever more: the patterns
 * without one; all patterns with 0 for it, where the model's output does not hang on it; and all with 0 for it.
 */
export function* twoValuedEvidence({ model, evidence, given }: Problem): Steps<Evidence[]> {
  const { count, words, unknown } = given.inputs;
  const whole = Uint32Array.from({ length: words }, (_, word) => wordMask(count, word));
  unknown?.forEach((bits, at) => (whole[at % words] &= ~bits));
  return [pickEvidence(evidence, setBits(whole)), evidence, yield* evidenceOf(model, evidence.inputs, given.expected)];
}
