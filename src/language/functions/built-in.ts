import { describeValue } from "../../display/inline.js";
import { InputError } from "../../support/errors.js";
import type { Runtime } from "../runtime.js";

/** What checks, help and completion need of a function. */
export interface Signature {
  readonly usage: string;
  readonly help: string;
  readonly arity: readonly [least: number, most: number];
  /** The second argument is computed for each row of the first, as the condition of a `where` is, and comes as a list. */
  readonly perRow?: true;
}

export interface BuiltIn extends Signature {
  call(args: readonly unknown[], runtime: Runtime): unknown;
}

export type BuiltIns = Readonly<Record<string, BuiltIn>>;

export function textIn(value: unknown, user: string): string {
  if (typeof value === "string") return value;
  throw new InputError(`${user} needs text in quotes, but got ${describeValue(value)}`);
}

export function wholeIn(value: unknown, user: string): number {
  if (Number.isSafeInteger(value) && Number(value) >= 0) return Number(value);
  throw new InputError(`${user} needs a whole number from 0 up, but got ${describeValue(value)}`);
}
