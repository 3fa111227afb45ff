import { FORMATS } from "../formats/formats.js";
import { errorAt } from "../language/source.js";
import type { InputError } from "../support/errors.js";
import { didYouMean } from "../support/words.js";

/** A first line that starts with `%` says that the cell is not in the language. */
export const MAGICS: Readonly<Record<string, string>> = {
  "%%ts":
    "The rest of the cell is TypeScript, over the same variables. The library is at hand as faultlab, with plot, chart and display.",
  "%provenance": "Shows the version, the seed and the SHA-256 of each file loaded so far.",
  ...Object.fromEntries(
    FORMATS.map(({ name, holds }) => [
      `%%${name}`,
      `%%${name} NAME [with OPTION = VALUE, ...]\n\nThe rest of the cell is ${holds} in that format, which is read and bound to NAME. See help read.`,
    ]),
  ),
};

/** Whether the cell is typed in one of the formats that `load` reads, which its extensions name too. */
export function isFormatMagic({ name }: Magic): boolean {
  return FORMATS.some((format) => [format.name, ...format.extensions].some((word) => name === `%%${word}`));
}

export interface Magic {
  readonly name: string;
  /** Where the name starts and ends in the cell. */
  readonly start: number;
  readonly end: number;
  /** The cell with the name blanked out, so that lines and columns stay as they were. */
  readonly body: string;
}

export function magicOf(source: string): Magic | undefined {
  const [lead, name] = /^\s*(%+\w*)/.exec(source) ?? [];
  if (!lead) return undefined;
  const body = source.replace(name, " ".repeat(name.length));
  return { name, start: lead.length - name.length, end: lead.length, body };
}

/** The error for a magic that is unknown, or that is followed by text which it does not take. */
export function magicError(magic: Magic, text: string, file: string): InputError {
  const [{ name }, source] = [magic, { file, text }];
  if (Object.hasOwn(MAGICS, name)) return errorAt(source, magic, `${name} takes a cell of its own`);
  const hint =
    didYouMean(name, Object.keys(MAGICS)) ??
    "start a cell with %%ts to write TypeScript, or with %%bench or %%verilog to type a circuit";
  return errorAt(source, magic, `there is no magic ${name}`, hint);
}
