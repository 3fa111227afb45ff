import type { AnalysisOptions } from "../support/budget.js";
import type { Place } from "../support/errors.js";
import type { Random } from "../support/random.js";
import type { Accepted, ValueType } from "./value-types.js";

/** What a running verb may use of the session. */
export interface VerbContext {
  /** The session's random stream. Draw from it only for what the user asked to be random. */
  readonly random: Random;
  /** The signal, progress callback and thread count, to be spread into the engine's options. */
  readonly analysis: AnalysisOptions;
  /** The folder of the script or notebook. */
  readonly folder: string;
  /** The part of each campaign that this run is to do, where a job array shares the work. */
  readonly shard?: readonly [part: number, parts: number];
  warn(message: string): void;
  /** Called for each file read, under the name that the user gave, so that a notebook can record it. */
  recordFile(name: string, bytes: Uint8Array): void;
  /** The same for a file that is too long to hold. */
  recordDigest(name: string, sha256: string): void;
}

export interface Operand<T> {
  /** As help shows it: `MODEL`. */
  readonly name: string;
  readonly type: ValueType<T>;
}

export interface VerbOption<T = unknown> {
  readonly type: ValueType<T>;
  /** One sentence, with the default. */
  readonly help: string;
}

type Options = Readonly<Record<string, VerbOption>>;

export interface Call<Subject, Target, Declared extends Options> {
  readonly subject: Subject;
  readonly object: Target;
  /** Where the subject starts in the script, if it is a text in triple quotes. */
  readonly subjectPlace?: Place;
  /** The subject and the object as they were typed. */
  readonly typed: readonly string[];
  /** Whether making the subject, the object or the options drew from the random stream. */
  readonly drew: boolean;
  /** Only those that were given. */
  readonly options: { readonly [Name in keyof Declared]?: Accepted<Declared[Name]["type"]> };
}

/** The one declaration of a verb. Its syntax, checks, help, completion and reference page all come from it. */
export interface Verb<
  Subject = unknown,
  Target = unknown,
  Declared extends Options = Options,
  Optional extends boolean = boolean,
> {
  readonly name: string;
  /** One sentence. */
  readonly summary: string;
  readonly subject: Operand<Subject>;
  readonly object?: Operand<Target> & { readonly preposition: string; readonly optional?: Optional };
  readonly options: Declared;
  /** A short paragraph for `help VERB`. */
  readonly details?: string;
  /** The result's fields and what they mean. A key may list several: `"total detected"`. */
  readonly fields?: Readonly<Record<string, string>>;
  /** A script on built-in examples. A test runs it. */
  readonly example: string;
  run(
    call: Call<Subject, Optional extends true ? Target | undefined : Target, Declared>,
    context: VerbContext,
  ): unknown;
}

/** Infers the types of `run` from the declared operands and options. */
export function defineVerb<Subject, Declared extends Options, Target = undefined, Optional extends boolean = false>(
  verb: Verb<Subject, Target, Declared, Optional>,
): Verb {
  return verb as Verb;
}

/** `simulate C [against D] [with ...]` */
export function usageOf({ name, subject, object, options }: Verb): string {
  const target = object && `${object.preposition} ${object.name}`;
  const parts = [
    name,
    subject.name,
    object?.optional ? `[${target}]` : target,
    Object.keys(options).length > 0 && "[with OPTION = VALUE, ...]",
  ];
  return parts.filter(Boolean).join(" ");
}
