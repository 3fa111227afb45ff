import { alarmNames } from "../circuit/alarms.js";
import { isCircuit } from "../circuit/circuit.js";
import { faultText, isFault } from "../circuit/fault.js";
import { InputError } from "../support/errors.js";
import { hasFields, isUntagged, tagOf, tagWords } from "../support/tag.js";
import { didYouMean, listed } from "../support/words.js";

const CIRCUIT_FIELDS = [
  "name",
  "inputs",
  "outputs",
  "flipflops",
  "macros",
  "depth",
  "faults",
  "states",
  "codes",
  "scheme",
  "encoding",
  "tradeoff",
  "resets",
  "alarms",
  "added",
  "changes",
  "proved",
  "kept",
  "notes",
] as const;

/** A plain record: no list, fault, circuit or result. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return isUntagged(value) && !isFault(value);
}

/** Does not read a lazy field, which may be dear to compute. */
export function hasField(value: unknown, name: string): boolean {
  if (!hasFields(value) || (isCircuit(value) && !CIRCUIT_FIELDS.some((field) => field === name))) return false;
  if (isCircuit(value) && name === "alarms") return true;
  const field = Object.getOwnPropertyDescriptor(value, name);
  return field?.enumerable === true && (field.get !== undefined || field.value !== undefined);
}

/** An object lists keys that are whole numbers first, however it was written. Such columns belong after the named ones. */
function keysOf(record: object): string[] {
  const keys = Object.keys(record);
  const firstNamed = keys.findIndex((key) => !/^(?:0|[1-9]\d*)$/.test(key));
  return firstNamed <= 0 ? keys : [...keys.slice(firstNamed), ...keys.slice(0, firstNamed)];
}

/** The fields that scripts see. */
export function fieldsOf(value: unknown): string[] {
  return (isCircuit(value) ? CIRCUIT_FIELDS : hasFields(value) ? keysOf(value) : []).filter((name) =>
    hasField(value, name),
  );
}

/** What kind of value this is: "a circuit", "a fault simulation". */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return "none";
  if (typeof value === "string") return "text";
  if (Array.isArray(value)) return "a list";
  if (isFault(value)) return "a fault";
  if (typeof value === "boolean") return "a truth value";
  const kind = typeof value === "object" ? tagWords(tagOf(value) ?? "record") : typeof value;
  return `${/^[aeiou]/.test(kind) ? "an" : "a"} ${kind}`;
}

export function fieldOf(value: unknown, name: string): unknown {
  if (isCircuit(value) && name === "alarms") return alarmNames(value);
  if (hasField(value, name)) return (value as Record<string, unknown>)[name] ?? null;
  const fields = fieldsOf(value);
  const owner = isCircuit(value) ? value.name : isFault(value) ? faultText(value) : kindOf(value);
  const hint =
    didYouMean(name, fields) ?? (fields.length > 0 ? `its fields are ${listed(fields, "and", 16)}` : undefined);
  throw new InputError(`${owner} has no field ${name}`, { subject: name, hint });
}

/** Every field that some row has, in the order of first appearance. */
export function columnsOf(rows: readonly unknown[]): string[] {
  const columns = new Set<string>();
  for (const row of rows) for (const field of fieldsOf(row)) columns.add(field);
  return [...columns];
}

/** A row's value in a column, or none. */
export function cellOf(row: unknown, column: string): unknown {
  return hasField(row, column) ? fieldOf(row, column) : null;
}
