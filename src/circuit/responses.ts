// What a circuit is checked against: patterns, with the outputs that were seen for them.
import { InputError } from "../support/errors.js";
import type { Steps } from "../support/steps.js";
import { type Tagged, tagOf } from "../support/tag.js";
import { listed, plural } from "../support/words.js";
import { busesOf } from "./buses.js";
import type { Circuit } from "./circuit.js";
import { heldBits, type Hold, withHeld } from "./hold.js";
import { padsOf } from "./pads.js";
import { dividedFor, inPortOrder, isPatternFile, type PatternFile, rowsOfWidth } from "./pattern-rows.js";
import { patternNotes } from "./patterns.js";
import { matchPorts } from "./ports.js";
import {
  isPatternRecord,
  type PatternRecord,
  recordNotes,
  type RecordTable,
  recordTable,
  recordVectors,
} from "./records.js";
import { isNeverKnown, packVectors, selectSignals, type Vectors, wordMask } from "./vectors.js";
import { isWorkload, type PortValues, sampled, type Workload } from "./workload.js";

/** As much of a simulation as is needed here. Its first circuit's run is taken. */
export interface Simulated extends Tagged<"Simulation"> {
  readonly runs: readonly { readonly circuit: Circuit; readonly inputs: Vectors; readonly outputs: Vectors }[];
}

/** A workload, a response log, a simulation, or records that have fields for outputs too. */
export type Responses = Workload | PatternFile | Simulated | readonly PatternRecord[];

export function isResponses(value: unknown): value is Responses {
  if (Array.isArray(value)) return value.length > 0 && value.every(isPatternRecord);
  return isWorkload(value) || isPatternFile(value) || tagOf(value) === "Simulation";
}

export function responsesName(source: Responses): string {
  if ("runs" in source) return `the simulation of ${source.runs[0].circuit.name}`;
  if (isWorkload(source)) return `${source.name}.vcd`;
  return "name" in source ? `the log ${source.name}` : "the table";
}

/** The signals at `places`, and unknown ones where there is no place. */
function signalsOrUnknown(vectors: Vectors, places: readonly (number | undefined)[]): Vectors {
  const { count, words } = vectors;
  const selected = selectSignals(
    vectors,
    places.map((place) => place ?? vectors.width),
  );
  if (!places.includes(undefined)) return selected;
  const unknown = selected.unknown ?? new Uint32Array(selected.ones.length);
  places.forEach((place, signal) => {
    for (let word = 0; place === undefined && word < words; word++)
      unknown[signal * words + word] = wordMask(count, word);
  });
  return { ...selected, unknown };
}

function ofSimulation(circuit: Circuit, { runs: [run] }: Simulated): PortValues {
  const match = matchPorts(circuit, run.circuit);
  const outputs = circuit.outputs.map((_, i) => match.outputs.at(i));
  return {
    // A place past the last signal reads as 0, which is what an added input is to be.
    inputs: selectSignals(
      run.inputs,
      circuit.inputs.map((_, i) => match.inputs.at(i) ?? run.inputs.width),
    ),
    outputs: signalsOrUnknown(run.outputs, outputs),
    notes: [],
  };
}

function ofRecords(circuit: Circuit, table: RecordTable, held: ReadonlyMap<number, unknown>): PortValues {
  const [inputs, outputs] = (["input", "output"] as const).map((side) => recordVectors(circuit, side, table, held));
  return { inputs, outputs, notes: recordNotes(circuit, table) };
}

function ofLog(circuit: Circuit, file: PatternFile): PortValues {
  const log = dividedFor(circuit, file);
  if (!log.outputs) {
    throw new InputError(`${log.name} holds patterns but no responses`, {
      hint: "each line of a response log has the input vector, blanks, and the output vector",
    });
  }
  if (log.patterns.length !== log.outputs.length)
    throw new InputError(
      `${log.name} has ${plural(log.patterns.length, "pattern")} and ${plural(log.outputs.length, "response")}`,
    );
  const sides = [
    ["input", log.patterns, log.inputNames, circuit.inputs],
    ["output", log.outputs, log.outputNames, circuit.outputs],
  ] as const;
  const [inputs, outputs] = sides.map(([port, rows, columns = [], ports]) => {
    const known = new Set(ports);
    const strangers = columns.filter((name) => !known.has(name));
    const partial = port === "output" && strangers.length === 0 && columns.length > 0 && columns.length < ports.length;
    const width = partial ? columns.length : ports.length;
    const has = `${circuit.name} has ${plural(ports.length, port)}`;
    const odd = rows.find((row) => row.length !== width && /^[01x]*$/.test(row) && !/^0x[01]+$/.test(row));
    if (odd !== undefined) throw new InputError(`the ports do not match: ${has} and ${log.name} has ${odd.length}`);
    // With no name in common, the columns go by position.
    if (strangers.length > 0 && strangers.length < columns.length)
      throw new InputError(`the ports do not match: only ${log.name} has ${port} ${listed(strangers)}`);
    const bits = rowsOfWidth(rows, width, has, port === "input" ? "pattern" : "response");
    if (!partial) return packVectors(inPortOrder(bits, columns, ports), width);
    const places = ports.map((name) => (columns.includes(name) ? columns.indexOf(name) : undefined));
    return signalsOrUnknown(packVectors(bits, width), places);
  });
  return { inputs, outputs, notes: patternNotes(circuit, { patterns: file }) };
}

/** The output buses that are unknown throughout. A pad is seen through its wire. */
function unobserved(circuit: Circuit, outputs: Vectors): string[] {
  const pads = new Set(padsOf(circuit).flatMap(({ out, enable }) => [out, enable]));
  const isHidden = (place: number): boolean => !pads.has(place) && isNeverKnown(outputs, place);
  return busesOf(circuit.outputs).flatMap(({ name, places }) => (places.every(isHidden) ? [name] : []));
}

/** The inputs and the observed outputs of `source`, on the circuit's ports. */
export function* responsesOn(circuit: Circuit, source: Responses, hold?: Hold): Steps<PortValues> {
  const held = heldBits(circuit, hold);
  let values: PortValues;
  if (isWorkload(source)) values = yield* sampled(circuit, source, held);
  else if ("runs" in source) values = ofSimulation(circuit, source);
  else if (!isPatternFile(source)) values = ofRecords(circuit, recordTable(source), held);
  else values = source.rows ? ofRecords(circuit, source as RecordTable, held) : ofLog(circuit, source);
  const [hidden, name] = [unobserved(circuit, values.outputs), responsesName(source)];
  const tabular = Array.isArray(source) || (isPatternFile(source) && source.rows);
  if ((tabular || isWorkload(source)) && hidden.length > 0 && hidden.length === busesOf(circuit.outputs).length)
    throw new InputError(`${name} has no value of any output of ${circuit.name}`, {
      hint: `its outputs are ${listed(hidden)}; to apply the inputs alone, give it as patterns`,
    });
  const notes =
    hidden.length > 0
      ? [
          `No value of ${listed(hidden, "or")} is known in ${name}, so ${hidden.length > 1 ? "they are" : "it is"} not compared.`,
        ]
      : [];
  return { ...values, inputs: withHeld(values.inputs, held), notes: [...values.notes, ...notes] };
}
