import { describeValue } from "../display/inline.js";
import { InputError } from "../support/errors.js";
import { didYouMean, listed } from "../support/words.js";

/** What a verb accepts in one place. */
export interface ValueType<T> {
  /** For errors and help: "a circuit". */
  readonly expects: string;
  /** Texts to suggest and to complete. */
  readonly choices?: readonly string[];
  /** The value as the engine wants it, or nothing if it is of another type. */
  accept(value: unknown): T | undefined;
}

export function typeOf<T>(expects: string, holds: (value: unknown) => value is T): ValueType<T> {
  return { expects, accept: (value) => (holds(value) ? value : undefined) };
}

export const anything: ValueType<unknown> = { expects: "a value", accept: (value) => value };
export const text = typeOf("text", (value) => typeof value === "string");
export const truth = typeOf("true or false", (value) => typeof value === "boolean");
export const seconds = typeOf(
  "a number of seconds",
  (value): value is number => typeof value === "number" && value >= 0,
);

export function wholeNumber(least: number = 0, most: number = Infinity): ValueType<number> {
  const range = most === Infinity ? `from ${least} up` : `from ${least} to ${most}`;
  return typeOf(
    `a whole number ${range}`,
    (value): value is number => Number.isSafeInteger(value) && Number(value) >= least && Number(value) <= most,
  );
}

export function oneOf<const Choice extends string>(...choices: Choice[]): ValueType<Choice> {
  const expects = listed(
    choices.map((choice) => `"${choice}"`),
    "or",
    Infinity,
  );
  return { expects, choices, accept: (value) => choices.find((choice) => choice === value) };
}

export function listOf<T>(element: ValueType<T>, expects: string): ValueType<T[]> {
  return {
    expects,
    accept(value) {
      const accepted = Array.isArray(value) ? value.map((item) => element.accept(item)) : [undefined];
      return accepted.includes(undefined) ? undefined : (accepted as T[]);
    },
  };
}

export type Accepted<Type> = Type extends ValueType<infer T> ? T : never;

export function either<Types extends ValueType<unknown>[]>(...types: Types): ValueType<Accepted<Types[number]>> {
  return {
    expects: types.map((type) => type.expects).join(", or "),
    choices: types.flatMap((type) => type.choices ?? []),
    accept: (value) =>
      types.map((type) => type.accept(value)).find((accepted) => accepted !== undefined) as
        Accepted<Types[number]> | undefined,
  };
}

/** `value` as `type` gives it, or an error that says what `user` takes. */
export function accepted<T>(type: ValueType<T>, value: unknown, user: string): T {
  const result = type.accept(value);
  if (result !== undefined) return result;
  const slip = typeof value === "string" ? didYouMean(value, type.choices ?? []) : undefined;
  const unloaded =
    typeof value === "string" && /circuit|loaded/.test(type.expects)
      ? `to read a file, write (load ${JSON.stringify(value)})`
      : undefined;
  throw new InputError(`${user} takes ${type.expects}, but got ${describeValue(value)}`, { hint: slip ?? unloaded });
}
