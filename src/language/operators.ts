import { type Fault, faultText, isFault, type RandomFault } from "../circuit/fault.js";
import { fieldsOf, isRecord } from "../display/fields.js";
import { describeValue, inlineText } from "../display/inline.js";
import { InputError } from "../support/errors.js";
import { checkLimit } from "../support/limits.js";
import { tagOf } from "../support/tag.js";
import { plural } from "../support/words.js";
import type { BinaryOperator } from "./tree.js";

/** Both ways to write it, where a bridge treats its two nets alike. */
export function spellingsOf(fault: Fault | RandomFault): string[] {
  const isMutual = fault.kind === "bridge" && fault.mode !== "over";
  return [fault, ...(isMutual ? [{ ...fault, net: fault.other, other: fault.net }] : [])].map(faultText);
}

/** By value. A fault also equals its printed text. */
function equal(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (isFault(a)) return spellingsOf(a).some((text) => text === (isFault(b) ? faultText(b) : b));
  if (isFault(b)) return equal(b, a);
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return (a ?? null) === (b ?? null);
  if (tagOf(a) !== tagOf(b) || Array.isArray(a) !== Array.isArray(b)) return false;
  if (Array.isArray(a) || ArrayBuffer.isView(a)) {
    const [left, right] = [a as unknown[], b as unknown[]];
    return left.length === right.length && left.every((item, i) => equal(item, right[i]));
  }
  const [left, right] = [a, b].map(
    (record) => new Map(Object.entries(record).filter(([, value]) => value !== undefined)),
  );
  return left.size === right.size && [...left].every(([key, value]) => right.has(key) && equal(value, right.get(key)));
}

/** Negative, zero or positive. Numbers go with numbers and text with text. */
export function order(a: unknown, b: unknown): number {
  const [left, right] = [a, b].map((value) => (isFault(value) ? faultText(value) : value));
  if (typeof left === "number" && typeof right === "number") return left - right;
  if (typeof left === "string" && typeof right === "string") return left < right ? -1 : left > right ? 1 : 0;
  throw new InputError(`cannot tell which is greater, ${describeValue(a)} or ${describeValue(b)}`);
}

export function truthOf(value: unknown, user: string): boolean {
  if (typeof value === "boolean") return value;
  throw new InputError(`${user} needs true or false, but this is ${describeValue(value)}`);
}

export function numberOf(value: unknown, user: string): number {
  if (typeof value === "number") return value;
  throw new InputError(`${user} needs a number, but got ${describeValue(value)}`);
}

export function itemsOf(value: unknown, user: string): readonly unknown[] {
  if (Array.isArray(value)) return value;
  const lists = fieldsOf(value).filter((field) => field === "faults" || field === "candidates");
  throw new InputError(`${user} needs a list, but got ${describeValue(value)}`, {
    hint: lists.length > 0 ? `its .${lists[0]} is a list` : undefined,
  });
}

function arithmetic(symbol: string, compute: (a: number, b: number) => number): (a: unknown, b: unknown) => number {
  return (a, b) => {
    const result = compute(numberOf(a, symbol), numberOf(b, symbol));
    if (Number.isFinite(result)) return result + 0;
    throw new InputError(b === 0 ? "division by zero" : "this number is too large");
  };
}

const addNumbers = arithmetic("+", (a, b) => a + b);

function add(a: unknown, b: unknown): unknown {
  if (Array.isArray(a) && Array.isArray(b)) {
    checkLimit("listLength", a.length + b.length);
    return a.concat(b);
  }
  if (isRecord(a) && isRecord(b)) return { ...a, ...b };
  if (typeof a === "number" && typeof b === "number") return addNumbers(a, b);
  if (typeof a !== "string" && typeof b !== "string")
    throw new InputError(`cannot add ${describeValue(b)} to ${describeValue(a)}`);
  const [left, right] = [inlineText(a), inlineText(b)];
  checkLimit("textLength", left.length + right.length);
  return left + right;
}

function range(from: unknown, to: unknown): number[] {
  const [first, last] = [numberOf(from, ".."), numberOf(to, "..")];
  if (!Number.isInteger(first) || !Number.isInteger(last)) throw new InputError("a range runs between whole numbers");
  checkLimit("listLength", last - first + 1);
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);
}

function contains(item: unknown, whole: unknown): boolean {
  if (typeof whole === "string" && typeof item === "string") return whole.includes(item);
  if (isFault(whole) && typeof item === "string") return faultText(whole).includes(item);
  return itemsOf(whole, "in").some((other) => equal(item, other));
}

/** `none` is neither less nor greater than anything, so `where first < 10` passes over the rows that have none. */
function comparison(holds: (sign: number) => boolean): (a: unknown, b: unknown) => boolean {
  return (a, b) => a !== null && b !== null && holds(order(a, b));
}

export const OPERATORS: Readonly<Record<BinaryOperator, (a: unknown, b: unknown) => unknown>> = {
  "+": add,
  "-": arithmetic("-", (a, b) => a - b),
  "*": arithmetic("*", (a, b) => a * b),
  "/": arithmetic("/", (a, b) => a / b),
  "%": arithmetic("%", (a, b) => a - b * Math.floor(a / b)),
  "..": range,
  "==": equal,
  "!=": (a, b) => !equal(a, b),
  "<": comparison((sign) => sign < 0),
  "<=": comparison((sign) => sign <= 0),
  ">": comparison((sign) => sign > 0),
  ">=": comparison((sign) => sign >= 0),
  in: contains,
  "not in": (a, b) => !contains(a, b),
};

/** `whole[index]`. A negative index counts from the end, and a list of indices picks several. */
export function elementOf(whole: unknown, index: unknown): unknown {
  const items = typeof whole === "string" ? whole : itemsOf(whole, "[ ]");
  if (Array.isArray(index)) {
    const picked = index.map((one) => elementOf(whole, one));
    return typeof whole === "string" ? picked.join("") : picked;
  }
  const at = numberOf(index, "[ ]");
  if (Number.isInteger(at) && at >= -items.length && at < items.length) return items.at(at) ?? null;
  const size =
    typeof whole === "string"
      ? `text of ${plural(items.length, "character")}`
      : `a list of ${plural(items.length, "element")}`;
  throw new InputError(`${size} has none at ${at}`, {
    hint: items.length > 0 ? `they are numbered 0 to ${items.length - 1}` : undefined,
  });
}
