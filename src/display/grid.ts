import { grouped, plural } from "../support/words.js";
import { cellOf, columnsOf } from "./fields.js";
import { inlineText, printable, shortText } from "./inline.js";
import type { Table } from "./view.js";

/** A table as cells of text, ready for a terminal or a page. */
export interface Grid {
  readonly title?: string;
  readonly columns: readonly { readonly name: string; readonly numeric: boolean }[];
  readonly cells: readonly (readonly string[])[];
  /** Says how many rows are left out, if any are. */
  readonly remark?: string;
}

const isWord = (value: unknown): boolean => typeof value === "string" && /^\S+$/.test(value);

/** A sequence of patterns, or a list of names, reads best as `01 10 00`. */
export function cellText(value: unknown, most: number = Infinity): string {
  if (value === null) return "";
  if (typeof value === "number" && Math.abs(value) >= 0.01) return String(Number(value.toFixed(3)));
  if (Array.isArray(value) && value.every(isWord)) {
    const text = value.join(" ");
    return text.length <= most ? text : `${text.slice(0, most - 1)}… (${grouped(value.length)})`;
  }
  if (typeof value === "string") return value.length <= most ? value : `${value.slice(0, most - 1)}…`;
  return most === Infinity ? inlineText(value) : shortText(value, most);
}

export function gridOf(table: Table, mostRows: number, widestCell: number): Grid {
  const rows = table.rows.slice(0, mostRows);
  const columns = (table.columns ?? columnsOf(rows)).map((name) => {
    const values = rows.map((row) => cellOf(row, name));
    const numeric =
      values.some((value) => typeof value === "number") &&
      values.every((value) => typeof value === "number" || value === null);
    // Only faults are never cut: they must stay fit to be pasted into inject.
    const texts = values.map((value) =>
      printable(cellText(value, /^faults?$/.test(name) ? 20 * widestCell : widestCell)),
    );
    return { name: printable(name), numeric, texts: numeric ? alignDecimals(texts) : texts };
  });
  const hidden = table.rows.length - rows.length;
  return {
    title: table.title,
    columns,
    cells: rows.map((_, row) => columns.map(({ texts }) => texts[row])),
    remark: hidden > 0 ? `… and ${plural(hidden, "more row")}` : undefined,
  };
}

function alignDecimals(texts: readonly string[]): readonly string[] {
  const decimals = texts.reduce((most, text) => Math.max(most, /\.(\d*)$/.exec(text)?.[1].length ?? 0), 0);
  return decimals === 0 || decimals > 3
    ? texts
    : texts.map((text) => (/^-?[\d.]+$/.test(text) ? Number(text).toFixed(decimals) : text));
}
