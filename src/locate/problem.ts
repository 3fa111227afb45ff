import { applyFaults } from "../circuit/apply.js";
import { type Circuit, isCircuit } from "../circuit/circuit.js";
import {
  countingVectors,
  inPortOrder,
  isPatternFile,
  type PatternFile,
  type PatternOptions,
  resolvePatterns,
} from "../circuit/patterns.js";
import { alignPorts } from "../circuit/ports.js";
import { packVectors, type Vectors } from "../circuit/vectors.js";
import { traceSteps } from "../simulate/packed.js";
import { mismatches } from "../simulate/trace.js";
import { InputError } from "../support/errors.js";
import type { Steps } from "../support/steps.js";
import { listed, plural } from "../support/words.js";
import { type Edits, faultsOf } from "./edits.js";
import { type Evidence, evidenceOf } from "./evidence.js";

/** A circuit, of which only the function is used, or a response log. */
export type Observed = Circuit | PatternFile;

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

function checkCombinational(circuit: Circuit): void {
  if (circuit.flipflops.length === 0) return;
  throw new InputError(
    `${circuit.name} has ${plural(circuit.flipflops.length, "flip-flop")}, and errors are located in combinational logic`,
    { hint: "load it with scan = true, which cuts each flip-flop into an input and an output" },
  );
}

function checkColumns(
  log: PatternFile,
  port: string,
  columns: readonly string[] | undefined,
  ports: readonly string[],
): void {
  const known = new Set(ports);
  const strangers = columns?.filter((name) => !known.has(name)) ?? [];
  // With no name in common, the columns go by position.
  if (strangers.length === 0 || strangers.length === columns?.length) return;
  throw new InputError(`the ports do not match: only ${log.name} has ${port} ${listed(strangers)}`);
}

function contentsOf(log: PatternFile, model: Circuit): Evidence {
  if (!log.outputs) {
    throw new InputError(`${log.name} holds patterns but no responses`, {
      hint: "each line of a response log has the input vector, blanks, and the output vector",
    });
  }
  const sides = [
    ["input", log.patterns, log.inputNames, model.inputs],
    ["output", log.outputs, log.outputNames, model.outputs],
  ] as const;
  const [patterns, responses] = sides.map(([port, rows, columns, ports]) => {
    const odd = rows.find((row) => row.length !== ports.length);
    if (odd !== undefined) {
      throw new InputError(
        `the ports do not match: ${model.name} has ${plural(ports.length, port)} and ${log.name} has ${odd.length}`,
      );
    }
    checkColumns(log, port, columns, ports);
    return packVectors(inPortOrder(rows, columns, ports), ports.length);
  });
  if (patterns.count !== responses.count)
    throw new InputError(
      `${log.name} has ${plural(patterns.count, "pattern")} and ${plural(responses.count, "response")}`,
    );
  return { inputs: patterns, expected: responses };
}

function isExhaustive({ width, count, ones, unknown }: Vectors): boolean {
  return count === 2 ** width && !unknown && countingVectors(width).ones.every((bits, at) => bits === ones[at]);
}

function* gathered(model: Circuit, given: Evidence): Steps<Omit<Problem, "exhaustive">> {
  const evidence = evidenceOf(model, given.inputs, given.expected);
  return { model, given, evidence, failing: yield* failingPatterns(model, evidence) };
}

/** Checks the two sides, and gathers what the observed one says. */
export function* problemOf(
  circuit: Circuit,
  observed: Observed,
  options: PatternOptions,
  generate: boolean,
): Steps<Problem> {
  if (!isCircuit(circuit)) throw new InputError("the model must be a circuit");
  checkCombinational(circuit);
  if (isPatternFile(observed)) {
    if (options.patterns !== undefined)
      throw new InputError("a response log brings its own patterns", { subject: "patterns" });
    return { ...(yield* gathered(circuit, contentsOf(observed, circuit))), exhaustive: false };
  }
  if (!isCircuit(observed)) throw new InputError("the observed side must be a circuit or a response log");
  checkCombinational(observed);
  const [model, reference] = alignPorts(circuit, observed);
  const patterns = resolvePatterns(model, options);
  const { outputs } = yield* traceSteps(reference, patterns);
  return {
    ...(yield* gathered(model, { inputs: patterns, expected: outputs })),
    reference: generate ? reference : undefined,
    exhaustive: isExhaustive(patterns),
  };
}
