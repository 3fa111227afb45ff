// Patterns under a header that names the ports: CSV as spreadsheets save it, or columns as people type them.
import { plainBits } from "../../circuit/bus-values.js";
import type { PatternFile } from "../../circuit/patterns.js";
import { tagged, withHidden } from "../../support/tag.js";
import { plural } from "../../support/words.js";
import { quoted, type Source, stemOf, wordsOf } from "../source.js";

/** A title or a legend may stand above the header. */
const MOST_LINES_ABOVE = 20;
const NAME = /^(?:#|\\?[\p{L}_$][^\s"':]*(?: ?\[\d+:\d+\])?|[\p{L}_$][\p{L}\d_. ()-]*)$/u;
const VALUE = /^(?:[-+\d][\d_. ]*|[-01xzu?_ ]+|0[box][\da-fxz_ ]+|\d*'s?[bohd]\w+|true|false)$/i;

interface Line {
  readonly text: string;
  readonly line: number;
}

const isSpreadsheet = ({ file }: Source): boolean => /\.[ct]sv$/i.test(file);

function* tableLines(source: Source): Generator<Line> {
  let line = 0;
  for (const text of source.rawLines()) {
    line++;
    // In a spreadsheet, # may head the column that numbers the rows.
    const isHeading = isSpreadsheet(source) && /^\s*#[,;\t]/.test(text);
    const isComment = !isHeading && /^\s*(?:[*#]|\/\/|"?sep=.{1,2}$)/.test(text);
    // Empty rows, and the rule under a typed header.
    const isEmpty = /^[\s,;"|]*$/.test(text) || /^[\s|+:]*[-=]{3}[-=\s|+:]*$/.test(text);
    if (!isComment && !isEmpty) yield { text, line };
  }
}

/** A delimiter of `""` stands for blanks and bars. An apostrophe in front is how a spreadsheet marks text. */
function cellsOf(text: string, delimiter: string): string[] {
  if (delimiter === "")
    return wordsOf(
      text
        .replace(/\s(?:#|\/\/).*/, "")
        .replace(/\|/g, " ")
        .replace(/ (?=\[\d)/g, ""),
    );
  const cells: string[] = [];
  const cell = new RegExp(` *=?"((?:[^"]|"")*)" *(?:${delimiter}|$)|([^${delimiter}]*)(?:${delimiter}|$)`, "y");
  while (cell.lastIndex < text.length) {
    const [, inQuotes, bare] = cell.exec(text) as RegExpExecArray;
    cells.push((inQuotes?.replaceAll('""', '"') ?? bare).trim().replace(/^'(?![bohd])/i, ""));
  }
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

const delimiterOf = (text: string): string =>
  [";", ",", "\t"].find((mark) => cellsOf(text, mark).filter(Boolean).length > 1) ?? "";

/** The last line of names above the first line of values. Numbers are names too, where `cycle` or `pattern` leads them. */
function headerOf(source: Source): (Line & { delimiter: string }) | undefined {
  let header: (Line & { delimiter: string }) | undefined;
  let count = 0;
  for (const { text, line } of tableLines(source)) {
    const delimiter = text.includes("|") ? "" : delimiterOf(text);
    const cells = cellsOf(delimiter === "" ? text.replace(/^"|[";,]+\s*$/g, "") : text, delimiter).filter(Boolean);
    const values = cells.filter((cell) => VALUE.test(cell)).length;
    if (
      header &&
      values > 0 &&
      cells.some((cell) => /^[-\d]/.test(cell) || /^(?:true|false|x+)$/i.test(cell)) &&
      !/^(?:cycle|pattern)$/.test(cells[0])
    )
      if (2 * values >= cells.length) return header;
    if (values === cells.length || /^\s*(?:test\s+)?\d+\s*:|\s\/[01]\s*$/.test(text) || ++count > MOST_LINES_ABOVE)
      return undefined;
    const isHeader = /^(?:cycle|pattern)$/.test(cells[0]) || cells.every((cell) => NAME.test(cell));
    if (isHeader) header = { text, line, delimiter };
    else if (header && cells.length === cellsOf(header.text, header.delimiter).length) return header;
  }
  return isSpreadsheet(source) ? header : undefined;
}

/** A number where nothing is lost by that; `0011` stays text, since it may be bits. Spreadsheets add `.0` and separators. */
function valueOf(cell: string): string | number | null {
  if (cell === "") return null;
  const text = cell
    .replace(/^\u2212/, "-")
    .replace(/^([-+]?\d+)[.,]0{1,2}$/, "$1")
    .replace(/^\+(?=\d)/, "");
  const isNumber = /^-?(?:0|[1-9]\d{0,14})$/.test(text) && !/^-?[01]{2,}$/.test(text);
  return isNumber ? Number(text) : text;
}

/** Nothing if the file has no header. */
export function readPatternTable(source: Source): PatternFile | undefined {
  const header = headerOf(source);
  if (!header) return undefined;
  const { delimiter } = header;
  const names = cellsOf(header.text, delimiter).map((name) => (name === "#" ? "pattern" : name));
  const twice = names.find((name, i) => name !== "" && names.indexOf(name) < i);
  if (twice !== undefined) throw source.error(`the header has ${quoted(twice)} twice`, header.line, { word: twice });
  const sides = header.text.split("|").filter((side) => side.trim() !== "");
  const firstOutput = sides.length === 2 && names.length > 2 ? cellsOf(sides[0], "").length : names.length;
  const [lines, patterns, outputs]: [number[], string[], string[]] = [[], [], []];
  const rows: Record<string, string | number | null>[] = [];
  for (const { text, line } of tableLines(source)) {
    if (line <= header.line || text === header.text) continue;
    if (/^\s*end\s*$/i.test(text)) break;
    let cells = cellsOf(text, delimiter);
    // Under `a b cin`, a row may be typed as `001`.
    if (delimiter === "" && cells.length < names.length && plainBits(cells.join("")).length === names.length)
      cells = [...plainBits(cells.join(""))];
    if (cells.length > names.length || (delimiter === "" && cells.length < names.length))
      throw source.error(
        `this row has ${plural(cells.length, "value")}, and the header on line ${header.line} has ${plural(names.length, "name")}`,
        line,
      );
    rows.push(Object.fromEntries(names.flatMap((name, i) => (name === "" ? [] : [[name, valueOf(cells[i] ?? "")]]))));
    const joined = (part: string[]): string =>
      part.every((cell) => /^[01x]+$/.test(plainBits(cell))) && !part.some((cell) => /^0x./.test(cell))
        ? plainBits(part.join(""))
        : part.join(" ");
    patterns.push(joined(cells.slice(0, firstOutput).filter((_, i) => !/^(?:cycle|pattern|)$/.test(names[i]))));
    outputs.push(joined(cells.slice(firstOutput)));
    lines.push(line);
  }
  if (rows.length === 0) source.remarks.warn("the file holds no patterns");
  const fields = { name: stemOf(source.file), patterns, ...(firstOutput < names.length && { outputs }), rows };
  return tagged("PatternFile", withHidden(fields, { places: { file: source.file, lines } }));
}
