import { InputError, type Place } from "../../support/errors.js";
import type { Source } from "../source.js";
import { TRANSLATE } from "../verilog/tokens.js";
import { type Definition, type Token, TOKENS } from "./outline.js";

/** Text that takes the place of some characters of a file. Lines keep their numbers. */
export interface Edit {
  readonly source: Source;
  readonly at: number;
  readonly end: number;
  readonly text: string;
}

const FILE_REFERENCES = /(`include\s*|\$readmem[bh]\s*\(\s*)"([^"\n]*)"/g;
const DIRECTIVE_WITH_NAME = /^`(?:ifn?def|elsif|undef)$/;
/** Yosys knows these comments only from two vendors. */
const TRANSLATE_COMMENTS = new RegExp(TRANSLATE.source.slice(1), "g");
/** Directives that only a simulator heeds, and a stray semicolon. */
const PASSED_OVER =
  /^[ \t]*`(?:(?:begin|end)_keywords|line|pragma(?! +protect)|delay_mode_\w+|default_(?:decay_time|trireg_strength)|(?:no)?suppress_faults|(?:en|dis)able_portfaults)\b[^/\n]*|(?<=\bendmodule) *;/gm;
const MOST_FILES = 10_000;

export function replacing({ source, at, text: old }: Token, text: string): Edit {
  return { source, at, end: at + old.length, text };
}

export const before = ({ source, at }: Token, text: string): Edit => ({ source, at, end: at, text: ` ${text} ` });
export const after = (token: Token, text: string): Edit => before({ ...token, at: token.at + token.text.length }, text);

/** Puts `text` in the place of the tokens from `first` to `last`. */
export function replacingAll(tokens: readonly Token[], first: number, last: number, text: string = ""): Edit[] {
  return tokens.slice(first, last + 1).map((token, i) => replacing(token, i === 0 ? text : ""));
}

/** Takes a definition out of its file, but for what it tells the preprocessor. */
export function removal({ tokens, source }: Definition): Edit {
  const last = tokens.findLast((token) => token.source === source) as Token;
  const label = /\s*:\s*[\w$]+|/y;
  label.lastIndex = last.at + last.text.length;
  label.test(source.text);
  const attributes = /(?:\(\*(?:(?!\*\))[^])*\*\)\s*)*$/.exec(
    source.text.slice(Math.max(0, tokens[0].at - 1000), tokens[0].at),
  );
  const [at, end] = [tokens[0].at - (attributes?.[0].length ?? 0), label.lastIndex];
  let previous = "";
  const text = source.text.slice(at, end).replace(TOKENS, (token) => {
    const stays =
      /^`(?:define|else|endif)\b/.test(token) || [token, previous].some((word) => DIRECTIVE_WITH_NAME.test(word));
    previous = token;
    return stays ? token : token.replace(/[^\n]+/g, "");
  });
  return { source, at, end, text };
}

/** The files as Yosys sees them: `source0.v` and so on, so that no path of the user's has to be a word of a script. */
export class SourceFiles {
  readonly texts: Record<string, string> = {};
  readonly sources: Source[] = [];

  constructor(private readonly edits: readonly Edit[] = []) {}

  /** Adds `source` and the files that it refers to, and gives its name for Yosys. */
  add(source: Source): string {
    const known = this.sources.indexOf(source);
    const file = `source${known < 0 ? this.sources.push(source) - 1 : known}.v`;
    if (known >= 0) return file;
    if (this.sources.length > MOST_FILES) throw new InputError(`${source.file} includes files without end`);
    this.texts[file] = this.edited(source).replace(FILE_REFERENCES, (reference, keyword: string, path: string) => {
      const found = source.include(path);
      return found ? `${keyword}"${this.add(found)}"` : reference;
    });
    return file;
  }

  /** The first file and line that a message or a `src` attribute of Yosys's names. */
  lineIn(text: string | undefined): { source: Source; line: number } | undefined {
    const [, file, line] = /source(\d+)\.v:([1-9]\d*)/.exec(text ?? "") ?? [];
    const source = this.sources[Number(file)];
    return source && { source, line: Number(line) };
  }

  placeIn(text: string | undefined): Place | undefined {
    const found = this.lineIn(text);
    return found?.source.place(found.line);
  }

  /** A message of Yosys's in the user's names. */
  translated(message: string): string {
    return message
      .replace(/source(\d+)\.v/g, (file, index: string) => this.sources[Number(index)]?.file ?? file)
      .replace(/`\\?([^`']*)['`]/g, "$1")
      .replace(/(?<=^|[\s.(])\\/g, "")
      .replace(/[.!:]$/, "");
  }

  private edited(source: Source): string {
    const parts: string[] = [];
    let done = 0;
    // A file that two modules include has its edits twice.
    const edits = this.edits.flatMap((edit): [string, Edit][] =>
      edit.source === source ? [[`${edit.at} ${edit.end} ${edit.text}`, edit]] : [],
    );
    for (const { at, end, text } of [...new Map(edits).values()].sort((a, b) => a.at - b.at || a.end - b.end)) {
      if (at < done) continue;
      parts.push(source.text.slice(done, at), text);
      done = end;
    }
    return (parts.join("") + source.text.slice(done))
      .replace(PASSED_OVER, "")
      .replace(TRANSLATE_COMMENTS, "$1 synopsys translate_$2");
  }
}
