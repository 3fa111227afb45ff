import { busesOf } from "../../../circuit/buses.js";
import type { Range } from "../../../circuit/design.js";
import { rangeIndices } from "../../range.js";
import type { Load } from "../clocked.js";
import type { Dialect } from "../dialect.js";
import type { Scope } from "../scope.js";

/** A port, register or wire. */
export interface Declared {
  readonly identifier: string;
  readonly range?: Range;
  /** How each of its bits is written, from the left. */
  readonly bits: readonly string[];
}

export interface Register extends Declared {
  /** The places of its bits among the flip-flops. */
  readonly places: readonly number[];
}

export function declared({ index }: Dialect, identifier: string, range?: Range): Declared {
  if (!range) return { identifier, bits: [identifier] };
  return { identifier, range, bits: rangeIndices(range).map((place) => index(identifier, place)) };
}

/** The flip-flops under their own names, as buses where their indices have no gap. */
export function registersOf(names: readonly string[], scope: Scope): Register[] {
  const register = (name: string, places: readonly number[], range?: Range): Register => {
    const identifier = scope.exact(name) ?? scope.like(scope.dialect.exact(name) ? `${name}_reg` : name);
    return { ...declared(scope.dialect, identifier, range), places };
  };
  return busesOf(names).flatMap(({ name, places, indices }) => {
    const [left, right] = [indices[0], indices[indices.length - 1]];
    const isWhole = indices.length > 1 && left - right === indices.length - 1 && right >= 0;
    return isWhole ? register(name, places, { left, right }) : places.map((place) => register(names[place], [place]));
  });
}

/** Several bits as one value. */
export function joined({ bit, bits, concatenation }: Dialect, values: readonly string[]): string {
  if (values.length === 1) return values[0];
  const levels = values.map((value) => [bit("0"), bit("1")].indexOf(value));
  return levels.includes(-1) ? concatenation(values) : bits(levels.join(""));
}

/** Makes one load of those that fill a whole bus. */
export function gatherer(dialect: Dialect, buses: readonly Declared[]): (loads: Load[]) => Load[] {
  const owners = new Map(buses.flatMap((bus) => bus.bits.map((bit) => [bit, bus])));
  return (loads) => {
    const values = new Map(loads);
    return [...new Set(loads.map(([target]) => owners.get(target) as Declared))].flatMap(
      ({ identifier, bits }): Load[] => {
        const own = bits.filter((bit) => values.has(bit)).map((bit): Load => [bit, values.get(bit) as string]);
        if (own.length < 2 || own.length < bits.length) return own;
        const parts = own.map(([, value]) => value);
        return [[identifier, joined(dialect, parts)]];
      },
    );
  };
}
