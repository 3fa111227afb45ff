import { faultText, isFault } from "../circuit/fault.js";
import { cellOf, fieldsOf } from "./fields.js";

/** The value as JSON data: a fault as its text, a circuit or a result as the fields that scripts see. */
export function jsonOf(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value ?? null;
  if (isFault(value)) return faultText(value);
  if (Array.isArray(value)) return value.map(jsonOf);
  return Object.fromEntries(fieldsOf(value).map((field) => [field, jsonOf(cellOf(value, field))]));
}
