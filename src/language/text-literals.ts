import type { Source, Span } from "./source.js";
import type { Expression } from "./tree.js";

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r", b: "\b", f: "\f", '"': '"', "\\": "\\" };

/** Other backslashes stay, as in the Windows path `"c:\work"`. */
export function unquote(quoted: string): string {
  return quoted.slice(1, -1).replace(/\\(?:u([0-9a-fA-F]{4})|(.))/g, (whole, code?: string, letter: string = "") => {
    return code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[letter] ?? whole);
  });
}

/** The source between two offsets as a text, from the next line on if the first is blank. Line ends become `\n`. */
export function textBetween({ text }: Source, start: number, end: number): Expression {
  const inside = text.slice(start, end);
  const skipped = /^[ \t]*(?:\r\n?|\n)/.exec(inside)?.[0].length ?? 0;
  const value = inside.slice(skipped).replace(/\r\n?/g, "\n");
  return { type: "literal", start, end, value, verbatimAt: start + skipped };
}

/** The text in triple quotes at `span`. */
export function verbatim(source: Source, span: Span): Expression {
  return { ...textBetween(source, span.start + 3, span.end - 3), ...span };
}
