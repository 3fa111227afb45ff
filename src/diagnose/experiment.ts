import { type Circuit, startState } from "../circuit/circuit.js";
import { type FaultEntry, partsOf } from "../circuit/fault-models.js";
import { type Fault, losesValue } from "../circuit/fault.js";
import { countingVectors } from "../circuit/patterns.js";
import type { Vectors } from "../circuit/vectors.js";
import { traceSteps } from "../simulate/packed.js";
import { mayBeUnknown } from "../simulate/program.js";
import type { Trace } from "../simulate/trace.js";
import type { Steps } from "../support/steps.js";

/** Patterns applied to a circuit, and what it does when it has no fault. */
export interface Experiment {
  readonly circuit: Circuit;
  readonly inputs: Vectors;
  /** As for `simulate`. */
  readonly start?: string;
  readonly good: Trace;
}

export function* experimentOn(circuit: Circuit, inputs: Vectors, start?: string): Steps<Experiment> {
  return { circuit, inputs, start, good: yield* traceSteps(circuit, inputs, start) };
}

/** Whether some net can be unknown, in the good circuit or under one of `faults`. */
export function isTernary({ circuit, inputs, start }: Experiment, faults: readonly FaultEntry[] = []): boolean {
  const losesOne = (entry: FaultEntry): boolean => partsOf(entry).some(losesValue);
  return mayBeUnknown(inputs, startState(circuit, start)) || circuit.open !== undefined || faults.some(losesOne);
}

/** Whether the vectors are the whole truth table, in its order. */
export function isExhaustive({ width, count, ones, unknown }: Vectors): boolean {
  return count === 2 ** width && !unknown && countingVectors(width).ones.every((bits, at) => bits === ones[at]);
}

/** The fault of an entry that has just one. */
export function singleOf(entry: FaultEntry): Fault | undefined {
  return "kind" in entry ? entry : entry.length === 1 ? entry[0] : undefined;
}

/**
 * The failures of one fault in a block of patterns: the output bits that are known with and without it, and differ.
 * Pairs of `word * outputs + output` and that word's bits, ascending, and with no empty word.
 */
export type Syndrome = readonly number[];

/** Gives the syndromes of some faults, by their places in a list. Blocks are asked for in their order. */
export interface SyndromeSource {
  block(first: number, end: number, visit: (place: number, syndrome: Syndrome) => void): Steps<void>;
}
