// A design as a simulator is given it: files, macros and parameters.
import { InputError } from "../support/errors.js";
import type { DesignOptions } from "./library/library.js";
import type { Source } from "./source.js";

export type Setting = string | number | boolean;
export type Settings = Readonly<Record<string, Setting>>;

export interface GhdlRequest {
  readonly flags: readonly string[];
  /** Texts by name. */
  readonly files: Readonly<Record<string, string>>;
  readonly unit?: string;
  readonly signal: AbortSignal;
}

export interface GhdlOutcome {
  /** Left out if GHDL failed. */
  readonly output?: string;
  readonly log: string;
}

export interface Project extends DesignOptions {
  /** The files among which the top module is looked for. Never empty. */
  readonly sources: readonly Source[];
  /** The file that stands for the whole: the file list, or else the first source. */
  readonly main: Source;
  readonly parameters: Settings;
  readonly defines: Readonly<Record<string, string>>;
  readonly includes: readonly string[];
  readonly ghdl?: (request: GhdlRequest) => Promise<GhdlOutcome>;
  /** Looks in the library folders for the file of a module. */
  readonly findModule?: (name: string) => Source | undefined;
}

const NAME = /^[A-Za-z_][\w$]*$/;

export function checkSettings(settings: Settings, option: string): void {
  for (const [name, value] of Object.entries(settings)) {
    if (!NAME.test(name)) throw new InputError(`"${name}" is no name for one of the ${option}`, { subject: option });
    const fits =
      typeof value === "string" ? !/[\n\r]|\\$/.test(value) : typeof value === "boolean" || Number.isFinite(value);
    if (!fits) throw new InputError(`${name} must be a number, true, false or one line of text`, { subject: name });
  }
}

/** The text of each macro. One that is `false` is not defined, so that `ifdef sees what was meant. */
export function macroTexts(defines: Settings): Record<string, string> {
  return Object.fromEntries(
    Object.entries(defines).flatMap(([name, value]) =>
      value === false ? [] : [[name, value === true ? "1" : `${value}`]],
    ),
  );
}
