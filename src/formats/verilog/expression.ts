import { ONE, ZERO } from "../design/formula.js";
import type { Scope } from "./scope.js";
import { binary, bitsOf, concatenation, conditional, fixed, unary, type Value } from "./values.js";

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
  ["===", 6],
  ["!==", 6],
]);
const EQUALITY = 6;
const UNARY = /^(?:[!~]|~?[&|^]|\^~)$/;
const UNSIZED_WIDTH = 32;
const BITS_PER_DIGIT: Readonly<Record<string, number>> = { b: 1, o: 3, h: 4 };

/** An operator or a bracket that still waits for its last operand. */
interface Open {
  kind: "unary" | "binary" | "?" | ":" | "(" | "{" | "repeat";
  readonly operators: string[];
  readonly operands: Value[];
}

/** Reads the bitwise and logical operators, equality, `?:` and concatenation. Arithmetic is left to Yosys. */
export class ExpressionReader {
  /** A stack of its own, so that nesting needs no recursion. */
  private open: Open[] = [];

  constructor(private readonly scope: Scope) {}

  expression(): Value {
    this.open = [];
    let value = this.operand();
    for (;;) {
      const { tokens } = this.scope;
      const level = BINARY.get(tokens.token) ?? 0;
      const top = this.open.at(-1);
      const topLevel = top?.kind === "binary" ? (BINARY.get(top.operators[0]) as number) : 0;
      if (top && (top.kind === "unary" || topLevel > level || (topLevel === EQUALITY && level === EQUALITY))) {
        this.open.pop();
        value = top.kind === "unary" ? unary(top.operators[0], value) : binary(top.operators, [...top.operands, value]);
      } else if (level > 0 || tokens.at("?")) {
        if (level === 0 || topLevel < level) this.begin(level > 0 ? "binary" : "?");
        value = this.operandAfter(value, tokens.next());
      } else if (top) value = this.close(top, value);
      else return value;
    }
  }

  /** What can be assigned to: its nets from left to right. */
  target(): readonly number[] {
    const { tokens } = this.scope;
    if (!tokens.accept("{")) return this.scope.reference();
    const nets = tokens.list(() => this.target()).flat();
    tokens.expect("}");
    return nets;
  }

  private begin(kind: Open["kind"], ...operators: string[]): void {
    this.open.push({ kind, operators, operands: [] });
  }

  private operand(): Value {
    const { tokens } = this.scope;
    while (!tokens.atName) {
      if (/^[\d']/.test(tokens.token)) return this.number();
      if (tokens.at("(") || tokens.at("{")) this.begin(tokens.next() as "(" | "{");
      else if (UNARY.test(tokens.token)) this.begin("unary", tokens.next());
      else throw tokens.unexpected();
    }
    return fixed(this.scope.reference().toReversed());
  }

  /** Hands `value` and the operator after it to what is open, and reads on. */
  private operandAfter(value: Value, operator: string): Value {
    const { operands, operators } = this.open[this.open.length - 1];
    operands.push(value);
    operators.push(operator);
    return this.operand();
  }

  /** `value` is complete, and no operator follows it. */
  private close(top: Open, value: Value): Value {
    const { tokens } = this.scope;
    if (top.kind === "?") {
      tokens.expect(":");
      top.kind = ":";
      return this.operandAfter(value, ":");
    }
    if (top.kind === "{" && tokens.at(",")) return this.operandAfter(value, tokens.next());
    if (top.kind === "{" && top.operands.length === 0 && tokens.at("{")) {
      top.kind = "repeat";
      return this.operandAfter(value, "{");
    }
    this.open.pop();
    if (top.kind === ":") return conditional(top.operands[0], top.operands[1], value);
    tokens.expect(top.kind === "(" ? ")" : "}");
    if (top.kind === "repeat") return this.repeated(top.operands[0], value);
    return top.kind === "(" ? value : concatenation([...top.operands, value]);
  }

  private repeated(count: Value, part: Value): Value {
    const digits = bitsOf(count);
    if (digits.some((bit) => bit !== ZERO && bit !== ONE) || !digits.includes(ONE))
      throw this.scope.tokens.unexpected();
    const times = digits.reduceRight((sum: number, bit) => 2 * sum + Number(bit === ONE), 0);
    this.scope.spend(times * part.width);
    return concatenation(Array<Value>(times).fill(part));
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
