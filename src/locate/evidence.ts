import type { Circuit } from "../circuit/circuit.js";
import { joinVectors, pickVectors } from "../circuit/vector-lists.js";
import type { Vectors } from "../circuit/vectors.js";
import { traceSteps } from "../simulate/packed.js";
import type { Steps } from "../support/steps.js";

/** Patterns, and what the observed side gave on them, both in the order of the model's ports. */
export interface Evidence {
  readonly inputs: Vectors;
  /** Unknown wherever an output must not count. */
  readonly expected: Vectors;
}

/** Unknown inputs become 0, and a response becomes unknown where the model's own is: open, or hanging on such an input. */
export function* evidenceOf(model: Circuit, patterns: Vectors, responses: Vectors): Steps<Evidence> {
  const ignored = model.open || patterns.unknown ? (yield* traceSteps(model, patterns)).outputs.unknown : undefined;
  const expected = ignored && {
    ...responses,
    ones: responses.ones.map((bits, at) => bits & ~ignored[at]),
    unknown: ignored.map((bits, at) => bits | (responses.unknown?.[at] ?? 0)),
  };
  return { inputs: { ...patterns, unknown: undefined }, expected: expected ?? responses };
}

/** The given patterns (from 0), in that order. */
export function pickEvidence({ inputs, expected }: Evidence, patterns: readonly number[]): Evidence {
  return { inputs: pickVectors(inputs, patterns), expected: pickVectors(expected, patterns) };
}

export function joinEvidence(first: Evidence, second: Evidence): Evidence {
  return { inputs: joinVectors(first.inputs, second.inputs), expected: joinVectors(first.expected, second.expected) };
}
