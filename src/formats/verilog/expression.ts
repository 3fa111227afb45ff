import { checkLimit, LIMITS } from "../../support/limits.js";
import { choice, type Formula, joined, not, ONE, ZERO } from "../design/formula.js";
import type { Scope } from "./scope.js";

/** An unsigned expression. Verilog widens the operands before it works on them, so the bits depend on the width asked for. */
export interface Value {
  readonly width: number;
  /** The lowest bit first. `width` is at least the value's own. */
  at(width: number): readonly Formula[];
}

/** By how tightly each binds. */
const BINARY: ReadonlyMap<string, number> = new Map([
  ["||", 1],
  ["&&", 2],
  ["|", 3],
  ["^", 4],
  ["~^", 4],
  ["^~", 4],
  ["&", 5],
  ["==", 6],
  ["!=", 6],
]);
const EQUALITY = 6;
const OPS = { "&": "and", "|": "or", "^": "xor" } as const;
const UNSIZED_WIDTH = 32;
const BITS_PER_DIGIT: Readonly<Record<string, number>> = { b: 1, o: 3, h: 4 };

const opOf = (operator: string): "and" | "or" | "xor" => OPS[operator.replace("~", "")[0] as keyof typeof OPS];

function fixed(bits: readonly Formula[]): Value {
  return {
    width: bits.length,
    at: (width) => (width === bits.length ? bits : bits.concat(Array(width - bits.length).fill(ZERO))),
  };
}

export const truthOf = (value: Value): Formula => joined("or", value.at(value.width));

/** The value as `width` bits from left to right, cut or widened as an assignment does it. */
export function fitted(value: Value, width: number): Formula[] {
  return value.at(Math.max(width, value.width)).slice(0, width).reverse();
}

function widest(values: readonly Value[]): number {
  return values.reduce((most, { width }) => Math.max(most, width), 0);
}

function combined(operators: readonly string[], operands: readonly Value[]): Value {
  const [operator] = operators;
  if (operator === "&&" || operator === "||") return fixed([joined(opOf(operator), operands.map(truthOf))]);
  const equality = BINARY.get(operator) === EQUALITY;
  const inverts = operators.filter((other) => other.includes("~")).length % 2 === 1;
  const at = (width: number): Formula[] => {
    const columns: (readonly Formula[])[] = [];
    for (const operand of operands) columns.push(operand.at(width));
    return columns[0].map((_, bit) => {
      const result = joined(
        equality ? "xor" : opOf(operator),
        columns.map((column) => column[bit]),
      );
      return inverts ? not(result) : result;
    });
  };
  if (!equality) return { width: widest(operands), at };
  const differs = joined("or", at(widest(operands)));
  return fixed([operator === "==" ? not(differs) : differs]);
}

/** Reads the bitwise and logical operators, equality, `?:` and concatenation. Arithmetic is left to Yosys. */
export class ExpressionReader {
  private depth: number = 0;

  constructor(private readonly scope: Scope) {}

  expression(): Value {
    const { tokens } = this.scope;
    const condition = this.binary(1);
    if (!tokens.accept("?")) return condition;
    this.descend();
    const [test, then] = [truthOf(condition), this.expression()];
    tokens.expect(":");
    const otherwise = this.expression();
    this.depth--;
    const at = (width: number): Formula[] => {
      const [ones, zeros] = [then.at(width), otherwise.at(width)];
      return ones.map((bit, i) => choice(test, bit, zeros[i]));
    };
    return { width: widest([then, otherwise]), at };
  }

  /** What can be assigned to: its nets from left to right. */
  target(): readonly number[] {
    const { tokens } = this.scope;
    if (!tokens.accept("{")) return this.scope.reference();
    this.descend();
    const nets = tokens.list(() => this.target()).flat();
    tokens.expect("}");
    this.depth--;
    return nets;
  }

  private descend(): void {
    const { tokens } = this.scope;
    if (++this.depth > LIMITS.nesting.most)
      checkLimit("nesting", this.depth, { place: tokens.source.place(tokens.line) });
  }

