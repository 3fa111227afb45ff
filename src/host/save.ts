import { resolve } from "node:path";
import { DISPLAY_EXPORTS } from "../display/export.js";
import type { PdfOptions } from "../display/pdf.js";
import {
  type Content,
  extensionAmong,
  write,
  type WriteOptions,
  writeTestbench,
  WRITTEN_EXTENSIONS,
} from "../formats/write.js";
import { InputError } from "../support/errors.js";
import { withHome } from "./search.js";
import { writeFiles } from "./write-files.js";

export interface SaveOptions extends WriteOptions, PdfOptions {
  /** What a relative name starts from. Default: the working folder. */
  readonly folder?: string;
  /** With HDL, also writes a self-checking test bench: `name_tb.v` beside `name.v`. */
  readonly testbench?: boolean;
}

/** Writes a value in the format of the file's extension, whole or not at all. Gives the names of the files written. */
export async function save(value: unknown, file: string, options: SaveOptions = {}): Promise<string[]> {
  const extension = extensionAmong(file, [...WRITTEN_EXTENSIONS, ...Object.keys(DISPLAY_EXPORTS)]);
  if (options.dropin && !/^\.(?:s?v|vhdl?)$/.test(extension))
    throw new InputError("a drop-in is a circuit that is saved as .v or .vhd", { subject: "dropin" });
  const files = new Map<string, Content>();
  files.set(file, await (DISPLAY_EXPORTS[extension]?.(value, options) ?? write(value, file, options)));
  if (options.testbench) files.set(...(await writeTestbench(value, file, options)));
  const pathOf = (name: string): string => resolve(options.folder ?? ".", withHome(name));
  await writeFiles(Array.from(files, ([name, data]) => ({ name, data, path: pathOf(name) })));
  return [...files.keys()];
}
