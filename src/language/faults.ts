import { BRIDGE_MODES, type Fault, RANDOM_FAULT_KINDS, type RandomFault } from "../circuit/fault.js";
import { describeValue } from "../display/inline.js";
import { InputError } from "../support/errors.js";
import { didYouMean } from "../support/words.js";
import type { FaultForm } from "./tree.js";
import { oneOf, truth, type ValueType, wholeNumber } from "./value-types.js";

export const FAULT_EXAMPLES: Readonly<Record<string, string>> = {
  flip: "flip g3[110]",
  rewire: "rewire g3->g5 to g2",
  stuck: "stuck G8->G15 at 1",
  bridge: "bridge G8 and G15",
  upset: "upset G5 at 12",
  glitch: "glitch G8 at 12",
  transition: "transition A on 0 to B",
  powerup: "powerup G5 to x",
  random: "random flip",
};

/** Text that matches `form`; a number stands for its digits. */
function spelled(expects: string, form: RegExp, tidy: (text: string) => string = (text) => text): ValueType<string> {
  return {
    expects,
    accept: (value) =>
      (typeof value === "string" || Number.isSafeInteger(value)) && form.test(String(value))
        ? tidy(String(value))
        : undefined,
  };
}

const name = spelled("a name", /./s);
const cube = spelled("bits such as 01-", /^[01xX-]*$/, (bits) => bits.replace(/x/gi, "-"));
const fromOne = wholeNumber(1);
const cycle = { ...fromOne, expects: "a cycle, counted from 1" };
const level = spelled("0 or 1", /^[01]$/);
const stuckValue: ValueType<number> = {
  ...level,
  accept: (value) => (level.accept(value) === undefined ? undefined : Number(value)),
};

const PART_TYPES: Readonly<Record<FaultForm, Readonly<Record<string, ValueType<unknown>>>>> = {
  flip: { macro: name, row: spelled("a row of 0s and 1s", /^[01]*$/) },
  rewire: { net: name, sink: name, output: truth, pin: fromOne, to: name },
  stuck: { net: name, sink: name, output: truth, pin: fromOne, value: stuckValue },
  bridge: { net: name, mode: oneOf(...BRIDGE_MODES), other: name },
  upset: { flipflop: name, cycle },
  glitch: { net: name, cycle },
  transition: { state: name, input: cube, to: name, gives: cube },
  powerup: { flipflop: name, value: spelled("0, 1 or x", /^[01x]$/i, (bit) => bit.toLowerCase()) },
  random: { of: oneOf(...RANDOM_FAULT_KINDS) },
};

/** One part of a fault, as the engine wants it. */
export function faultPart(form: FaultForm, part: string, value: unknown): unknown {
  const type = PART_TYPES[form][part];
  const accepted = type.accept(value);
  if (accepted !== undefined) return accepted;
  throw new InputError(`expected ${type.expects}, but found ${describeValue(value)}`, {
    hint: typeof value === "string" ? didYouMean(value, type.choices ?? []) : undefined,
  });
}

/** `parts` have passed `faultPart`. */
export function makeFault(form: FaultForm, parts: Readonly<Record<string, unknown>>): Fault | RandomFault {
  return { kind: form, ...parts } as Fault | RandomFault;
}
