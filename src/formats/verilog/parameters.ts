// Parameters, by which an FPGA's cells get their truth tables and power-up values.
import { Module, type Parameters } from "../design/module.js";
import { rangeWidth } from "../range.js";
import { ExpressionReader } from "./expression.js";
import { numberBits, textBits } from "./literals.js";
import { Scope } from "./scope.js";
import { NotGateLevel, Tokens } from "./tokens.js";
import { constantText } from "./values.js";

/** A value that is not worked out here, such as a real number. It does no harm until a cell's logic reads it. */
const UNREAD = "?";
const TYPE = /^(?:integer|int|real|realtime|time|string|logic|bit|reg|signed|unsigned)$/;

export class ParameterReader {
  /** Those that an instance can set, in their order. */
  readonly names: string[] = [];

  constructor(
    private readonly scope: Scope,
    private readonly expressions: ExpressionReader,
    private readonly given: Parameters,
  ) {}

  /** At `parameter`, `localparam` or `specparam`. In a module's head, a comma may also lead to the next such word. */
  declaration(): void {
    const { tokens, parameters, evaluates } = this.scope;
    const isPublic = tokens.next() === "parameter";
    if (!evaluates) {
      const words = tokens.until(";").map(({ token }) => token);
      return words.forEach((word, i) => words[i + 1] === "=" && parameters.set(word.replace(/^\\/, ""), undefined));
    }
    let isSigned = false;
    while (TYPE.test(tokens.token)) if (/^(?:signed|int)/.test(tokens.next())) isSigned = true;
    const range = this.expressions.range();
    const width = range && rangeWidth(range);
    this.scope.checkWidth(width ?? 0);
    do {
      const name = tokens.name();
      tokens.expect("=");
      let value = this.value(width);
      if (isPublic) value = this.given.get(name) ?? this.given.get(`${this.names.length}`) ?? value;
      if (isPublic) this.names.push(name);
      let bits = value.startsWith('"') ? textBits(value) : value;
      const size = width ?? (isSigned ? 32 : bits.length);
      bits = bits.padStart(size, "0").slice(-size);
      const isKnown = /^[01x]+$/.test(bits) && !(isSigned && bits.startsWith("1"));
      parameters.set(name, isKnown ? { bits, range: range ?? { left: size - 1, right: 0 } } : undefined);
    } while (tokens.accept(",") && !/^(?:parameter|localparam)$/.test(tokens.token));
  }

  /** What follows `#` at an instance: parameters, or for a primitive a delay. */
  overrides(): Parameters {
    const { tokens } = this.scope;
    const values = new Map<string, string>();
    if (!tokens.accept("("))
      return values.set("0", numberBits(tokens.next(), (bits) => this.scope.checkWidth(bits)) ?? UNREAD);
    for (let position = 0; !tokens.accept(")"); position++) {
      if (position > 0) tokens.expect(",");
      if (!tokens.accept(".")) values.set(`${position}`, this.value());
      else {
        const name = tokens.name();
        tokens.expect("(");
        if (!tokens.at(")")) values.set(name, this.value());
        tokens.expect(")");
      }
    }
    return values;
  }

  /** A constant, as `Parameters` holds it. */
  value(width?: number): string {
    const { tokens, module, parameters } = this.scope;
    const words = tokens.until(",", ";", ")");
    const only = words.length === 1 ? words[0].token : "";
    if (only.startsWith('"')) return only;
    if (/^[\d']/.test(only)) return numberBits(only, (bits) => this.scope.checkWidth(bits)) ?? UNREAD;
    const named = parameters.get(only);
    if (named) return named.bits;
    const scratch = new Module(module.name, module.source, module.line);
    const scope = new Scope(scratch, new Tokens(tokens.source, [...words, { token: ";", line: tokens.line }]), true);
    for (const [name, constant] of parameters) scope.parameters.set(name, constant);
    try {
      const expressions = new ExpressionReader(scope);
      const value = expressions.expression();
      if (!scope.tokens.at(";")) return UNREAD;
      return constantText(expressions.fitted(value, Math.max(width ?? 0, value.width))) ?? UNREAD;
    } catch (error) {
      if (error instanceof NotGateLevel) return UNREAD;
      throw error;
    }
  }
}
