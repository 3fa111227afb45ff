// What Verilog's bitwise and logical operators do to unsigned values (IEEE 1364, sections 5.1 and 5.4).
import { choice, type Formula, joined, not, ONE, ZERO } from "../design/formula.js";

type Bits = readonly Formula[];

/** What went into a value besides unsigned zeros and ones, as bits of a mask. */
export const Trait = { Unknown: 1, Floating: 2, Signed: 4 } as const;

/** Operands are widened before an operator works on them, so the bits wait until the width around them is known. */
export interface Value {
  readonly width: number;
  /** Those that take the width of the whole. */
  readonly operands: readonly Value[];
  readonly traits: number;
  /** The operations that each of its bits still takes. */
  readonly size: number;
  /** The lowest first, where they are known already. */
  readonly bits?: Bits;
  /** One bit of the result, counted from the lowest, given that bit of each operand. */
  bit(place: number, operands: Bits): Formula;
}

const OPS = { "&": "and", "|": "or", "^": "xor" } as const;
const opOf = (operator: string): "and" | "or" | "xor" => OPS[operator.replace("~", "")[0] as keyof typeof OPS];

/** The lowest bit first. */
export function fixed(bits: Bits, traits: number = 0): Value {
  return { width: bits.length, operands: [], traits, size: 0, bits, bit: (place) => bits[place] ?? ZERO };
}

/** The bits as `0` and `1` in their order, if all are constant. */
export function constantText(bits: Bits): string | undefined {
  if (!bits.every((bit) => bit === ZERO || bit === ONE)) return undefined;
  return bits.map((bit) => (bit === ONE ? "1" : "0")).join("");
}

export const traitsOf = (values: readonly Value[]): number => values.reduce((all, { traits }) => all | traits, 0);

function bitwise(operands: readonly Value[], bit: (operands: Bits) => Formula): Value {
  const width = operands.reduce((most, operand) => Math.max(most, operand.width), 0);
  const size = operands.reduce((sum, operand) => sum + operand.size, Math.max(1, operands.length - 1));
  return { width, operands, size, traits: traitsOf(operands), bit: (_, bits) => bit(bits) };
}

/** The lowest `width` bits, the lowest first. */
export function bitsOf(value: Value, width: number = value.width): Bits {
  if (value.bits?.length === width) return value.bits;
  // In this order, reversed, each value follows its operands.
  const order: Value[] = [];
  for (let [pending, next] = [[] as Value[], value as Value | undefined]; next; next = pending.pop()) {
    order.push(next);
    for (const operand of next.operands) pending.push(operand);
  }
  order.reverse();
  return Array.from({ length: width }, (_, place) => {
    const results: Formula[] = [];
    for (const { operands, bit } of order) results.push(bit(place, results.splice(results.length - operands.length)));
    return results[0];
  });
}

const truthOf = (value: Value): Formula => joined("or", bitsOf(value));

export function unary(operator: string, operand: Value): Value {
  if (operator === "~") return bitwise([operand], ([bit]) => not(bit));
  const bit = operator === "!" ? truthOf(operand) : joined(opOf(operator), bitsOf(operand));
  return fixed([/[!~]/.test(operator) ? not(bit) : bit]);
}

/** A run of operators that bind equally, as one operation. */
export function binary(operators: readonly string[], operands: readonly Value[]): Value {
  const [operator] = operators;
  if (operator === "&&" || operator === "||") return fixed([joined(opOf(operator), operands.map(truthOf))]);
  if (operator.endsWith("=")) return unary(operator.startsWith("=") ? "!" : "|", binary(["^"], operands));
  const inverts = operators.filter((other) => other.includes("~")).length % 2 === 1;
  return bitwise(operands, (bits) => (inverts ? not(joined("xor", bits)) : joined(opOf(operator), bits)));
}

export function conditional(condition: Value, then: Value, otherwise: Value): Value {
  const test = truthOf(condition);
  return bitwise([then, otherwise], ([one, zero]) => choice(test, one, zero));
}

export function concatenation(parts: readonly Value[]): Value {
  return fixed(
    parts.toReversed().flatMap((part) => bitsOf(part)),
    traitsOf(parts) & ~Trait.Signed,
  );
}
