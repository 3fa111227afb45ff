import { busBits, busesOf, busValue } from "../../circuit/buses.js";
import type { PatternFile } from "../../circuit/patterns.js";
import { listed, plural } from "../../support/words.js";
import type { Table, View } from "../view.js";
import { bitsHeading, type Field, MOST_SINGLE_BITS, tableOver } from "./port-table.js";
import { shownValue } from "./traces.js";

/** A column for each port where the file names them; else, or for many single bits that are to be read, one for all. */
function fieldsOf(
  side: string,
  rows: readonly string[] | undefined,
  names: readonly string[] | undefined,
  shown: boolean,
): Field[] {
  if (!rows) return [];
  if (!names || names.length !== rows[0]?.length) return [{ name: side, valueAt: (row) => rows[row] }];
  const buses = busesOf(names);
  if (shown && buses.length === names.length && names.length > MOST_SINGLE_BITS)
    return [{ name: bitsHeading(names), valueAt: (row) => rows[row] }];
  return buses.map((bus) => ({
    name: bus.name,
    valueAt: (row) => (shown ? shownValue : busValue)(busBits(bus, rows[row])),
  }));
}

function tableOf({ patterns, outputs, inputNames, outputNames }: PatternFile, shown: boolean): Table {
  const number: Field = { name: "pattern", valueAt: (row) => row + 1 };
  const inputs = fieldsOf("input", patterns, inputNames, shown);
  const fields = [number, ...inputs, ...fieldsOf("output", outputs, outputNames, shown)];
  return tableOver(fields, patterns.length, (row) => row);
}

function summary({ name, patterns, outputs, rows, sequences }: PatternFile): string {
  const count = `${name}: ${plural(patterns.length, "pattern")}`;
  if (rows) return `${count}${rows.length > 0 ? ` with the columns ${listed(Object.keys(rows[0]))}` : ""}.`;
  const areNumbers = patterns.some((row) => /[^01x]/.test(row));
  const size = areNumbers ? " as numbers" : ` of ${plural(patterns[0]?.length ?? 0, "bit")}`;
  return `${count}${size}${sequences ? ` in ${plural(sequences.length, "sequence")}` : ""}${outputs ? ", with responses" : ""}.`;
}

export const patternFileView: View<PatternFile> = {
  tag: "PatternFile",
  summary,
  tables: (file) => [file.rows ? { rows: file.rows } : { ...tableOf(file, true), whole: tableOf(file, false) }],
};
