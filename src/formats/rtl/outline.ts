// Which modules the files define and use, found without parsing them: a test bench may hold anything.
import { checkLimit } from "../../support/limits.js";
import type { Source } from "../source.js";
import type { Candidate } from "../top.js";
import { TRANSLATE } from "../verilog/tokens.js";

export interface Token {
  readonly text: string;
  readonly source: Source;
  /** Its offset in the text of `source`. */
  readonly at: number;
}

export interface Definition extends Candidate {
  readonly kind: "module" | "primitive" | "interface" | "package" | "program";
  /** Whether it came with `library`, and so is never the top unless asked for. */
  readonly inLibrary: boolean;
  /** From its keyword to its end, as far as `ifdef lets them count. Macros are not expanded. */
  readonly tokens: readonly Token[];
  /** Every name in it, and in the macros that it uses. */
  readonly words: ReadonlySet<string>;
}

export const TOKENS =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|\(\*(?!\s*\))[^]*?\*\)|"(?:\\[^]|[^"\\\n])*"|`define\b(?:\\\n|.)*|\\\S+|(?:\d[\d_]*\s*)?'[sS]?[bodhBODH]\s*[\w?]+|'[01xzXZ]\b|`?[\w$]+|::|[=!]=[=?]?|\S/g;
const OPENERS = /^(?:(?:macro)?module|primitive|interface|package|program)$/;
const NAME = /^[A-Za-z_\\`]/;

export const nameOf = ({ text }: Token): string => text.replace(/^\\/, "");
export const lineOf = ({ source, at }: Token): number => source.lineAt(at);

/** The tokens that count, with included files in their places. `macros` follows the files' own definitions. */
function* activeTokens(source: Source, macros: Map<string, string>, depth: number = 1): Generator<Token> {
  checkLimit("nesting", depth, { place: { file: source.file }, hint: "does a file include itself?" });
  const branches: { active: boolean; settled: boolean }[] = [];
  const matches = source.text.matchAll(TOKENS);
  const next = (): string => matches.next().value?.[0] ?? "";
  let translating = true;
  for (const { 0: text, index: at } of matches) {
    const active = branches.at(-1)?.active ?? true;
    if (/^\/[/*]/.test(text)) translating = (TRANSLATE.exec(text)?.[2] ?? (translating ? "on" : "off")) === "on";
    else if (/^`(?:ifn?def|elsif|else)$/.test(text)) {
      if (text.startsWith("`if")) branches.push({ active: false, settled: !active });
      const branch = branches.at(-1) ?? { active: false, settled: false };
      const holds = text === "`else" || macros.has(next()) !== (text === "`ifndef");
      branch.active = holds && !branch.settled;
      branch.settled ||= holds;
    } else if (text === "`endif") branches.pop();
    else if (!active) continue;
    else if (/^`define\b/.test(text)) {
      const [, name = "", body = ""] = /^`define\s+([\w$]+)([^]*)/.exec(text) ?? [];
      macros.set(name, body);
    } else if (text === "`undef") macros.delete(next());
    else if (text === "`include") {
      const word = next();
      const path = /"(.*)"/.exec(macros.get(word.slice(1)) ?? word)?.[1];
      const included = path === undefined ? undefined : source.include(path);
      if (included) yield* activeTokens(included, macros, depth + 1);
    } else if (translating) yield { text, source, at };
  }
}

/** Whether `tokens[i]` stands where the module of an instance does: `adder u1 (`, `adder #(`, `udp (`. */
export function startsInstance(tokens: readonly Token[], i: number): boolean {
  const [twoBack, before, word, next, after] = [-2, -1, 0, 1, 2].map((step) => tokens[i + step]?.text ?? "");
  if (!NAME.test(word) || before === "." || (before === ":" && /^(?:begin|end)/.test(twoBack))) return false;
  return next === "#" || (NAME.test(next) && (after === "(" || after === "[")) || (next === "(" && !NAME.test(before));
}

function definitionOf(
  tokens: readonly Token[],
  macros: ReadonlyMap<string, string>,
  marks: Pick<Definition, "isCell" | "inLibrary">,
): Definition {
  const named = /^(?:automatic|static)$/.test(tokens[1].text) && tokens.length > 2 ? 2 : 1;
  const [words, uses] = [new Set<string>(), new Set<string>()];
  let [hasPorts, inRoutine] = [false, false];
  tokens.forEach((token, i) => {
    if (i <= named || !NAME.test(token.text)) return;
    words.add(nameOf(token));
    if (startsInstance(tokens, i)) uses.add(nameOf(token));
    if (/^(?:end)?(?:task|function)$/.test(token.text)) inRoutine = !token.text.startsWith("end");
    hasPorts ||= !inRoutine && /^(?:input|output|inout)$/.test(token.text);
  });
  // The set grows while it is walked, so that macros within macros count.
  for (const word of words) {
    const body = word.startsWith("`") ? macros.get(word.slice(1)) : undefined;
    for (const inner of body?.match(/`?[A-Za-z_][\w$]*/g) ?? []) for (const set of [words, uses]) set.add(inner);
  }
  const headEnd = tokens.findIndex(({ text }) => text === ";");
  // Ports may also be interfaces, or come from a macro.
  hasPorts ||= tokens[named + 1]?.text === "(" && headEnd > named + 3;
  const kind = tokens[0].text.replace("macro", "") as Definition["kind"];
  const [name, { source }] = [nameOf(tokens[named]), tokens[0]];
  const isOneWay = words.has("input") !== words.has("output") && !words.has("inout");
  return { isOneWay, kind, name, source, line: lineOf(tokens[0]), tokens, words, uses, hasPorts, ...marks };
}

/** What `source` and the files that it includes define. */
export function outlineOf(source: Source, macros: Map<string, string>, inLibrary: boolean): Definition[] {
  const definitions: Definition[] = [];
  let [open, closer, inCell, blackBox]: [Token[], string, boolean, boolean] = [[], "", false, false];
  const close = (): void => {
    if (open.length > 1) definitions.push(definitionOf(open, macros, { isCell: inCell || blackBox, inLibrary }));
    [open, blackBox] = [[], false];
  };
  for (const token of activeTokens(source, macros)) {
    const { text } = token;
    if (text.startsWith("(*")) blackBox ||= open.length === 0 && /black_?box/.test(text);
    else if (/^`(?:end)?celldefine$/.test(text)) inCell = text === "`celldefine";
    else if (open.length > 0) {
      open.push(token);
      if (text === closer) close();
    } else if (OPENERS.test(text)) [open, closer] = [[token], `end${text.replace("macro", "")}`];
  }
  close();
  return definitions;
}
