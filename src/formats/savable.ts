// What `save` finds in a value for each kind of file.
import { type Circuit, isCircuit } from "../circuit/circuit.js";
import { type Fault, isFault } from "../circuit/fault.js";
import { isPatternFile } from "../circuit/patterns.js";
import type { Simulation } from "../simulate/simulate.js";
import { InputError } from "../support/errors.js";
import { hasFields, tagOf } from "../support/tag.js";
import { plural } from "../support/words.js";
import type { PatternRows } from "./patterns/write.js";
import { quoted } from "./source.js";

function fieldOf(value: unknown, ...names: string[]): unknown {
  if (!hasFields(value)) return undefined;
  return names.map((name) => value[name]).find((field) => field !== undefined);
}

/** A circuit, or that of a repair. */
export function circuitIn(value: unknown): Circuit | undefined {
  return [value, tagOf(value) === "Repair" && fieldOf(value, "circuit")].find(isCircuit);
}

export function simulationIn(value: unknown): Simulation | undefined {
  return tagOf(value) === "Simulation" ? (value as Simulation) : undefined;
}

const isTextList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === "string");

function checkedPatterns(patterns: readonly string[]): string[] {
  return patterns.map((pattern, i) => {
    if (/[^-01xX]/.test(pattern))
      throw new InputError(`pattern ${i + 1} (${quoted(pattern)}) may hold only 0, 1 and x`);
    if (pattern.length !== patterns[0].length)
      throw new InputError(
        `pattern ${i + 1} has ${plural(pattern.length, "bit")}, and the first has ${patterns[0].length}`,
      );
    return pattern.replace(/[-X]/g, "x");
  });
}

/** A list of patterns or of sequences, a pattern file, a simulation, or a result that has tests or a counterexample. */
export function patternsIn(value: unknown): PatternRows | undefined {
  if (isPatternFile(value)) return value.rows && value.patterns.some((row) => /[^01x]/.test(row)) ? undefined : value;
  const simulation = simulationIn(value);
  if (simulation) {
    const [{ circuit }] = simulation.runs;
    return {
      patterns: simulation.patterns,
      outputs: simulation.outputs,
      inputNames: circuit.namedInputs ? circuit.inputs : undefined,
      outputNames: circuit.namedOutputs ? circuit.outputs : undefined,
    };
  }
  const list = fieldOf(value, "tests", "test", "counterexample") ?? value;
  if (isTextList(list)) return { patterns: checkedPatterns(list) };
  if (Array.isArray(list) && list.every(isTextList)) return { patterns: checkedPatterns(list.flat()), sequences: list };
  return undefined;
}

/** A fault, a list of faults or of rows that have one, or a result that has such a list as its `faults`. */
export function faultsIn(value: unknown): Fault[] | undefined {
  // The faults of a circuit are those injected into it, which is not what saving it as a list would suggest.
  if (isCircuit(value)) return undefined;
  const list = isFault(value) ? [value] : (fieldOf(value, "faults") ?? value);
  if (!Array.isArray(list)) return undefined;
  const faults: unknown[] = list.map((item: unknown) => fieldOf(item, "fault") ?? item);
  return faults.every((fault): fault is Fault => isFault(fault) && fault.kind !== "random") ? faults : undefined;
}
