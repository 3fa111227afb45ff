import type { PatternFile } from "../../circuit/patterns.js";
import { tagged } from "../../support/tag.js";
import { plural } from "../../support/words.js";
import { unescapedName } from "../names.js";
import { quoted, type Source, stemOf, wordsOf } from "../source.js";

const FORMS = "a line holds one vector of 0, 1 and x, and after a blank perhaps its response";
const PLAIN_ROW = /^(\d+: ?)?([01x]+)(?: ([01x]+))?$/;
const NUMBER = /^\d+\s*:/;

interface Row {
  pattern: string;
  response: string;
  readonly line: number;
  readonly numbered: boolean;
}

class PatternReader {
  readonly rows: Row[] = [];
  /** The row at which each marked sequence begins. */
  readonly starts: number[] = [];
  readonly names: Record<string, string[] | undefined> = {};
  /** The list of ports that Atalanta's heading has opened; its names follow on lines of their own. */
  private naming?: string[];

  constructor(private readonly source: Source) {
    let line = 0;
    for (const raw of source.rawLines()) {
      const text = raw.trim();
      line++;
      // Nearly every line of a long file is of this kind, and needs none of the care below.
      const plain = this.naming ? null : PLAIN_ROW.exec(text);
      if (plain && (plain[1] || !this.rows.at(-1)?.numbered)) {
        this.rows.push({ pattern: plain[2], response: plain[3] ?? "", line, numbered: plain[1] !== undefined });
        continue;
      }
      if (text.toUpperCase() === "END" && !this.naming) break;
      if (text === "" || /^(?:[*#]|\/\/)/.test(text)) this.comment(text);
      else if (this.naming && !NUMBER.test(text)) for (const name of wordsOf(text)) this.naming.push(name);
      else this.row(text.replace(/(?:[*#]|\/\/).*/s, ""), line);
    }
  }

  private comment(text: string): void {
    this.naming = undefined;
    if (/^[*#] sequence \d+$/.test(text)) this.starts.push(this.rows.length);
    const [, ports, list] = /^\*\s*Primary (inputs|outputs)\s*:(.*)/i.exec(text) ?? [];
    if (ports === undefined) return;
    const names = (this.names[ports.toLowerCase()] = wordsOf(list).map(unescapedName));
    if (names.length === 0) this.naming = names;
  }

  private row(text: string, line: number): void {
    this.naming = undefined;
    const numbered = NUMBER.test(text);
    const [pattern = "", response = ""] = this.columns(text.replace(NUMBER, ""), line);
    const last = this.rows.at(-1);
    if (numbered || !last?.numbered) {
      this.rows.push({ pattern, response, line, numbered });
    } else if (this.rows.length === 1 && last.pattern.length === pattern.length) {
      throw this.source.error("this line has no number, unlike the one before", line, { hint: FORMS });
    } else if (last.response === "") {
      // As in HOPE, a vector goes on until the next number.
      last.pattern += pattern;
      last.response = response;
    } else last.response += pattern + response;
  }

  /** The vector and the response, if any. Single bits with blanks or commas between them are one vector. */
  private columns(text: string, line: number): string[] {
    const stray = /[^-01xX,\s]/u.exec(text)?.[0];
    if (/^test\s+\d+\s*:/.test(text))
      throw this.source.error("this is a dictionary of faulty responses, not a pattern file", line, { hint: FORMS });
    if (stray) throw this.source.error(`a pattern cannot hold ${quoted(stray)}`, line, { word: stray, hint: FORMS });
    const words = wordsOf(text.replace(/[-X]/g, "x").replaceAll(",", " "));
    if (words.length <= 2) return words;
    if (words.every((word) => word.length === 1)) return [words.join("")];
    throw this.source.error(`this line has ${words.length} groups of bits`, line, { hint: FORMS });
  }
}

/** Plain rows, response logs, and the files of HOPE and Atalanta. */
export function readPatterns(source: Source): PatternFile {
  source.checkLineCount("patterns", /[-\dxX]/);
  const { rows, starts, names } = new PatternReader(source);
  const [first] = rows;
  for (const [column, what] of [["pattern", "vector"] as const, ["response", "response"] as const]) {
    const odd = rows.find((row) => row[column].length !== first[column].length);
    if (!odd) continue;
    const [width, expected] = [odd[column].length, first[column].length];
    throw source.error(
      `this ${what} has ${plural(width, "bit")}, and that on line ${first.line} has ${expected}`,
      odd.line,
    );
  }
  if (!first) source.remarks.warn("the file holds no patterns");
  const patterns = rows.map(({ pattern }) => pattern);
  if (starts.length > 0 && starts[0] > 0) starts.unshift(0);
  return tagged("PatternFile", {
    name: stemOf(source.file),
    patterns,
    ...(first?.response ? { outputs: rows.map(({ response }) => response) } : {}),
    ...(starts.length > 0 ? { sequences: starts.map((start, i) => patterns.slice(start, starts[i + 1])) } : {}),
    ...(names.inputs?.length ? { inputNames: names.inputs } : {}),
    ...(names.outputs?.length ? { outputNames: names.outputs } : {}),
  });
}
