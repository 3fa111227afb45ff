// What the functions of tables share.
import { isFault } from "../../circuit/fault.js";
import { cellOf, columnsOf, fieldsOf, isRecord } from "../../display/fields.js";
import { describeValue } from "../../display/inline.js";
import { InputError } from "../../support/errors.js";
import { hasFields } from "../../support/tag.js";
import { didYouMean, listed } from "../../support/words.js";
import { itemsOf, spellingsOf } from "../operators.js";
import { textIn } from "./built-in.js";

export type Row = Readonly<Record<string, unknown>>;

/** Results and circuits serve as rows too, by their fields. */
export function rowsIn(table: unknown, user: string): readonly unknown[] {
  const rows = itemsOf(table, user);
  const stray = rows.findIndex((row) => !hasFields(row));
  if (stray < 0) return rows;
  throw new InputError(`${user} needs a list of records, but element ${stray} is ${describeValue(rows[stray])}`, {
    hint: Array.isArray(rows[stray]) ? "flatten makes one list of a list of lists" : undefined,
  });
}

/** Names, given one by one or as lists, each of which must be a column. An empty table has every column. */
export function columnsIn(rows: readonly unknown[], given: readonly unknown[], user: string): string[] {
  const [names, columns] = [given.flat().map((name) => textIn(name, user)), columnsOf(rows)];
  const unknown = names.find((name) => !columns.includes(name));
  if (unknown === undefined || rows.length === 0) return names;
  throw new InputError(`the table has no column ${unknown}`, {
    subject: unknown,
    hint: didYouMean(unknown, columns) ?? `its columns are ${listed(columns, "and", 16)}`,
  });
}

export function pick(row: unknown, columns: readonly string[] = fieldsOf(row)): Row {
  return Object.fromEntries(columns.map((column) => [column, cellOf(row, column)]));
}

/** Gives equal values the same text. A circuit or a result equals only itself here. */
export function keyMaker(): (value: unknown) => string {
  const numbers = new Map<unknown, number>();
  const keyOf = (value: unknown): string => {
    if (isFault(value)) return JSON.stringify(spellingsOf(value).sort()[0]);
    if (typeof value !== "object" || value === null) return JSON.stringify(value);
    if (Array.isArray(value)) return `[${value.map(keyOf).join()}]`;
    if (isRecord(value))
      return `{${fieldsOf(value)
        .sort()
        .map((field) => keyOf([field, value[field]]))
        .join()}}`;
    if (!numbers.has(value)) numbers.set(value, numbers.size);
    return `#${numbers.get(value)}`;
  };
  return keyOf;
}

/** The key of a row by its values in `columns`. */
export function rowKey(columns: readonly string[]): (row: unknown) => string {
  const keyOf = keyMaker();
  return (row) => keyOf(columns.map((column) => cellOf(row, column)));
}
