// The cells of a CSV file (RFC 4180), with the liberties that spreadsheets and people take.
import type { Source } from "../source.js";

export interface Cell {
  readonly text: string;
  readonly quoted: boolean;
  /** Written `'0011` or `="0011"`, which is how spreadsheets keep text from becoming a number or a formula. */
  readonly marked: boolean;
}

export interface CellRow {
  readonly cells: readonly Cell[];
  /** Without the empty cells at its end. */
  readonly width: number;
  readonly line: number;
  /** A quote in it is never closed. */
  readonly broken: boolean;
}

/** Text that needs an apostrophe in front: what a spreadsheet would run, and what would lose one of its own. */
export const NEEDS_APOSTROPHE = /^(?:'*(?:\s*[=+\-@]|[\t\r])|'+\d)/;
const DELIMITERS = ["\t", ";", ",", "|"];
const SAMPLED_ROWS = 100;
const COMMENT = /^(?:#(?![,;\t])|\/\/|\* |"?sep=.{1,2}$)/;

function cellOf(text: string, quoted: boolean, isFormula: boolean): Cell {
  const escaped = text.startsWith("'") && (NEEDS_APOSTROPHE.test(text.slice(1)) || /^'\d/.test(text));
  return { text: escaped ? text.slice(1) : text, quoted, marked: escaped || isFormula };
}

/** Where the quoted text that starts at `start` has its closing quote, or -1. */
function closingQuote(text: string, start: number): number {
  let at = text.indexOf('"', start);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/** The rows that hold something, from the first that is no comment. A quoted cell may span lines. */
export function* cellRows(source: Source, delimiter: string): Generator<CellRow> {
  const { text } = source;
  const [opening, bare] = [/ *(=?)"/y, new RegExp(`[^${delimiter}\\n]*`, "y")];
  const match = (pattern: RegExp, at: number): RegExpExecArray | null => {
    pattern.lastIndex = at;
    return pattern.exec(text);
  };
  const restOfCell = (at: number): string => match(bare, at)?.[0] ?? "";
  let at = 0;
  for (const line of source.rawLines()) {
    if (line.trim() !== "" && !COMMENT.test(line)) break;
    at += line.length + 1;
  }
  while (at < text.length) {
    const [line, cells]: [number, Cell[]] = [source.lineAt(at), []];
    let broken = false;
    do {
      const open = match(opening, at);
      const close = open ? closingQuote(text, at + open[0].length) : -1;
      if (open && close >= 0 && restOfCell(close + 1).trim() === "") {
        cells.push(cellOf(text.slice(at + open[0].length, close).replaceAll('""', '"'), true, open[1] === "="));
        at = close + 1;
      } else {
        broken ||= open !== null && (close < 0 || text.slice(at, close).includes("\n"));
        cells.push(cellOf(restOfCell(at).trim(), false, false));
      }
      at += restOfCell(at).length;
    } while (text[at++] === delimiter);
    const width = cells.findLastIndex((cell) => cell.text !== "") + 1;
    // A lone "" is the empty cell of a table with one column.
    if (width > 0 || (cells.length === 1 && cells[0].quoted)) yield { cells, width, line, broken };
  }
}

/** The value that occurs most often, and how often; the greater of two that tie. */
export function commonest(values: readonly number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [[value, count] = [0, 0]] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]);
  return { value, count };
}

/** The one that a `sep=` line names, or else the one that cuts most rows into the same number of cells. */
export function delimiterOf(source: Source): string {
  const [, declared] = /^"?sep=([,;|\t])/.exec(source.text) ?? [];
  if (declared) return declared;
  const scores = DELIMITERS.map((delimiter) => {
    const rows: CellRow[] = [];
    for (const row of cellRows(source, delimiter)) if (rows.push(row) === SAMPLED_ROWS) break;
    const lengths = rows.map(({ cells }) => cells.length);
    // It stands only inside cells that another delimiter's quotes enclose.
    if (lengths[0] === 1 && rows.some(({ broken }) => broken)) return 0;
    const { count } = commonest(lengths.filter((length) => length > 1));
    return 2 * count >= lengths.length || delimiter === "," ? count : 0;
  });
  const best = Math.max(...scores);
  return best === 0 ? "," : DELIMITERS[scores.indexOf(best)];
}