  /** A run of one operator becomes one operation, so that a long sum is no deep one. */
  private binary(loosest: number): Value {
    const { tokens } = this.scope;
    let value = this.unary();
    for (let level = BINARY.get(tokens.token) ?? 0; level >= loosest; level = BINARY.get(tokens.token) ?? 0) {
      const [operators, operands] = [[] as string[], [value]];
      while (BINARY.get(tokens.token) === level) {
        if (level === EQUALITY && operators.length > 0) throw tokens.unexpected();
        operators.push(tokens.next());
        operands.push(this.binary(level + 1));
      }
      value = combined(operators, operands);
    }
    return value;
  }

  private unary(): Value {
    const { tokens } = this.scope;
    if (tokens.atName) return fixed(this.scope.reference().toReversed());
    if (/^[\d']/.test(tokens.token)) return this.number();
    if (!/^(?:[({!~]|~?[&|^]|\^~)$/.test(tokens.token)) throw tokens.unexpected();
    const operator = tokens.next();
    // An operator before a bracket adds no level of its own.
    const nests = operator === "(" || operator === "{" || !tokens.at("(");
    if (nests) this.descend();
    const operand = operator === "(" ? this.expression() : operator === "{" ? this.concatenation() : this.unary();
    if (nests) this.depth--;
    if (operator === "(" || operator === "{") {
      tokens.expect(operator === "(" ? ")" : "}");
      return operand;
    }
    if (operator === "~") return { width: operand.width, at: (width) => operand.at(width).map(not) };
    const bit = operator === "!" ? truthOf(operand) : joined(opOf(operator), operand.at(operand.width));
    return fixed([/[!~]/.test(operator) ? not(bit) : bit]);
  }

  private concatenation(): Value {
    const { tokens } = this.scope;
    const bitsOf = (parts: Value[]): Formula[] => parts.reverse().flatMap((part) => part.at(part.width));
    const parts = tokens.list(() => this.expression());
    if (parts.length > 1 || !tokens.at("{")) return fixed(bitsOf(parts));
    const digits = bitsOf(parts);
    if (digits.some((bit) => bit !== ZERO && bit !== ONE) || !digits.includes(ONE)) throw tokens.unexpected();
    const times = digits.reduceRight((sum: number, bit) => 2 * sum + Number(bit === ONE), 0);
    const repeated = bitsOf([this.unary()]);
    this.scope.spend(times * repeated.length);
    return fixed(Array.from({ length: times }, () => repeated).flat());
  }

  private number(): Value {
    const { tokens } = this.scope;
    const text = tokens.token.replace(/[_\s]/g, "").toLowerCase();
    const [, size, base = "d", digits = ""] = /^(?:(\d*)'([bodh]))?([\da-fx]+)$/.exec(text) ?? [];
    const width = size ? Number(size) : UNSIZED_WIDTH;
    const step = BITS_PER_DIGIT[base];
    const digitBits = (digit: string): string =>
      digit === "x"
        ? "x".repeat(step)
        : parseInt(digit, 2 ** step)
            .toString(2)
            .padStart(step, "0");
    const bits = step
      ? Array.from(digits, digitBits).join("")
      : /^\d{1,40}$/.test(digits)
        ? BigInt(digits).toString(2)
        : "";
    // A plain number is signed, which matters once its top bit is set.
    if (!/^[01x]+$/.test(bits) || width === 0 || (!size && bits.length >= UNSIZED_WIDTH)) throw tokens.unexpected();
    if (size) this.scope.spend(width - 1);
    const filled = bits.padStart(width, bits.startsWith("x") ? "x" : "0").slice(-width);
    const value = fixed(
      Array.from(filled, (bit) => (bit === "x" ? this.scope.unknownNet() : bit === "1" ? ONE : ZERO)).reverse(),
    );
    tokens.next();
    return value;
  }
}
