import { InputError, type Place } from "../support/errors.js";
import { checkLimit, LIMITS } from "../support/limits.js";
import { decodeText, firstBytes, needsCodePage } from "./text.js";

const LONGEST_QUOTED_LINE = 400;
const LONGEST_QUOTED_WORD = 40;

/** What a reader has to say about a file that it takes. */
export class Remarks {
  /** Warnings too. They end up in the circuit's `notes`. */
  readonly notes: Set<string> = new Set();
  /** What may not be as the file's author meant it. */
  readonly warnings: Set<string> = new Set();

  note(message: string): void {
    this.notes.add(message);
  }

  warn(message: string): void {
    this.notes.add(message);
    this.warnings.add(message);
  }
}

/** A piece of a file as a message shows it: short, and with no control characters. */
export function quoted(word: string): string {
  return JSON.stringify(word.length > LONGEST_QUOTED_WORD ? `${word.slice(0, LONGEST_QUOTED_WORD)}...` : word);
}

/** The file's name without its folder and extension. */
export function stemOf(file: string): string {
  const base = file.slice(Math.max(file.lastIndexOf("/"), file.lastIndexOf("\\")) + 1);
  return base.replace(/(?<=.)\.[A-Za-z]\w*$/, "");
}

export function wordsOf(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

export interface Line {
  /** Trimmed, with no comment, never empty. */
  readonly text: string;
  readonly line: number;
}

export interface InputFile {
  /** As errors should show it. */
  readonly file: string;
  readonly content: Uint8Array | string;
}

/** Finds the file that the one called `from` refers to as `name`. */
export type FindFile = (name: string, from: string) => InputFile | undefined;

/** A decoded file, which knows how to point at its own lines. */
export class Source {
  readonly file: string;
  readonly text: string;
  /** Binary AIGER, the one format that is not text. `text` is then only its first line. */
  readonly bytes?: Uint8Array;
  private readonly included: Map<string, Source | undefined> = new Map();
  private starts?: number[];
  /** Where the first character stands that rests on a guessed code page, or -1. */
  private readonly guessedAt: number;

  constructor(
    { file, content }: InputFile,
    readonly remarks: Remarks = new Remarks(),
    private readonly findFile?: FindFile,
    /** Every file opened from the same first one, so that a file that two others include is one `Source`. */
    private readonly opened: Map<string, Source> = new Map(),
  ) {
    const header = typeof content === "string" ? undefined : /^aig \d.*/.exec(firstBytes(content))?.[0];
    if (header !== undefined) this.bytes = content as Uint8Array;
    this.file = file;
    opened.set(file, this);
    this.text = header ?? decodeText(content, file);
    const foreign = typeof content === "string" ? -1 : this.text.search(/[^\p{ASCII}]/u);
    this.guessedAt = foreign >= 0 && needsCodePage(content as Uint8Array) ? foreign : -1;
    const start = this.text.slice(0, 1000).trimStart();
    const hint = "download it again, as the raw file";
    if (/^<(?:!doctype|html|head|body|\?xml|!--|title|meta)/i.test(start))
      throw this.error(`${file} is an HTML page, such as a failed download leaves`, 1, { hint });
    if (/^40[034]: [A-Z][\w ]+\s*$/.test(start)) throw this.error(`${file} is a web server's error page`, 1, { hint });
    if (start.startsWith("version https://git-lfs"))
      throw this.error(`${file} is a Git LFS pointer, not the file itself`, 1, { hint: "run git lfs pull" });
  }

  /** For formats whose texts are data, and not only comments. */
  warnOfCodePage(): void {
    if (this.guessedAt < 0) return;
    const sample = quoted(this.text.slice(this.guessedAt, this.guessedAt + 12).split(/[\n",;\t]/)[0]);
    this.warn(
      `this is not UTF-8, and was read as Windows-1252; if ${sample} is wrong, save it as UTF-8`,
      this.lineAt(this.guessedAt),
    );
  }

  /** A file that this one refers to. */
  include(name: string): Source | undefined {
    if (!this.included.has(name)) {
      const found = this.findFile?.(name, this.file);
      this.included.set(name, found && this.sibling(found));
    }
    return this.included.get(name);
  }

  /** Another file of the same design. */
  sibling(input: InputFile): Source {
    return this.opened.get(input.file) ?? new Source(input, this.remarks, this.findFile, this.opened);
  }

  /** Refuses a file with too many of the lines that `start` matches, before the time and memory go into reading them. */
  checkLineCount(limit: keyof typeof LIMITS, start: RegExp): void {
    if (this.text.length < 2 * LIMITS[limit].most) return;
    const pattern = new RegExp(`^[ \\t]*${start.source}`, "gm");
    let count = 0;
    while (pattern.test(this.text)) count++;
    checkLimit(limit, count, { place: { file: this.file } });
  }

  /** Every line as it stands, the first being line 1. */
  *rawLines(): Generator<string> {
    const { text } = this;
    for (let start = 0, end; start < text.length; start = end + 1) {
      end = text.indexOf("\n", start);
      if (end < 0) end = text.length;
      yield text.slice(start, end);
    }
  }

  /** The lines that hold something besides a `#` comment. A final backslash joins a line to the next. */
  *lines(): Generator<Line> {
    let [number, line] = [0, 0];
    let joined = "";
    for (const raw of this.rawLines()) {
      number++;
      if (joined === "") line = number;
      const comment = raw.indexOf("#");
      const part = (comment < 0 ? raw : raw.slice(0, comment)).trim();
      if (part.endsWith("\\")) {
        joined += `${part.slice(0, -1)} `;
        continue;
      }
      const text = joined === "" ? part : (joined + part).trim();
      joined = "";
      if (text !== "") yield { text, line };
    }
    if (joined.trim() !== "") yield { text: joined.trim(), line };
  }

  /** Line `line`, with `word` underlined if it stands there. */
  place(line: number, word?: string): Place {
    const [start = this.text.length, next = this.text.length + 1] = this.lineStarts().slice(line - 1, line + 1);
    let text = this.text.slice(start, next - 1);
    if (text === "" || text.length > LONGEST_QUOTED_LINE) return { file: this.file, line };
    text = text.replace(/[^\P{Cc}\t]/gu, "\ufffd");
    if (!word) return { file: this.file, line, text };
    let at = text.indexOf(word);
    const inLongerWord = (): boolean => /\w/.test(text.charAt(at - 1) + text.charAt(at + word.length));
    while (at >= 0 && inLongerWord()) at = text.indexOf(word, at + 1);
    if (at < 0) at = text.indexOf(word);
    return { file: this.file, line, text, ...(at < 0 ? {} : { column: at + 1, length: word.length }) };
  }

  /** The line that holds the character at `offset`. */
  lineAt(offset: number): number {
    const starts = this.lineStarts();
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  error(message: string, line: number, { word, hint }: { word?: string; hint?: string } = {}): InputError {
    return new InputError(message, { place: this.place(line, word), hint });
  }

  warn(message: string, line: number): void {
    this.remarks.warn(`${message} (line ${line})`);
  }

  /** The number after a keyword such as `.i`. */
  count([keyword, number, ...rest]: readonly string[], line: number): number {
    if (rest.length === 0 && /^\d+$/.test(number ?? "")) return Number(number);
    throw this.error(`${keyword} takes one whole number`, line, { word: number ?? keyword });
  }

  private lineStarts(): number[] {
    if (!this.starts) {
      this.starts = [0];
      for (let at = this.text.indexOf("\n"); at >= 0; at = this.text.indexOf("\n", at + 1)) this.starts.push(at + 1);
    }
    return this.starts;
  }
}
