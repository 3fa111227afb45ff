// Patterns as rows of text, and how they fit a circuit's ports.
import { InputError } from "../support/errors.js";
import { type Tagged, tagOf } from "../support/tag.js";
import { plural } from "../support/words.js";
import { basedBits, fitted, plainBits } from "./bus-values.js";
import type { Circuit } from "./circuit.js";
import type { PatternRecord, RecordTable } from "./records.js";

/** A loaded pattern file; with `outputs`, a response log. Rows are text of `0`, `1` and `x`, or numbers such as `0x1f`. */
export interface PatternFile extends Tagged<"PatternFile"> {
  readonly name: string;
  readonly patterns: readonly string[];
  readonly outputs?: readonly string[];
  /** `patterns` in groups, where the file marks sequences that each begin at a power-up. */
  readonly sequences?: readonly (readonly string[])[];
  /** The ports that the columns stand for, where the file names them. */
  readonly inputNames?: readonly string[];
  readonly outputNames?: readonly string[];
  /** Of a table with a header: its records, which are what a circuit is given. */
  readonly rows?: readonly PatternRecord[];
  /** Of a table: where each record stands. Not enumerable. */
  readonly places?: RecordTable["places"];
  /** The file does not mark where a vector ends and its response begins, so a circuit's ports decide. Not enumerable. */
  readonly undivided?: boolean;
}

export function isPatternFile(value: unknown): value is PatternFile {
  return tagOf(value) === "PatternFile";
}

/** Rows with their columns in the order of `ports`, if `columns` names exactly those; else as they are. */
export function inPortOrder(
  rows: readonly string[],
  columns: readonly string[] | undefined,
  ports: readonly string[],
): readonly string[] {
  if (columns?.length !== ports.length) return rows;
  const index = new Map(columns.map((name, i) => [name, i]));
  const places = ports.map((name) => index.get(name) ?? -1);
  if (places.includes(-1) || places.every((place, i) => place === i)) return rows;
  return rows.map((row) => places.map((place) => row[place]).join(""));
}

/** `0x1` is three bits as well as a number. Such rows are numbers if all begin so, and some cannot be bits. */
export function areHexRows(rows: readonly string[], width: number): boolean {
  if (!rows.every((row) => /^0x[\da-f_]+$/i.test(row))) return false;
  return rows.some((row) => /[2-9a-f]/i.test(row) || plainBits(row).length !== width);
}

/** Rows as `width` bits each, with every unknown spelt `x`. `ports` says whose width that is: `adder has 9 inputs`. */
export function rowsOfWidth(
  rows: readonly string[],
  width: number,
  ports: string,
  noun: string,
  subject?: string,
): string[] {
  const hex = areHexRows(rows, width);
  return rows.map((row, i) => {
    if (!hex && row.length === width && /^[01x]*$/.test(row)) return row;
    const shown = `${noun} ${i + 1} ("${row.length > 40 ? `${row.slice(0, 40)}...` : row}")`;
    const bits = plainBits(row);
    const number = hex || /[^01x]/.test(bits) ? basedBits(row) : undefined;
    if (number === undefined && /[^01x]/.test(bits))
      throw new InputError(`${shown} may hold only 0, 1 and x`, { subject });
    const whole = number === undefined ? bits : (fitted(number, width) ?? number.replace(/^0+/, ""));
    if (whole.length === width) return whole;
    throw new InputError(`${shown} has ${plural(whole.length, "bit")}, and ${ports}`, { subject });
  });
}

/** Checks rows that a user gave against the circuit's inputs, and spells every unknown as `x`. */
export function checkedRows(
  { name, inputs }: Circuit,
  rows: readonly string[],
  subject: string = "patterns",
): string[] {
  return rowsOfWidth(rows, inputs.length, `${name} has ${plural(inputs.length, "input")}`, "pattern", subject);
}

/** The file with its lines divided into vector and response as the circuit's ports require, where it leaves that open. */
export function dividedFor({ inputs, outputs }: Circuit, file: PatternFile): PatternFile {
  const { patterns, outputs: responses, undivided } = file;
  if (!undivided || patterns[0].length === inputs.length) return file;
  const width = patterns[0].length + (responses?.[0].length ?? 0);
  if (width !== inputs.length && width !== inputs.length + outputs.length) return file;
  const lines = patterns.map((pattern, i) => pattern + (responses?.[i] ?? ""));
  return {
    ...file,
    patterns: lines.map((line) => line.slice(0, inputs.length)),
    outputs: width > inputs.length ? lines.map((line) => line.slice(inputs.length)) : undefined,
  };
}
