import { cellOf, columnsOf } from "./fields.js";
import { cellText } from "./grid.js";
import type { Table } from "./view.js";

/** A spreadsheet runs text that starts like a formula, unless an apostrophe comes first. */
function field(value: unknown): string {
  if (typeof value === "number") return String(value);
  const text = cellText(value).replace(/^(?=\s*[=+\-@]|[\t\r])/, "'");
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Every row and every column, with a header. */
export function csvOf({ rows, columns: shown }: Table): string {
  const columns = rows.length > 0 ? [...new Set([...(shown ?? []), ...columnsOf(rows)])] : (shown ?? []);
  const lines = rows.map((row) => columns.map((column) => field(cellOf(row, column))).join(","));
  return [columns.map(field).join(",")].concat(lines, "").join("\n");
}
