import { applyFaults } from "../circuit/apply.js";
import type { Circuit } from "../circuit/circuit.js";
import { isExhaustive } from "../diagnose/experiment.js";
import { traceSteps } from "../simulate/packed.js";
import { mismatches } from "../simulate/trace.js";
import type { Budget } from "../support/budget.js";
import { finish, type Steps } from "../support/steps.js";
import { type Edits, faultsOf } from "./edits.js";
import { type Evidence, evidenceOf } from "./evidence.js";
import { type Sides, unread } from "./observed.js";

export interface Problem {
  readonly model: Circuit;
  /** The patterns and responses as they were given; here an input may be unknown. */
  readonly given: Evidence;
  /** The same for the two-valued searches and counts. The same patterns fail. */
  readonly evidence: Evidence;
  readonly failing: Uint32Array;
  /** The observed circuit, where it may be asked for more patterns. Only the verifier looks at it. */
  readonly reference?: Circuit;
  /** The observed side is a circuit, and the evidence is its whole truth table. */
  readonly exhaustive: boolean;
  /** The budget ran out before the patterns were read, so there are none. */
  readonly unread: boolean;
}

export function edited(model: Circuit, edits: Edits): Circuit {
  return edits.length === 0 ? model : applyFaults(model, faultsOf(model.netlist, edits));
}

/** A bit for each pattern on which `circuit` contradicts the evidence. */
export function* failingPatterns(circuit: Circuit, { inputs, expected }: Evidence): Steps<Uint32Array> {
  return mismatches((yield* traceSteps(circuit, inputs)).outputs, expected);
}

/** Whether the edited model contradicts no given response. */
export function* isVerified({ model, given }: Problem, edits: Edits): Steps<boolean> {
  const failing = yield* failingPatterns(edited(model, edits), given);
  return failing.every((word) => word === 0);
}

function* gathered(
  { model, chip, readings: { inputs, outputs }, unread = false }: Sides,
  generate: boolean,
): Steps<Problem> {
  const evidence = yield* evidenceOf(model, inputs, outputs);
  return {
    model,
    given: { inputs, expected: outputs },
    evidence,
    failing: yield* failingPatterns(model, evidence),
    reference: generate ? chip : undefined,
    exhaustive: chip !== undefined && isExhaustive(inputs),
    unread,
  };
}

export async function problemOf(sides: Sides, generate: boolean, budget: Budget): Promise<Problem> {
  return (await budget.withGrace().run(gathered(sides, generate))) ?? finish(gathered(unread(sides), false));
}
