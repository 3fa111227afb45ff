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

/**
 * A cell's function as Liberty and genlib write it. From tightest to loosest: `!a` and `a'`; `^`; `*`, `&` or a
 * blank; `+` or `|`. Its names become nets of `cell`.
 */
export function parseInfix(text: string, cell: Module, line: number): Formula {
  const tokens = text.match(/[\w.[\]<>$]+|\S/g) ?? [];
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
      const name = /^[\w[$]/.test(tokens[at] ?? "") ? tokens[at++] : fail();
      formula = CONSTANTS.get(name) ?? cell.net(name);
    }
    while (accept("'")) inverted = !inverted;
    return inverted ? not(formula) : formula;
  };
  const sum = (depth: number): Formula => {
    if (depth > DEEPEST) fail();
    const parity = (): Formula =>
      series(
        "xor",
        () => accept("^"),
        () => factor(depth),
      );
    const product = (): Formula => series("and", () => accept("*&") || /^[\w(!~]/.test(tokens[at] ?? ""), parity);
    return series("or", () => accept("+|"), product);
  };
  const formula = sum(0);
  return at === tokens.length ? formula : fail();
}
