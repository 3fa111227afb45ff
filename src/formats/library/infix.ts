import { type Formula, joined, not, ONE, ZERO } from "../design/formula.js";
import type { Module } from "../design/module.js";
import { quoted } from "../source.js";

/** Far past any cell, and within the stack. */
const DEEPEST = 100;
const CONSTANTS: ReadonlyMap<string, Formula> = new Map([
  ["0", ZERO],
  ["1", ONE],
  ["CONST0", ZERO],
  ["CONST1", ONE],
]);

export interface InfixOptions {
  /** In Liberty XOR binds tighter than AND, and in genlib AND does. */
  readonly dialect?: "liberty" | "genlib";
  readonly netOf?: (name: string) => number;
}

/**
 * A cell's function. `!a` and `a'` bind tightest, and `+` or `|` loosest; between them are `^`, and `*`, `&` or a
 * blank. Its names, which may stand in quotes, become nets of `cell`.
 */
export function parseInfix(text: string, cell: Module, line: number, options: InfixOptions = {}): Formula {
  const { dialect = "liberty", netOf = (name: string): number => cell.net(name) } = options;
  const tokens = text.match(/"[^"]+"|[\w.[\]<>$]+|\S/g) ?? [];
  let at = 0;
  const fail = (): never => {
    throw cell.source.error(`cannot read the function ${quoted(text.trim())} of ${cell.name}`, line);
  };
  const accept = (marks: string): boolean => at < tokens.length && marks.includes(tokens[at]) && ++at > 0;
  const series = (op: "and" | "or" | "xor", more: () => boolean, term: () => Formula): Formula => {
    const terms = [term()];
    while (more()) terms.push(term());
    return joined(op, terms);
  };
  const factor = (depth: number): Formula => {
    let inverted = false;
    while (accept("!~")) inverted = !inverted;
    let formula: Formula;
    if (accept("(")) {
      formula = sum(depth + 1);
      if (!accept(")")) fail();
    } else {
      const name = /^(?:[\w[$]|".)/.test(tokens[at] ?? "") ? tokens[at++] : fail();
      formula = CONSTANTS.get(name) ?? netOf(name.replaceAll('"', ""));
    }
    while (accept("'")) inverted = !inverted;
    return inverted ? not(formula) : formula;
  };
  const sum = (depth: number): Formula => {
    if (depth > DEEPEST) fail();
    const parity = (term: () => Formula): Formula => series("xor", () => accept("^"), term);
    const product = (term: () => Formula): Formula =>
      series("and", () => accept("*&") || /^[\w(!~"]/.test(tokens[at] ?? ""), term);
    const [outer, inner] = dialect === "liberty" ? [product, parity] : [parity, product];
    return series(
      "or",
      () => accept("+|"),
      () => outer(() => inner(() => factor(depth))),
    );
  };
  const formula = sum(0);
  return at === tokens.length ? formula : fail();
}
