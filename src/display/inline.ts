import { type Circuit, isCircuit } from "../circuit/circuit.js";
import { faultText, isFault } from "../circuit/fault.js";
import { checkLimit, LIMITS } from "../support/limits.js";
import { plural } from "../support/words.js";
import { cellOf, fieldsOf, isRecord, kindOf } from "./fields.js";

/** Twelve digits hide the noise of binary fractions: 0.1 + 0.2 prints as 0.3. */
function numberText(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(12)));
}

/** The value as a script would write it, piece by piece, so that a reader can stop early. */
function* pieces(value: unknown): Generator<string> {
  if (typeof value === "string") yield JSON.stringify(value);
  else if (typeof value === "number") yield numberText(value);
  else if (value === null || value === undefined) yield "none";
  else if (typeof value !== "object") yield typeof value === "function" ? "<function>" : String(value);
  else if (isFault(value)) yield faultText(value);
  else if (Array.isArray(value)) {
    yield "[";
    for (let i = 0; i < value.length; i++) {
      if (i > 0) yield ", ";
      yield* pieces(value[i]);
    }
    yield "]";
  } else if (isRecord(value)) {
    const fields = fieldsOf(value);
    for (const [i, field] of fields.entries()) {
      yield `${i === 0 ? "{" : ","} ${/^[A-Za-z_]\w*$/.test(field) ? field : JSON.stringify(field)}: `;
      yield* pieces(cellOf(value, field));
    }
    yield fields.length === 0 ? "{}" : " }";
  } else yield isCircuit(value) ? `<circuit ${value.name}>` : `<${kindOf(value).replace(/^an? /, "")}>`;
}

/** At most `most` characters of the value as a script would write it. */
export function shortText(value: unknown, most: number = 300): string {
  let text = "";
  for (const piece of pieces(value)) {
    text += piece;
    if (text.length <= most) continue;
    const size = Array.isArray(value) ? ` (${plural(value.length, "element")})` : "";
    return `${text.slice(0, most - 1)}…${size}`;
  }
  return text;
}

/** The whole value on one line. Text is quoted only inside lists and records. */
export function inlineText(value: unknown): string {
  if (typeof value === "string") return value;
  const text = shortText(value, LIMITS.textLength.most + 1);
  checkLimit("textLength", text.length);
  return text;
}

/** The name, and what tells the circuit from others of that name: `adder with stuck c1 at 0`. */
export function circuitLabel({ name, faults }: Circuit): string {
  return faults.length === 0
    ? name
    : `${name} with ${faults.length === 1 ? shortText(faults[0], 40) : plural(faults.length, "fault")}`;
}

/** For errors: `the text "abc"`, `a circuit`. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") return `the text ${shortText(value, 60)}`;
  if (Array.isArray(value)) return `the list ${shortText(value, 60)}`;
  return typeof value !== "object" || value === null || isFault(value) ? shortText(value) : kindOf(value);
}

/** Control characters, which could drive a terminal or break a table or an SVG, become visible. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\ufffe\uffff]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
