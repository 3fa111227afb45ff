import { NEEDS_APOSTROPHE } from "../formats/tables/cells.js";
import { passesForValues } from "../formats/tables/columns.js";
import { cellOf, columnsOf } from "./fields.js";
import { cellText } from "./grid.js";
import type { Table } from "./view.js";

/** A spreadsheet runs text that starts like a formula, unless an apostrophe comes first. */
function field(value: unknown, quoted: boolean = false): string {
  if (typeof value === "number") return String(value);
  const text = cellText(value).replace(NEEDS_APOSTROPHE, "'$&");
  return /[",;\t\r\n]|^\s|\s$/.test(text) || (quoted && text !== "") ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Quotes keep a column of texts such as 10 and 11 from being loaded as numbers. */
function columnFields(name: string, values: readonly unknown[]): string[] {
  const isText = values.every((value) => typeof value !== "number" && typeof value !== "boolean");
  const quoted =
    isText &&
    passesForValues(
      name,
      values.map((value) => cellText(value)),
    );
  return values.map((value) => field(value, quoted));
}

/** Every row and every column, with a header. */
export function csvOf({ rows, columns: shown }: Table): string {
  const names = rows.length > 0 ? [...new Set([...(shown ?? []), ...columnsOf(rows)])] : (shown ?? []);
  const columns = names.map((name) =>
    columnFields(
      name,
      rows.map((row) => cellOf(row, name)),
    ),
  );
  const lines = rows.map((_, row) => columns.map((fields) => fields[row]).join(",") || '""');
  return [names.map((name) => field(name, name.startsWith("#"))).join(",")].concat(lines, "").join("\n");
}
