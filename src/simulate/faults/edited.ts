// Faults that change a state table, one at a time: each is followed on the table, or in the netlist that encodes it.
import { applyFaults, withTransition } from "../../circuit/apply.js";
import { type Circuit, startState } from "../../circuit/circuit.js";
import type { Fault } from "../../circuit/fault.js";
import type { Vectors } from "../../circuit/vectors.js";
import { lowestBit } from "../../support/bits.js";
import type { Progress } from "../../support/budget.js";
import { reporting, type Steps } from "../../support/steps.js";
import { netlistTrace } from "../packed.js";
import { compile, mayBeUnknown } from "../program.js";
import { runProgram } from "../run-program.js";
import type { Job } from "../threads/job.js";
import { mismatches, neverKnown } from "../trace.js";
import { TableWalk } from "./table-walk.js";

export interface Baseline {
  readonly circuit: Circuit;
  readonly patterns: Vectors;
  readonly start?: string;
  /** What the good circuit gives. */
  readonly outputs: Vectors;
}

export function* baselineOf(circuit: Circuit, patterns: Vectors, start?: string): Steps<Baseline> {
  const { outputs } = yield* netlistTrace(circuit, patterns, startState(circuit, start));
  return { circuit, patterns, start, outputs };
}

function* onCopy({ circuit, patterns, start, outputs }: Baseline, faults: readonly Fault[]): Steps<number> {
  const faulty = applyFaults(circuit, faults);
  const bits = startState(faulty, start);
  const { program } = compile(faulty, { ternary: mayBeUnknown(patterns, bits), states: false });
  let first = -1;
  yield* runProgram(program, patterns, bits, (values, firstWord, endWord) => {
    const differing = mismatches(outputs, values, firstWord, endWord);
    const word = differing.findIndex((lanes) => lanes !== 0);
    if (word >= 0) first = 32 * (firstWord + word) + lowestBit(differing[word]);
    return word >= 0;
  });
  return first;
}

/** Gives the way to find the first pattern that shows a fault, or -1. */
export function detector(baseline: Baseline): (faults: readonly Fault[]) => Steps<number> {
  const { circuit, patterns, start, outputs } = baseline;
  const walk = TableWalk.of(circuit, patterns, startState(circuit, start));
  const blind = neverKnown(outputs) === outputs.width;
  return function* (faults) {
    if (!circuit.table || !faults.every((fault) => fault.kind === "transition")) return yield* onCopy(baseline, faults);
    if (walk) return yield* walk.firstDetection(faults);
    if (!blind) return yield* onCopy(baseline, faults);
    // No output is ever known, so nothing shows; but a fault that does not fit the table is still refused.
    faults.reduce(withTransition, circuit.table);
    return -1;
  };
}

interface Trial {
  readonly faults: readonly Fault[];
  readonly progress: Progress;
}

export const editedFaultsJob: Job<Baseline, Trial, number | undefined> = {
  name: "edited faults",
  prepare(baseline) {
    const detect = detector(baseline);
    return ({ faults, progress }, budget) => budget.run(reporting(detect(faults), progress));
  },
};
