import { plural } from "../support/words.js";
import { type Grid, gridOf } from "./grid.js";
import { inlineText, printable, shortText } from "./inline.js";
import { isRows, tablesOf, viewOf } from "./presentation.js";

/** A result shows the head of its tables; the whole is in its fields. */
const ROWS_UNDER_A_SUMMARY = 10;
const ROWS_OF_A_GLANCE = 40;
const WIDEST_CELL = 60;
const LONGEST_GLANCE = 4000;

function gridText({ title, columns, cells, remark }: Grid): string {
  const widths = columns.map(({ name }, i) => cells.reduce((most, row) => Math.max(most, row[i].length), name.length));
  const line = (row: readonly string[]): string =>
    row
      .map((cell, i) => (columns[i].numeric ? cell.padStart(widths[i]) : cell.padEnd(widths[i])))
      .join("  ")
      .trimEnd();
  const lines = [columns.map(({ name }) => name), widths.map((width) => "-".repeat(width))]
    .concat(cells as string[][])
    .map(line);
  return [title, lines.join("\n"), remark].filter(Boolean).join("\n");
}

/** The value in words, without its tables. */
export function summaryOf(value: unknown): string {
  const summary =
    viewOf(value)?.summary(value) ??
    (isRows(value) ? `${plural(value.length, "row")}: ${shortText(value[0])}, …` : shortText(value));
  return summary.split("\n").map(printable).join("\n");
}

/** `whole` is for `print`, which leaves no row and no element out; a cell's or the prompt's value is a glance. */
export function textOf(value: unknown, { whole = false }: { readonly whole?: boolean } = {}): string {
  if (isRows(value))
    return gridText(
      gridOf({ rows: value }, whole ? Infinity : ROWS_OF_A_GLANCE, whole ? 2 * WIDEST_CELL : WIDEST_CELL),
    );
  if (!viewOf(value)) return whole || typeof value === "string" ? inlineText(value) : shortText(value, LONGEST_GLANCE);
  const tables = tablesOf(value).filter(({ rows }) => rows.length > 0);
  // A table only a little too long is shown whole.
  const grids = tables.map((table) =>
    gridOf(table, table.rows.length <= 2 * ROWS_UNDER_A_SUMMARY ? Infinity : ROWS_UNDER_A_SUMMARY, WIDEST_CELL),
  );
  return [summaryOf(value), ...grids.map(gridText)].join("\n\n");
}

/** What `print` writes, without the last line break: values share a line, and a table starts one of its own. */
export function printedText(values: readonly unknown[]): string {
  const texts = values.map((value) => textOf(value, { whole: true }));
  const gapBefore = (i: number): string =>
    i === 0 ? "" : isRows(values[i]) || texts[i - 1].includes("\n") ? "\n" : " ";
  return texts.map((text, i) => gapBefore(i) + text).join("");
}
