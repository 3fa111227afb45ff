import type { FailedMatchResult } from "ohm-js";
import type { InputError } from "../support/errors.js";
import { didYouMean, listed } from "../support/words.js";
import { FAULT_EXAMPLES } from "./faults.js";
import { errorAt, type Source, type Span } from "./source.js";
import { usageOf, type Verb } from "./verb.js";

export interface FailedFragment {
  readonly source: Source;
  offsetOf(index: number): number;
  /** What was matched. */
  readonly text: string;
  readonly match: FailedMatchResult;
}

const STATEMENT_WORDS = ["print", "assert", "seed", "help", "for", "if", "else", "define"];
const IF_FORM = "the form is: if COND { ... } else if COND { ... } else { ... }";
const DEFINE_FORM = "the form is: define NAME(a, b) { ... }";
/** By a word of the line: how this language writes what it, or another language, means by it. */
const FORMS: ReadonlyMap<string, string> = new Map([
  ...["if", "else", "elif", "then"].map((word) => [word, IF_FORM] as const),
  ...["define", "def", "function"].map((word) => [word, DEFINE_FORM] as const),
  ["return", "a function gives the value of its last statement, with no return"],
]);
const JOINING_WORDS = /^(?:into|against|as|with)$/;
/** What may follow any value, and so tells the reader nothing. */
const CONTINUATIONS =
  /^"(?:[-+*/%.[(=]|\.\.|[=!<>]=|[<>]|in|not|and|or|where|with|into|against|as|,|\\n|\\u0001|\\x01)"$|^end of input$|^not /;

/** Ohm lists what it expected as `Expected a, b, or c`. */
function expectations(match: FailedMatchResult): string[] {
  const list = match.shortMessage.replace(/^.*?expected /i, "");
  const all = Array.from(list.matchAll(/("(?:\\.|[^"\\])*"|.+?)(?:, or |, | or |$)/g), (item) => item[1]);
  if (all.length === 1 && all[0] === '"="') return all;
  return all.includes("a number") ? ["a value"] : all.filter((item) => !CONTINUATIONS.test(item));
}

/** With its closed parentheses blanked out, since a verb inside them is finished. */
function withoutGroups(text: string): string {
  const blanked = text.replace(/\([^()]*\)/g, (group) => "0".padEnd(group.length));
  return blanked === text ? text : withoutGroups(blanked);
}

/** Says what stands where the match failed, what was expected there, and what the writer probably meant. */
export function syntaxError(
  { source, offsetOf, text, match }: FailedFragment,
  verbs: readonly Verb[],
  isVariable: (name: string) => boolean,
): InputError {
  let at = match.getInterval().startIdx;
  while (at > 0 && /\w\w/.test(text.slice(at - 1, at + 1))) at--;
  const found = /^(?:[\p{L}\d_]+|"(?:\\.|[^"\\])*"|[^\n])?/u.exec(text.slice(at))?.[0] ?? "";
  const spanOf = (start: number, length: number): Span => ({ start: offsetOf(start), end: offsetOf(start + length) });
  const lineStart = text.lastIndexOf("\n", at - 1) + 1;
  const before = withoutGroups(
    text.slice(lineStart, at).replace(/"(?:\\.|[^"\\])*"/g, (quoted) => '"'.repeat(quoted.length)),
  );
  const words = Array.from(before.matchAll(/(?<![.\p{L}\d_])[\p{L}_][\p{L}\d_]*/gu), (word) => ({
    text: word[0],
    start: lineStart + word.index,
  }));
  const starters = [...verbs.map(({ name }) => name), ...STATEMENT_WORDS, ...Object.keys(FAULT_EXAMPLES)];
  const lastStarter = words.findLast((word) => starters.includes(word.text))?.text ?? "";
  const expected = expectations(match);

  const form = [found, ...words.map((word) => word.text).reverse()].find(
    (word) => FORMS.has(word) && !isVariable(word),
  );
  const formHint = form && FORMS.get(form);

  // A stranger before a value, or anywhere before a preposition, was meant as a verb.
  if (expected.length === 0 && !/^ *define +\S+ *$/.test(before) && /^[\p{L}\d_"{]/u.test(found)) {
    const strangers = words.filter(
      (word) =>
        !starters.includes(word.text) &&
        !isVariable(word.text) &&
        /^ +[^\s=:]/.test(text.slice(word.start + word.text.length)),
    );
    const adjacent = strangers.filter((word) => text.slice(word.start, at).trim() === word.text);
    const suspects = JOINING_WORDS.test(found) ? strangers.filter((word) => didYouMean(word.text, starters)) : adjacent;
    if (suspects.length > 0) {
      const [{ text: name, start }] = suspects;
      const hint =
        FORMS.get(name) ??
        didYouMean(name, starters) ??
        `the verbs are ${listed(
          verbs.map((verb) => verb.name),
          "and",
          Infinity,
        )}`;
      return errorAt(source, spanOf(start, name.length), `unknown verb ${name}`, hint);
    }
  }

  const verb = verbs.find(({ name }) => name === lastStarter);
  const hint =
    found === "="
      ? "== compares two values; = binds a name or sets an option after with"
      : found === ";"
        ? "write one statement on each line"
        : verb
          ? `the form is: ${usageOf(verb)}`
          : Object.hasOwn(FAULT_EXAMPLES, lastStarter)
            ? `for example: ${FAULT_EXAMPLES[lastStarter]}; quote an odd name, and put a variable in parentheses`
            : formHint;
  const shown = found === '""' && text[at + 2] === '"' ? '"""' : found;
  const seen = shown || "the end of the line";
  const message =
    expected.length === 0
      ? `unexpected ${shown || "end of the line"}`
      : `expected ${listed(expected, "or")}, but found ${seen}`;
  return errorAt(source, spanOf(at, found.length), message, hint);
}
