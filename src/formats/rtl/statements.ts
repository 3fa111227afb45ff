// The structure of a definition's tokens: brackets, statements and declarations. Bad syntax gives some index, never an error.
import type { Token } from "./outline.js";

const OPENS = /^(?:[([{]|begin|fork|case[xz]?)$/;
const CLOSES = /^(?:[)\]}]|end|join(?:_any|_none)?|endcase)$/;
export const IDENTIFIER = /^[A-Za-z_\\]/;
export const DIRECTION = /^(?:input|output|inout)$/;

/** From `first` to `last`, on one line. */
export const textOf = (tokens: readonly Token[], first: number, last: number): string =>
  tokens
    .slice(first, last + 1)
    .map(({ text, at }, i, part) => (text.endsWith("'") || part[i + 1]?.at === at + text.length ? text : `${text} `))
    .join("");

/** The index of what closes the bracket or block that opens at `i`. */
export function closerOf(tokens: readonly Token[], i: number): number {
  for (let depth = 0; i < tokens.length - 1; i++) {
    depth += Number(OPENS.test(tokens[i].text)) - Number(CLOSES.test(tokens[i].text));
    if (depth <= 0) break;
  }
  return i;
}

/** The index of the next `text` outside brackets and blocks, or else of the last token. */
export function nextOf(tokens: readonly Token[], text: string, i: number): number {
  while (i < tokens.length - 1 && tokens[i].text !== text) i = closerOf(tokens, i) + 1;
  return Math.min(i, tokens.length - 1);
}

/** The index of the last token of the statement that starts at `i`. */
export function statementEnd(tokens: readonly Token[], i: number): number {
  for (; i < tokens.length - 1; i++) {
    const isBlock = /^[a-z]/.test(tokens[i].text) && OPENS.test(tokens[i].text);
    i = closerOf(tokens, i);
    if (isBlock && tokens[i + 1]?.text === ":") i += 2;
    if ((isBlock || tokens[i]?.text === ";") && tokens[i + 1]?.text !== "else") return i;
  }
  return i - 1;
}

/** The first and last index of each item between the commas of the bracket that opens at `i`. */
export function itemsOf(tokens: readonly Token[], i: number): [first: number, last: number][] {
  const [items, end]: [[number, number][], number] = [[], closerOf(tokens, i)];
  for (let first = i + 1, at = first; at <= end; at = closerOf(tokens, at) + 1) {
    if (at < end && tokens[at].text !== ",") continue;
    items.push([first, at - 1]);
    first = at + 1;
  }
  return items;
}

/** The indices at which assignments, calls and declarations start, from the statement at `i` up to `end`. */
export function plainStatements(tokens: readonly Token[], i: number, end: number): number[] {
  const starts: number[] = [];
  const blocks: string[] = [];
  const wordAt = (at: number): string => tokens[at]?.text ?? "";
  /** After a statement of a `case`, a label follows. */
  const pastLabel = (at: number): number => {
    if (!blocks.at(-1)?.startsWith("case") || /^(?:else|endcase)$/.test(wordAt(at))) return at;
    return wordAt(at) === "default" && wordAt(at + 1) !== ":" ? at + 1 : nextOf(tokens, ":", at) + 1;
  };
  while (i <= end) {
    const word = wordAt(i);
    const pastName = i + (wordAt(i + 1) === ":" ? 3 : 1);
    if (/^(?:begin|case[xz]?)$/.test(word)) {
      blocks.push(word);
      i = word === "begin" ? pastName : pastLabel(closerOf(tokens, i + 1) + 1);
    } else if (/^end(?:case)?$/.test(word)) i = blocks.pop() ? pastLabel(pastName) : pastName;
    else if (/^(?:if|for|while|repeat|foreach|#|@)$/.test(word)) i = closerOf(tokens, i + 1) + 1;
    else if (/^(?:else|unique0?|priority)$/.test(word) || word.startsWith("(*")) i++;
    else {
      if (word !== ";") starts.push(i);
      i = pastLabel(nextOf(tokens, ";", i) + 1);
    }
  }
  return starts;
}

/** The names that a declaration declares, from the token after its type. */
export function declaredNames(tokens: readonly Token[], i: number): { names: Token[]; end: number } {
  const names: Token[] = [];
  let [last, inValue]: [Token | undefined, boolean] = [undefined, false];
  for (; i < tokens.length - 1; i = closerOf(tokens, i) + 1) {
    const { text } = tokens[i];
    if (DIRECTION.test(text)) break;
    if (IDENTIFIER.test(text)) last = tokens[i];
    if (!/^[,;=)]$/.test(text)) continue;
    if (last && !inValue) names.push(last);
    [last, inValue] = [undefined, text === "="];
    if (text === ";" || text === ")") break;
  }
  return { names, end: i };
}

/** The index of the bracket that opens the list of a module's ports, if it has one. */
export function portListOf(tokens: readonly Token[]): number | undefined {
  let i = 2;
  while (tokens[i]?.text === "import") i = nextOf(tokens, ";", i) + 1;
  if (tokens[i]?.text === "#") i = closerOf(tokens, i + 1) + 1;
  return tokens[i]?.text === "(" ? i : undefined;
}
