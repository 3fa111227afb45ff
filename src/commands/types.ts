// The types and options that several verbs share.
import { isCircuit } from "../circuit/circuit.js";
import { FAULT_MODELS, type Faults } from "../circuit/fault-models.js";
import { type Fault, isFault } from "../circuit/fault.js";
import type { Hold } from "../circuit/hold.js";
import { isPatternFile, type Patterns } from "../circuit/patterns.js";
import { isPatternRecord } from "../circuit/records.js";
import { isResponses } from "../circuit/responses.js";
import { isWorkload } from "../circuit/workload.js";
import { isRecord } from "../display/fields.js";
import { either, listOf, oneOf, seconds, text, typeOf, type ValueType, wholeNumber } from "../language/value-types.js";
import type { VerbOption } from "../language/verb.js";

export const circuit = typeOf("a circuit", isCircuit);
const patternFile = typeOf("a loaded pattern file or response log", isPatternFile);
const patternRows = listOf(text, 'a list of patterns such as ["010", "1x0"]');

export const percentage = typeOf("a percentage", (value) => typeof value === "number");
export const textOrTexts = either(text, listOf(text, "a list of texts"));
export const responses = typeOf("a workload, a response log or a simulation", isResponses);

const workload = typeOf("a workload", isWorkload);
const sequence = either(patternRows, listOf(typeOf("", isPatternRecord), ""));
export const fault = typeOf("a fault", (value): value is Fault => isFault(value) && value.kind !== "random");

/** Faults to be taken one at a time. An inner list is one multiple fault. */
export const faultList: ValueType<(Fault | Fault[])[]> = {
  expects: "a list of faults",
  accept: (value) => listOf(either(fault, listOf(fault, "")), "").accept(isFault(value) ? [value] : value),
};

export const cycleList: ValueType<number[]> = {
  expects: "a list of cycles, counted from 1, such as 101..200",
  accept: (value) => listOf(wholeNumber(1), "").accept(Array.isArray(value) ? value : [value]),
};

export const patternsOption: VerbOption<Patterns> = {
  type: {
    ...either(wholeNumber(), text, sequence, listOf(sequence, ""), patternFile, workload),
    expects: 'a number, "exhaustive", "first N", a list of patterns or a loaded file',
    choices: ["exhaustive", "first 10000"],
  },
  help: "A number draws that many at random; a pattern is bits as text, or a record of ports; a file may be a test bench's VCD. Default: exhaustive for a combinational circuit of up to 16 inputs, else 10,000 random.",
};

export const holdOption: VerbOption<Hold> = {
  type: typeOf("a record such as { rst_n: 1, mode: 2 }", (value): value is Hold => isRecord(value)),
  help: "Inputs that keep one value throughout, by the name of a bus or of a bit.",
};

export const startOption: VerbOption<string> = {
  type: { ...text, expects: `"reset", "unknown", a state's name or bits`, choices: ["reset", "unknown"] },
  help: "The first state. Default: the declared power-up values, else unknown.",
};

export const powerupOption: VerbOption<readonly string[]> = {
  type: {
    ...either(patternRows, patternFile),
    accept: (value) => (isPatternFile(value) ? value.patterns : patternRows.accept(value)),
  },
  help: "Synchronization mode: the sequence that operation always begins with.",
};

export const budgetOption: VerbOption<number> = {
  type: seconds,
  help: "The time for the whole command; what it cuts off is reported as unknown. Default: 60.",
};

export const nameOrNames: ValueType<string | string[]> = {
  ...either(text, listOf(text, "")),
  expects: "a name or a list of names",
};

export const faultsOption: VerbOption<Faults> = {
  type: either(oneOf(...FAULT_MODELS), faultList),
  help: 'The faults, taken one at a time; an inner list is one multiple fault. "stuck" is collapsed and "stuck-all" is not; "flip" is every row of every macro.',
};

export const fileName = { ...text, expects: "a file's name in quotes" };
