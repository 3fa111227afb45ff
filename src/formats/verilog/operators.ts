// The operators that only the model of a cell may have: a table's row by index or shift, and sums of constants.
import { choice, type Formula, ONE, ZERO } from "../design/formula.js";
import { bitsOf, fixed, isConstant, type Value } from "./values.js";

/** Past any look-up table. */
const MOST_ROWS = 256;
const INTEGER_BITS = 32;

/** Nothing unless the value is constant, and the same at any width around it. */
export function numberOf({ bits }: Value): bigint | undefined {
  if (!bits?.every(isConstant)) return undefined;
  return BigInt(
    `0b${bits
      .map((bit) => (bit === ONE ? "1" : "0"))
      .reverse()
      .join("")}`,
  );
}

/** The row that `index` picks, or `beyond` past the last. Both lists have the lowest first. */
export function picked(rows: readonly Formula[], index: readonly Formula[], beyond: Formula): Formula {
  let level = rows;
  for (const bit of index) {
    const pairs = level;
    level = Array.from({ length: Math.max(1, Math.ceil(pairs.length / 2)) }, (_, i) =>
      choice(bit, pairs[2 * i + 1] ?? beyond, pairs[2 * i] ?? beyond),
    );
  }
  return level[0];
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
