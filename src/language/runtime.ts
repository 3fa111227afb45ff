import type { Budget, Progress } from "../support/budget.js";
import type { Source } from "./source.js";
import type { Verb, VerbContext } from "./verb.js";

/** A field that takes real work, so that it is computed only when a script asks for it. */
export interface ComputedField {
  readonly name: string;
  belongsTo(value: unknown): boolean;
  /** For a whole column at once, which may be cheaper than one by one. */
  compute(owners: readonly unknown[], context: VerbContext): Promise<readonly unknown[]>;
}

/** All that the language knows of the engine. */
export interface Vocabulary {
  readonly verbs: readonly Verb[];
  readonly computedFields: readonly ComputedField[];
  /** Paths and built-in names that start with `prefix`, for completion. */
  fileNames(prefix: string, folder: string): readonly string[];
}

/** The row that a `where` is looking at, inside those of any outer ones. */
export interface RowScope {
  readonly row: unknown;
  readonly rows: readonly unknown[];
  readonly outer?: RowScope;
}

/** What compiled code runs against. */
export interface Runtime {
  readonly source: Source;
  readonly vocabulary: Vocabulary;
  readonly variables: Map<string, unknown>;
  /** Has no deadline; loops pause on it so that they can be interrupted. */
  readonly budget: Budget;
  /** The running loops, outermost first. That one tells best how long a script will take. */
  readonly loops: Progress[];
  context(): VerbContext;
  print(values: readonly unknown[]): void;
  seed(seed: number): void;
}

export type Code = (scope?: RowScope) => Promise<unknown>;
