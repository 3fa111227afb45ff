import type { PatternOptions } from "../circuit/patterns.js";
import type { AnalysisOptions } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { didYouMean, listed } from "../support/words.js";
import type { Scope } from "./edits.js";

export const EDIT_KINDS = ["any", "macro", "wire"] as const;
export const ERROR_KINDS = [...EDIT_KINDS, "stuck", "bridge", "upset", "transition"] as const;
export const LOCATE_METHODS = ["exact", "paper"] as const;

export type ErrorKind = (typeof ERROR_KINDS)[number];
export type LocateMethod = (typeof LOCATE_METHODS)[number];

export interface RepairOptions extends AnalysisOptions, PatternOptions {
  /** `"macro"`: wrong rows. `"wire"`: wrong or stuck wires. Default: `"any"`, which is both. The others are single faults, for `locate`. */
  readonly errors?: ErrorKind;
  /** Default: `"exact"`. */
  readonly method?: LocateMethod;
  /** For `"exact"`, the most edits in a candidate (256); for `"paper"`, the most rounds of the greedy procedure (20). */
  readonly limit?: number;
  /** For `"exact"`: multiplies the work spent on finding fewer edits or ruling them out, and the candidates listed. Default: 1. */
  readonly effort?: number;
}

export interface LocateOptions extends RepairOptions {
  /** For `"exact"` against a circuit: whether patterns may be added to the given ones. Default: true. */
  readonly generate?: boolean;
  /** As for `simulate`. */
  readonly start?: string;
}

export interface Settings {
  readonly method: LocateMethod;
  readonly errors: ErrorKind;
  readonly scope: Scope;
  readonly limit: number;
  readonly effort: number;
}

const DEFAULT_LIMITS = { exact: 256, paper: 20 };

function checkChoice(name: string, value: string, choices: readonly string[]): void {
  if (choices.includes(value)) return;
  const quoted = choices.map((choice) => `"${choice}"`);
  throw new InputError(`${name} is ${listed(quoted, "or")}, not "${value}"`, {
    subject: name,
    hint: didYouMean(String(value), choices),
  });
}

function checkCount(name: string, value: number): void {
  if (!Number.isSafeInteger(value) || value < 1)
    throw new InputError(`${name} is a whole number from 1 up, not ${value}`, { subject: name });
}

export function settingsOf(options: LocateOptions): Settings {
  const { method = "exact", errors = "any", effort = 1 } = options;
  checkChoice("method", method, LOCATE_METHODS);
  checkChoice("errors", errors, ERROR_KINDS);
  const { limit = DEFAULT_LIMITS[method] } = options;
  checkCount("limit", limit);
  checkCount("effort", effort);
  for (const name of ["effort", "generate"] as const) {
    if (method === "paper" && options[name] !== undefined)
      throw new InputError(`${name} does not apply to method = "paper"`, { subject: name });
  }
  return { method, errors, scope: { rows: errors !== "wire", wires: errors !== "macro" }, limit, effort };
}
