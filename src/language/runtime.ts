import type { Budget, Progress } from "../support/budget.js";
import type { Source, Span } from "./source.js";
import type { Expression, NodeOf, Statement } from "./tree.js";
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

/** The row that a `where` or an `extend` is looking at, inside those of any outer ones. */
export interface RowScope {
  readonly row: unknown;
  readonly rows: readonly unknown[];
  readonly outer?: RowScope;
}

/** What names mean at one point of a run, besides the session's variables. */
export interface Scope {
  readonly rows?: RowScope;
  /** Inside a defined function: its parameters, and what it has bound. */
  readonly locals?: Map<string, unknown>;
  /** How many calls of defined functions are under way. */
  readonly depth: number;
}

/** A defined function. It is kept as a tree, since compiled code is tied to the interrupt and output of one run. */
export interface Definition {
  readonly node: NodeOf<"define">;
  readonly source: Source;
}

/** What compiled code runs against. */
export interface Runtime {
  readonly vocabulary: Vocabulary;
  readonly variables: Map<string, unknown>;
  readonly functions: Map<string, Definition>;
  /** Has no deadline; loops pause on it so that they can be interrupted. */
  readonly budget: Budget;
  /** The running loops, outermost first. That one tells best how long a script will take. */
  readonly loops: Progress[];
  context(): VerbContext;
  print(values: readonly unknown[]): void;
  seed(seed: number): void;
}

export type Code<T = unknown> = (scope: Scope) => Promise<T>;

/** What the code for one form asks of the compiler for its parts. */
export interface Compiler {
  readonly runtime: Runtime;
  readonly source: Source;
  /** Gives the last statement's value. That of a binding is undefined, unless `keepsBinding`. */
  block(statements: readonly Statement[], keepsBinding?: boolean): Code;
  /** Evaluates `operands` in order and combines them; what `combine` throws is placed at `span`. */
  combine<T>(
    span: Span,
    operands: readonly Expression[],
    combine: (values: unknown[], scope: Scope) => T | Promise<T>,
  ): Code<T>;
  /** The compiler for a function that another cell may have defined. */
  of(source: Source): Compiler;
}
