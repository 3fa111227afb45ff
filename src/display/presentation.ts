import { tagOf } from "../support/tag.js";
import { columnsOf, isRecord } from "./fields.js";
import type { Table, View } from "./view.js";
import { VIEWS } from "./views.js";

export function viewOf(value: unknown): View<unknown> | undefined {
  const tag = tagOf(value);
  return tag === undefined ? undefined : (VIEWS.find((view) => view.tag === tag) as View<unknown> | undefined);
}

/** A list of records, which is displayed as a table. */
export function isRows(value: unknown): value is readonly Record<string, unknown>[] {
  return Array.isArray(value) && value.length > 0 && value.every(isRecord) && columnsOf(value.slice(0, 1)).length > 0;
}

/** The tables that a value is displayed with; empty ones too, since they can be saved. */
export function tablesOf(value: unknown): readonly Table[] {
  return isRows(value) ? [{ rows: value }] : (viewOf(value)?.tables?.(value) ?? []);
}
