import type { Range } from "../../circuit/design.js";
import { type Formula, joined, ONE, picked, ZERO } from "../design/formula.js";
import { numberBits, textBits } from "./literals.js";
import { calculated, numberOf } from "./operators.js";
import type { Scope } from "./scope.js";
import { binary, bitsOf, concatenation, conditional, fixed, Trait, traitsOf, unary, type Value } from "./values.js";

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
  ["<<", 7],
  [">>", 7],
  ["+", 8],
  ["-", 8],
  ["*", 9],
  ["**", 10],
]);
const LOGICAL = 2;
/** From here on, a run of operators is not one operation. */
const EQUALITY = 6;
const UNARY = /^(?:[!~]|~?[&|^]|\^~)$/;

/** An operator or a bracket that still waits for its last operand. */
interface Open {
  kind: "unary" | "binary" | "?" | ":" | "(" | "{" | "repeat";
  readonly operators: string[];
  readonly operands: Value[];
}

/** Reads the bitwise and logical operators, equality, `?:` and concatenation. Arithmetic on nets is for Yosys. */
export class ExpressionReader {
  /** A stack of its own, so that nesting needs no recursion. */
  private open: Open[] = [];

  constructor(private readonly scope: Scope) {}

  expression(): Value {
    const value = this.driver();
    if (value.traits & Trait.Floating) throw this.scope.tokens.unexpected("z");
    return value;
  }

  /** An expression that may be `z`. */
  driver(): Value {
    const outer = this.open;
    this.open = [];
    let value = this.operand();
    for (;;) {
      const { tokens } = this.scope;
      const level = BINARY.get(tokens.token) ?? 0;
      const top = this.open.at(-1);
      const topLevel = top?.kind === "binary" ? (BINARY.get(top.operators[0]) as number) : 0;
      if (top && (top.kind === "unary" || topLevel > level || (topLevel >= EQUALITY && level === topLevel))) {
        this.open.pop();
        value = this.applied(top, [...top.operands, value]);
      } else if (level > 0 || tokens.at("?")) {
        if (level === 0 || topLevel < level) this.begin(level > 0 ? "binary" : "?");
        value = this.operandAfter(value, tokens.next());
      } else if (top) value = this.close(top, value);
      else {
        this.open = outer;
        return value;
      }
    }
  }

  /** The value as `width` bits from left to right, cut or widened as an assignment does it. */
  fitted(value: Value, width: number = value.width): Formula[] {
    this.charge([value], width);
    return bitsOf(value, width).toReversed();
  }

  /** Whether the next expression is other than 0. */
  condition(): Formula {
    return joined("or", this.fitted(this.expression()).reverse());
  }

  /** What can be assigned to: its nets from left to right. */
  target(): readonly number[] {
    const { tokens } = this.scope;
    if (!tokens.accept("{")) return this.scope.nets(tokens.name(), this.range(true));
    const nets = tokens.list(() => this.target()).flat();
    tokens.expect("}");
    return nets;
  }

  /** `[3:0]`, if a range stands here; with `single`, also `[3]`. */
  range(single: boolean = false): Range | undefined {
    return this.scope.tokens.accept("[") ? this.rangeFrom(this.index(), single) : undefined;
  }

  /** Counts the work of values whose bits are about to be worked out. */
  private charge(values: readonly Value[], width?: number): void {
    for (const value of values) if (value.size > 0) this.scope.tokens.spend(value.size * (width ?? value.width));
  }

  private rangeFrom(left: number, single: boolean): Range {
    const { tokens } = this.scope;
    if (!single) tokens.expect(":");
    const right = !single || tokens.accept(":") ? this.index() : left;
    tokens.expect("]");
    return { left, right };
  }

  private index(): number {
    const { tokens, evaluates } = this.scope;
    const sign = tokens.accept("-") ? -1 : 1;
    if (!evaluates || sign < 0) {
      if (/^\d{1,15}$/.test(tokens.token)) return sign * Number(tokens.next());
      throw tokens.unexpected();
    }
    const index = numberOf(this.expression());
    if (index === undefined) throw tokens.unexpected("a computed range");
    return Number(index);
  }

