// The operators that only the model of a cell may have: a table's row by index or shift, and sums of constants.
import { ONE, picked, ZERO } from "../design/formula.js";
import { bitsOf, constantText, fixed, type Value } from "./values.js";

/** Past any look-up table. */
const MOST_ROWS = 256;
const INTEGER_BITS = 32;

/** Nothing unless the value is constant, and the same at any width around it. */
export function numberOf({ bits }: Value): bigint | undefined {
  const text = bits && constantText(bits.toReversed());
  return text === undefined ? undefined : BigInt(`0b${text}`);
}

const ARITHMETIC: Readonly<Record<string, (a: bigint, b: bigint) => bigint>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "**": (a, b) => (b > INTEGER_BITS ? -1n : a ** b),
  "<<": (a, b) => (b > INTEGER_BITS ? -1n : a << b),
};

/** Nothing for what is left to Yosys: arithmetic on nets, and a result that depends on width or sign. */
export function calculated(operator: string, left: Value, right: Value): Value | undefined {
  const { bits: rows, width } = left;
  if (operator === ">>") {
    if (!rows || width > MOST_ROWS || right.width > INTEGER_BITS) return undefined;
    const index = bitsOf(right);
    return { width, operands: [], traits: 0, size: 1, bit: (place) => picked(rows.slice(place), index, ZERO) };
  }
  const [a, b] = [numberOf(left), numberOf(right)];
  const size = operator.length === 2 ? width : Math.max(width, right.width);
  if (a === undefined || b === undefined || size !== INTEGER_BITS) return undefined;
  const result = ARITHMETIC[operator](a, b);
  if (result < 0n || result >= 2n ** BigInt(size - 1)) return undefined;
  return fixed(Array.from({ length: size }, (_, place) => ((result >> BigInt(place)) & 1n ? ONE : ZERO)));
}
