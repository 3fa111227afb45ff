// One line of a pattern file, as people and tools write it.
import { basedBits, fitted, plainBits } from "../../circuit/bus-values.js";
import { quoted, type Source, wordsOf } from "../source.js";

export const FORMS = "a line holds one vector of 0, 1 and x, and after a blank perhaps its response";

export interface Columns {
  readonly pattern: string;
  readonly response: string;
  /** Nothing on the line says that the vector ends where it was taken to. */
  readonly undivided: boolean;
}

/** Between a vector and its response. */
const DIVIDER = /\|+|[-=]+>|\u2192|[/:=]/;

export class LineReader {
  /** Whether `0x1` is a number here: so it is where some such word has a digit that is no bit. */
  readonly hex: boolean;
  /** A log has responses, so its last group is one. */
  private readonly isLog: boolean;

  constructor(private readonly source: Source) {
    this.hex = /^[^*#/\n]*\b0x[\da-f_]*[2-9a-f]/im.test(source.text);
    this.isLog = /\.(?:log|tv)$/i.test(source.file);
  }

  /** The groups of bits in `text`. A number in C's form stays as it is, since only a circuit tells its width. */
  groups(text: string, line: number): string[] {
    return wordsOf(text.replace(/[,;[\](){}]|(?<![box])"|"(?=\s|$)/gi, " ")).map((word) => {
      if (this.hex && /^0x[\da-f_]+$/i.test(word)) return word.toLowerCase().replaceAll("_", "");
      const number = /^0x/i.test(word) ? undefined : basedBits(word);
      const size = Number(/^(\d{1,6})'/.exec(word)?.[1] ?? number?.length);
      const bits = number === undefined ? word.replace(/^'|'$/g, "") : fitted(number, size);
      if (bits === undefined) throw this.source.error(`${quoted(word)} does not fit its own size`, line, { word });
      const stray = /[^-01xzuwlh?_]/iu.exec(bits)?.[0];
      const hint = /^[\da-f]+$/i.test(word)
        ? "write a hexadecimal number as 0x1f, or name the columns in a header"
        : FORMS;
      if (stray) throw this.source.error(`a pattern cannot hold ${quoted(stray)}`, line, { word: stray, hint });
      // Testers write an expected level as L or H.
      return bits.replace(/l/gi, "0").replace(/h/gi, "1").split("_").map(plainBits).join("_");
    });
  }

  columns(text: string, line: number): Columns {
    if (/^test\s+\d+\s*:/.test(text))
      throw this.source.error("this is a dictionary of faulty responses, not a pattern file", line, { hint: FORMS });
    const sides = text
      .split(DIVIDER)
      .filter((side) => side.trim() !== "")
      .map((side) => this.groups(side, line));
    const columns = (pattern: readonly string[], response: readonly string[], undivided: boolean): Columns => {
      if (
        [pattern, response].some((side) => side.length > 1 && side.some((group) => this.hex && group.startsWith("0x")))
      )
        throw this.source.error("this line has several numbers, and nothing tells their widths", line, {
          hint: "name the columns in a header",
        });
      const [vector, answer] = [pattern, response].map((side) => side.join("").replaceAll("_", ""));
      return { pattern: vector, response: answer, undivided: undivided && !this.hex };
    };
    if (sides.length === 2) return columns(sides[0], sides[1], false);
    const words = sides.flat();
    if (words.length === 2) return columns([words[0]], [words[1]], !this.isLog);
    const groups = words.length === 1 ? words[0].split("_") : words;
    if (groups.length <= 1) return columns(groups, [], false);
    const widths = new Set(groups.map(({ length }) => length));
    if (words.length > 2 && widths.size === 1 && ![1, 4, 8].includes(groups[0].length) && !this.isLog)
      throw this.source.error(`this line has ${words.length} groups of bits`, line, {
        hint: "if they are cycles, give each a line; if they are one vector, join them with _",
      });
    const apart = words.length > 1 && widths.size === 1 && widths.has(1);
    return this.isLog && !apart ? columns(groups.slice(0, -1), groups.slice(-1), true) : columns(groups, [], true);
  }
}