  private applied({ kind, operators }: Open, operands: readonly Value[]): Value {
    const { tokens, evaluates } = this.scope;
    const [operator] = operators;
    const level = kind === "unary" ? 0 : (BINARY.get(operator) as number);
    const traits = traitsOf(operands);
    const undefinedOnes = level === EQUALITY ? operands.filter((each) => each.traits & ~Trait.Signed) : [];
    // Models test their pins for x and z, which no pin has here.
    if (evaluates && operator.length === 3 && undefinedOnes.length === 1 && undefinedOnes[0].bits)
      return fixed([operator === "===" ? ZERO : ONE]);
    if (undefinedOnes.length > 0 || traits & Trait.Floating) throw tokens.unexpected(`${operator} on x or z`);
    if (level === EQUALITY) this.charge(operands, Math.max(operands[0].width, operands[1].width));
    else if (kind === "unary" ? operator !== "~" : level <= LOGICAL || level > EQUALITY) this.charge(operands);
    if (level <= EQUALITY) return kind === "unary" ? unary(operator, operands[0]) : binary(operators, operands);
    const result = evaluates && !traits ? calculated(operator, operands[0], operands[1]) : undefined;
    if (!result) throw tokens.unexpected(`"${operator}"`);
    return result;
  }

  /** A name, and any selection after it. */
  private named(): Value {
    const { scope } = this;
    const { tokens } = scope;
    const name = tokens.name();
    const constant = scope.parameters.get(name);
    const valueOf = (part?: Range): Value =>
      constant
        ? this.constant(constant.bits.slice(...scope.span(name, constant.range, part)))
        : fixed(scope.nets(name, part).toReversed());
    if (!tokens.at("[")) {
      const whole = valueOf();
      if (!scope.signed.has(name)) return whole;
      const bit = (place: number): Formula => {
        if (place >= whole.width) throw tokens.unexpected(`widening the signed ${name}`);
        return whole.bit(place, []);
      };
      return { ...whole, traits: Trait.Signed, bit };
    }
    if (!scope.evaluates) return valueOf(this.range(true));
    tokens.next();
    const index = this.expression();
    const place = numberOf(index);
    if (place !== undefined) return valueOf(this.rangeFrom(Number(place), true));
    tokens.expect("]");
    const rows = bitsOf(valueOf());
    if (scope.rangeOf(name)?.right !== 0 || rows.length < 2 ** index.width || index.traits)
      throw tokens.unexpected(`this index of ${name}`);
    return fixed([picked(rows, bitsOf(index), ZERO)]);
  }

  private begin(kind: Open["kind"], ...operators: string[]): void {
    this.open.push({ kind, operators, operands: [] });
  }

  private operand(): Value {
    const { tokens } = this.scope;
    while (!tokens.atName) {
      if (/^[\d']/.test(tokens.token)) return this.number();
      if (this.scope.evaluates && tokens.token.startsWith('"')) return this.constant(textBits(tokens.next()));
      if (tokens.at("(") || tokens.at("{")) this.begin(tokens.next() as "(" | "{");
      else if (UNARY.test(tokens.token)) this.begin("unary", tokens.next());
      else throw tokens.unexpected();
    }
    return this.named();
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
    if (top.kind === ":" && top.operands[0].traits & Trait.Floating) throw tokens.unexpected("z");
    this.charge(top.kind === ":" ? top.operands.slice(0, 1) : top.kind === "(" ? [] : [...top.operands, value]);
    if (top.kind === ":") return conditional(top.operands[0], top.operands[1], value);
    tokens.expect(top.kind === "(" ? ")" : "}");
    if (top.kind === "repeat") return this.repeated(top.operands[0], value);
    if (top.kind === "{") tokens.spend(top.operands.reduce((sum, { width }) => sum + width, value.width));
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
    const { scope } = this;
    const bits = numberBits(scope.tokens.token, (size) => scope.spend(size));
    if (bits === undefined) throw scope.tokens.unexpected();
    const value = this.constant(bits);
    scope.tokens.next();
    return value;
  }

  private constant(bits: string): Value {
    const { scope } = this;
    const formulaOf = (bit: string): Formula =>
      bit === "x" ? scope.unknownNet() : bit === "z" ? scope.floatingNet() : bit === "1" ? ONE : ZERO;
    const traits = (bits.includes("x") ? Trait.Unknown : 0) | (bits.includes("z") ? Trait.Floating : 0);
    return fixed(Array.from(bits, formulaOf).reverse(), traits);
  }
}
