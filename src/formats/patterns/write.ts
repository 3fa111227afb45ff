import type { PatternFile } from "../../circuit/patterns.js";
import { nameEscaper } from "../names.js";

export type PatternRows = Omit<PatternFile, typeof Symbol.toStringTag | "name">;

const portName = nameEscaper(/\s/);

/** A comment stands before each sequence. */
function lines({ patterns, sequences }: PatternRows, comment: string, row: (index: number) => string): string {
  const marks = new Map<number, string>();
  let start = 0;
  sequences?.forEach((sequence, i) => {
    marks.set(start, `${marks.get(start) ?? ""}${comment} sequence ${i + 1}\n`);
    start += sequence.length;
  });
  return patterns.map((_, i) => `${marks.get(i) ?? ""}${row(i)}\n`).join("") + (marks.get(patterns.length) ?? "");
}

/** One vector a line, and with `responses` its outputs after a blank. */
export function writeRows(rows: PatternRows, responses?: readonly string[]): string {
  // Only a number can mark the place of a vector of no bits.
  const vector = (i: number): string => rows.patterns[i] || `${i + 1}:`;
  return lines(rows, "#", (i) => (responses ? `${vector(i)} ${responses[i]}` : vector(i)));
}

/** The numbered form of HOPE and Atalanta, with the ports' names and the responses where they are known. */
export function writeTest(rows: PatternRows): string {
  const { patterns, outputs, inputNames, outputNames } = rows;
  const heading = (ports: string, names?: readonly string[]): string =>
    names?.length ? `* Primary ${ports}: ${names.map(portName).join(" ")}\n` : "";
  const width = String(patterns.length).length;
  const row = (i: number): string =>
    `${String(i + 1).padStart(width)}: ${patterns[i]}${outputs && patterns[i] ? ` ${outputs[i]}` : ""}`;
  return heading("inputs", inputNames) + heading("outputs", outputs && outputNames) + lines(rows, "*", row);
}
