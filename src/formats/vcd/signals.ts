// Finds a circuit's ports among the variables of one scope.
import { type Bus, splitIndex } from "../../circuit/buses.js";
import { memoized } from "../../support/memo.js";
import type { Variable, Variables } from "./header.js";

/** One bit of a variable, counted from its left. */
export interface Signal {
  readonly variable: Variable;
  readonly position: number;
}

/** A reference is one word of ASCII, and must not look like a keyword. */
export const reference = (name: string): string => name.replace(/[^!-~]|^\$/g, "_");

/** VHDL tools change the case of names. */
const inLowerCase = memoized(
  (variables: Variables): Variables => new Map(Array.from(variables, ([name, found]) => [name.toLowerCase(), found])),
);

export function variablesNamed(variables: Variables, name: string): readonly Variable[] {
  const plain = name.replace(/^\\/, "");
  return (
    variables.get(plain) ?? variables.get(reference(name)) ?? inLowerCase(variables).get(plain.toLowerCase()) ?? []
  );
}

export const widthOf = (found: readonly Variable[]): number => found.reduce((sum, { size }) => sum + size, 0);

function bitAt(found: readonly Variable[], index: number): Signal | undefined {
  for (const variable of found) {
    const [left, right] = variable.range ?? [variable.size - 1, 0];
    if ((index - left) * (index - right) <= 0) return { variable, position: Math.abs(index - left) };
  }
  return undefined;
}

/** A signal of one bit, such as `clk` or `pins[3]`. */
export function bitNamed(variables: Variables, name: string): Signal | undefined {
  const found = variablesNamed(variables, name);
  if (widthOf(found) === 1) return { variable: found[0], position: 0 };
  const { base, index } = splitIndex(name);
  return index === undefined ? undefined : bitAt(variablesNamed(variables, base), index);
}

/**
 * The bits of a bus, in its order; nothing if the scope has it at another width or not at all. A port that is
 * `declared` goes from left to right, as it would be connected; any other by its indices, where those agree.
 */
export function signalsOf(variables: Variables, bus: Bus, declared: boolean): Signal[] | undefined {
  const [found, width] = [variablesNamed(variables, bus.name), bus.places.length];
  const isWhole = (bits: (Signal | undefined)[]): bits is Signal[] => bits.length === width && bits.every(Boolean);
  const byIndex =
    bus.indices.length > 0 ? bus.indices.map((index) => bitAt(found, index)) : [bitNamed(variables, bus.name)];
  const [variable] = found;
  if (found.length === 1 && (variable.size === width || (variable.integer && variable.size > width))) {
    if (!declared && isWhole(byIndex)) return byIndex;
    return bus.places.map((_, i) => ({ variable, position: variable.size - width + i }));
  }
  // A netlist may have lost some bits of a bus, or split it between inputs and outputs; a design that is narrower is another design.
  return isWhole(byIndex) && (!declared || widthOf(found) === width) ? byIndex : undefined;
}
