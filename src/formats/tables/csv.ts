// A CSV or TSV file with a header, as a list of records.
import type { PatternFile } from "../../circuit/patterns.js";
import { withHidden } from "../../support/tag.js";
import { plural } from "../../support/words.js";
import { readPatterns } from "../patterns/read.js";
import { quoted, type Source } from "../source.js";
import { type CellRow, cellRows, commonest, delimiterOf } from "./cells.js";
import { type Column, columnValues } from "./columns.js";
import { numberIn } from "./numbers.js";

export type TableRow = Readonly<Record<string, unknown>>;

/** A title or a legend may stand above the header. */
const MOST_ROWS_ABOVE = 20;
const SUMMARY = /^(?:(?:grand )?totals?|sum|mean|average):?$/i;
const EMPTY_CELL = { text: "", quoted: false, marked: false };

const textsOf = ({ cells, width }: CellRow): string[] => cells.slice(0, width).map(({ text }) => text.trim());
const isValue = (text: string): boolean =>
  /^(?:[-01x_ ]*|0x[\da-f]+)$/i.test(text) || numberIn(text, ".") !== undefined;
const hasNoName = (row: CellRow): boolean => textsOf(row).every(isValue) && /\d/.test(textsOf(row).join());

/** The first row that is neither much narrower than the table, nor narrower and set off by an empty line. */
function headerIndex(rows: readonly CellRow[]): number {
  const usual = commonest(rows.map(({ width }) => width)).value;
  const top = rows.slice(0, MOST_ROWS_ABOVE);
  const first = top.findIndex(({ width }) => width >= usual);
  const lastAbove = top.findLastIndex(
    ({ width, line }, i) => i < first && (2 * width <= usual || rows[i + 1].line > line + 1),
  );
  return lastAbove + 1;
}

function columnsUnder(source: Source, header: CellRow, rows: readonly CellRow[]): Column[] {
  const names = header.cells.map(({ text }) => text.trim());
  const twice = names.find((name, i) => name !== "" && names.indexOf(name) < i);
  if (twice !== undefined) throw source.error(`the header has ${quoted(twice)} twice`, header.line, { word: twice });
  const sizes = ({ cells }: CellRow): string =>
    `${plural(cells.length, "value")}, and the header on line ${header.line} has ${plural(header.width, "name")}`;
  const long = rows.find(({ width }) => width > names.length);
  if (long)
    throw source.error(`this row has ${sizes(long)}`, long.line, {
      hint: "a value that holds the separator goes in double quotes",
    });
  const short = rows.find(({ cells }) => cells.length < header.width);
  if (short) source.warn(`a row has ${sizes(short)}; the rest are read as none`, short.line);
  // Some programs quote every cell. Others quote text and not numbers, and so tell them apart.
  const quotesTell = !header.cells.every((cell) => cell.quoted || cell.text === "");
  return names.flatMap((name, i) => {
    const cells = rows.map((row) => row.cells[i] ?? EMPTY_CELL);
    if (name === "" && cells.every(({ text }) => text === "")) return [];
    const filled = cells.filter(({ text }) => text !== "");
    const isText =
      filled.some(({ marked }) => marked) ||
      (quotesTell && filled.every((cell) => cell.quoted && !cell.text.includes(",")));
    return { name: name || `column_${i + 1}`, texts: cells.map(({ text }) => text), isText };
  });
}

/** A file of bits with no header is patterns. The rows know their lines, for errors in their use as patterns. */
export function readCsv(source: Source): TableRow[] | PatternFile {
  let delimiter = delimiterOf(source);
  let all = [...cellRows(source, delimiter)];
  if (all.length === 0) throw source.error(`${source.file} holds no table`, 1);
  // One column of decimal commas looks like two columns under a title.
  if (
    delimiter === "," &&
    all[0].cells.length === 1 &&
    all.slice(1).every((row) => /^-?\d+(?:,\d+)?$/.test(textsOf(row).join())) &&
    all.some((row) => /[2-9]/.test(textsOf(row)[1] ?? ""))
  )
    all = [...cellRows(source, (delimiter = ";"))];
  const broken = all.find((row) => row.broken);
  if (broken) throw source.error("a quote in this row is never closed", broken.line, { word: '"' });
  const at = headerIndex(all);
  const header = all[at];
  if (hasNoName(header) || /^[-01x,\s]*$/i.test(source.text)) {
    if (all.slice(at).every((row) => textsOf(row).every((text) => /^(?:[-01x_ ]*|0x[\da-f]+)$/i.test(text))))
      return readPatterns(source);
    throw source.error("a table needs a header, and this row holds only values", header.line, {
      hint: "add a first line that names the columns",
    });
  }
  source.warnOfCodePage();
  if (at > 0) source.warn(`what stands above the header is left out, as a title`, all[0].line);
  const heading = textsOf(header).join("\n");
  const rows = all
    .slice(at + 1)
    .filter((row) => header.width === 1 || row.width !== header.width || textsOf(row).join("\n") !== heading);
  const [columns, lines] = [columnsUnder(source, header, rows), rows.map(({ line }) => line)];
  const last = rows.at(-1);
  if (last && rows.length > 2 && SUMMARY.test(last.cells[0].text))
    source.warn(`the last row, ${quoted(last.cells[0].text)}, is read as one more record`, last.line);
  const values = columnValues(source, columns, lines, delimiter);
  const records = rows.map((_, row) => Object.fromEntries(columns.map(({ name }, i) => [name, values[i][row]])));
  return withHidden(records, { places: { file: source.file, lines } });
}
