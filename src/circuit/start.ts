// The spellings of a state. Whatever `stateText` writes, `startState` reads as the same state.
import { InputError } from "../support/errors.js";
import { memoized } from "../support/memo.js";
import { didYouMean, plural } from "../support/words.js";
import { asCube, cubesMeet, withBit } from "./cube.js";
import type { Fault } from "./fault.js";
import type { Netlist } from "./netlist.js";
import { flipflopNamed } from "./sites.js";

export interface StateCode {
  readonly state: string;
  /** One bit for each flip-flop. */
  readonly code: string;
}

/** The parts of a circuit that say how it starts. */
export interface Startable {
  readonly netlist: Netlist;
  readonly reset: string;
  readonly faults: readonly Fault[];
  readonly codes?: readonly StateCode[];
}

/** Before a state: no power-up fault acts on it. */
const EXACTLY = "exactly ";
/** Before bits that are also a state's name, and before a name that means something else. */
const [CODE, STATE] = ["code ", "state "];

const codesByName = memoized((codes: readonly StateCode[]) => new Map(codes.map(({ state, code }) => [state, code])));
const namesByCode = memoized((codes: readonly StateCode[]) => new Map(codes.map(({ state, code }) => [code, state])));

function bitsSpelt(circuit: Startable, text: string): string | undefined {
  const { netlist, codes } = circuit;
  const named = (name: string): string | undefined => codes && codesByName(codes).get(name);
  const bits = (word: string): string | undefined =>
    word.length === netlist.flipflopCount && /^[01x]*$/i.test(word) ? word.toLowerCase() : undefined;
  const after = (prefix: string, read: typeof bits): string | undefined =>
    text.startsWith(prefix) ? read(text.slice(prefix.length)) : undefined;
  if (text === "reset") return circuit.reset;
  if (text === "unknown") return "x".repeat(netlist.flipflopCount);
  return (
    after(CODE, bits) ??
    after(STATE, named) ??
    after(EXACTLY, (rest) => bitsSpelt(circuit, rest)) ??
    named(text) ??
    bits(text)
  );
}

/** The bits that `start` spells. Those of `"reset"` and of the declared values have the injected faults in them. */
export function speltState(circuit: Startable, start?: string): string {
  const { name, powerup, flipflopCount } = circuit.netlist;
  if (start === undefined) return powerup;
  const bits = bitsSpelt(circuit, start);
  if (bits !== undefined) return bits;
  const states = circuit.codes?.map(({ state }) => state);
  const forms = `start is "reset", "unknown"${states ? ", a state's name" : ""} or ${plural(flipflopCount, "bit")}`;
  const hint = didYouMean(start, ["reset", "unknown", ...(states ?? [])]) ?? forms;
  throw new InputError(`${name} cannot start in "${start}"`, { subject: "start", hint });
}

/** Whether `start` leaves every flip-flop unknown, however it is spelt. Then there is no power-up reset to go wrong. */
export function startsUnknown(circuit: Startable, start?: string): boolean {
  if (start === "reset" || start?.startsWith(EXACTLY)) return false;
  return !/[01]/.test(speltState(circuit, start));
}

/**
 * The bits (`0`, `1`, `x`) that the circuit starts with, for `"reset"`, `"unknown"`, a state's name, bits, or by default
 * the declared values. Its power-up faults, and those among `more`, act on every start but an unknown one.
 */
export function startState(circuit: Startable, start?: string, more: readonly Fault[] = []): string {
  let bits = speltState(circuit, start);
  if (start?.startsWith(EXACTLY) || startsUnknown(circuit, start)) return bits;
  const builtIn = start === undefined || start === "reset";
  for (const fault of builtIn ? more : [...circuit.faults, ...more])
    if (fault.kind === "powerup") bits = withBit(bits, flipflopNamed(circuit.netlist, fault.flipflop), fault.value);
  return bits;
}

/** The places of the named states that bits of `0`, `1` and `x` may stand for. */
export function statesWithin({ codes = [] }: Startable, bits: string): number[] {
  const cube = asCube(bits);
  return codes.flatMap(({ code }, state) => (cubesMeet(code, cube) ? [state] : []));
}

/** A state as results show it: its name if it has one, else its bits; `code 11` where another state is named 11. */
export function stateText(circuit: Startable, bits: string): string {
  if (!circuit.codes) return bits;
  const name = namesByCode(circuit.codes).get(bits);
  const plain = name ?? bits;
  return bitsSpelt(circuit, plain) === bits ? plain : (name === undefined ? CODE : STATE) + plain;
}

/** The `start` that gives just these bits, whatever the states are called and whatever was injected. */
export function exactStart(bits: string): string {
  return EXACTLY + CODE + bits;
}

/** `stateText` for a state that the user is to start from, which power-up faults must then leave alone. */
export function startText(circuit: Startable, bits: string): string {
  const text = stateText(circuit, bits);
  return startState(circuit, text) === bits ? text : EXACTLY + text;
}

/** The `start` of a second circuit. A named state means that state on the other side too, whatever its code there. */
export function otherStart(circuit: Startable, other: Startable, start?: string): string | undefined {
  if (start === undefined || other.netlist.flipflopCount === 0) return undefined;
  if (start === "reset" || start === "unknown") return start;
  const bits = speltState(circuit, start);
  if (startsUnknown(circuit, start)) return "unknown";
  const prefix = start.startsWith(EXACTLY) ? EXACTLY : "";
  const name = circuit.codes && namesByCode(circuit.codes).get(bits);
  if (name !== undefined && other.codes && codesByName(other.codes).has(name)) return prefix + STATE + name;
  const fits = bits.length === other.netlist.flipflopCount;
  return fits && !other.codes ? prefix + bits : start;
}
