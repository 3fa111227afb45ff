// The top's ports and memories as they are declared. A loop over a million bits would keep Yosys busy for minutes
// before its size could be asked.
import { grouped } from "../../support/words.js";
import type { Settings } from "../project.js";
import { type Definition, lineOf, type Token } from "./outline.js";
import { closerOf, declaredNames, DIRECTION, IDENTIFIER, nextOf } from "./statements.js";
import { checkGates } from "./size.js";

const OPERATORS: Readonly<Record<string, readonly [precedence: number, apply: (a: number, b: number) => number]>> = {
  "<<": [1, (a, b) => a * 2 ** b],
  ">>": [1, (a, b) => Math.floor(a / 2 ** b)],
  "+": [2, (a, b) => a + b],
  "-": [2, (a, b) => a - b],
  "*": [3, (a, b) => a * b],
  "/": [3, (a, b) => Math.trunc(a / b)],
  "**": [4, (a, b) => a ** b],
};
const LONGEST_EXPRESSION = 100;

/** The value of plain arithmetic on whole numbers and `parameters`; NaN for anything else. */
function valueOf(tokens: readonly Token[], parameters: ReadonlyMap<string, number>): number {
  if (tokens.length > LONGEST_EXPRESSION) return NaN;
  const text = tokens.map((token) => token.text).join(" ");
  const words = text.replace(/([<>*]) \1/g, "$1$1").split(" ");
  const operand = (): number => {
    const word = words.shift() ?? "";
    if (word !== "(") return parameters.get(word) ?? (/^\d[\d_]*$/.test(word) ? Number(word.replaceAll("_", "")) : NaN);
    const value = sum(0);
    return words.shift() === ")" ? value : NaN;
  };
  const sum = (above: number): number => {
    let value = operand();
    while (Object.hasOwn(OPERATORS, words[0]) && OPERATORS[words[0]][0] > above) {
      const [precedence, apply] = OPERATORS[words.shift() as string];
      value = apply(value, sum(precedence));
    }
    return value;
  };
  const value = sum(0);
  return words.length === 0 && Math.abs(value) < 2 ** 31 ? value : NaN;
}

/** Refuses a port or a memory that alone is past the limit. */
export function checkDeclaredSize({ tokens }: Definition, settings: Settings): void {
  const parameters = new Map<string, number>();
  /** The product of the ranges that start at `i`. */
  const sizeAt = (i: number): number => {
    if (tokens[i]?.text !== "[") return 1;
    const end = closerOf(tokens, i);
    const bounds = tokens.slice(i + 1, end + 1);
    const colon = nextOf(bounds, ":", 0);
    const [left, right] = [bounds.slice(0, colon), bounds.slice(colon + 1, -1)].map((part) =>
      valueOf(part, parameters),
    );
    return (colon === bounds.length - 1 ? left : Math.abs(left - right) + 1) * sizeAt(end + 1);
  };
  // What stands in a block or a routine may never be made.
  for (let i = 2; i < tokens.length - 1 && !/^(?:generate|function|task|if)$/.test(tokens[i].text); i++) {
    const { text } = tokens[i];
    if (/^(?:begin|case)/.test(text)) i = closerOf(tokens, i);
    else if (/^(?:parameter|localparam)$/.test(text) && IDENTIFIER.test(tokens[i + 1].text)) {
      const { names, end } = declaredNames(tokens, i + 1);
      // A range would cut the value.
      for (const name of tokens.slice(i, end).some((token) => token.text === "[") ? [] : names) {
        const rest = tokens.slice(tokens.indexOf(name, i) + 2, end + 1);
        const value = valueOf(rest.slice(0, nextOf(rest, ",", 0)), parameters);
        parameters.set(name.text, Object.hasOwn(settings, name.text) ? Number(settings[name.text]) : value);
      }
    } else if (DIRECTION.test(text) || /^(?:reg|logic)$/.test(text)) {
      let range = i + 1;
      while (/^(?:reg|wire|logic|signed)$/.test(tokens[range]?.text)) range++;
      const [name] = declaredNames(tokens, range).names;
      const words = name ? sizeAt(tokens.indexOf(name, i) + 1) : NaN;
      const bits = sizeAt(range) * words;
      if (!(bits > 1) || (words === 1 && !DIRECTION.test(text))) continue;
      const what = `the ${grouped(bits)} bits of ${words > 1 ? "the memory " : ""}${name.text}`;
      checkGates(words > 1 ? 2 * bits : bits, what, name.source.place(lineOf(name), name.text));
    }
  }
}
