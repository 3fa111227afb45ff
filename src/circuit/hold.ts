import { InputError } from "../support/errors.js";
import { didYouMean, listed, plural } from "../support/words.js";
import { bitsOfValue, type BusValue } from "./bus-values.js";
import { busesOf } from "./buses.js";
import type { Circuit } from "./circuit.js";
import { type Vectors, wordMask } from "./vectors.js";

/** Inputs that keep one value throughout, by the name of a bus or of a bit: `{ rst_n: 1, mode: 2 }`. */
export type Hold = Readonly<Record<string, BusValue>>;

const OPTION = { subject: "hold" };

/** The places of the bits, most significant first, for the name of each bus and of each bit. */
export function placesByName(names: readonly string[], { design }: Circuit): Map<string, readonly number[]> {
  const places = new Map<string, readonly number[]>(busesOf(names, design).map((bus) => [bus.name, bus.places]));
  names.forEach((name, place) => places.set(name, [place]));
  return places;
}

/** The value of each held input, by its place. */
export function heldBits(circuit: Circuit, hold: Hold = {}): Map<number, 0 | 1> {
  const held = new Map<number, 0 | 1>();
  const entries = Object.entries(hold);
  if (entries.length === 0) return held;
  const inputs = placesByName(circuit.inputs, circuit);
  for (const [name, value] of entries) {
    const places = inputs.get(name);
    if (!places) {
      const buses = busesOf(circuit.inputs).map((bus) => bus.name);
      const hint = circuit.design?.edges.some(({ clock }) => clock === name)
        ? `${name} is a clock, and each pattern is one of its cycles`
        : (didYouMean(name, inputs.keys()) ?? `its inputs are ${listed(buses) || "none"}`);
      throw new InputError(`${circuit.name} has no input ${name} to hold`, { ...OPTION, hint });
    }
    const bits = bitsOfValue(value, places.length);
    if (bits === undefined || bits.includes("x")) {
      const hint = places.length === 1 ? "give 0 or 1" : `give a number of ${plural(places.length, "bit")}`;
      throw new InputError(`${name} cannot be held at ${JSON.stringify(value)}`, { ...OPTION, hint });
    }
    places.forEach((place, i) => {
      const bit = bits[i] === "1" ? 1 : 0;
      if (held.get(place) === 1 - bit) throw new InputError(`${circuit.inputs[place]} is held at both 0 and 1`, OPTION);
      held.set(place, bit);
    });
  }
  return held;
}

/** The vectors with the held signals at their values. */
export function withHeld(vectors: Vectors, held: ReadonlyMap<number, 0 | 1>): Vectors {
  if (held.size === 0) return vectors;
  const { count, words } = vectors;
  const [ones, unknown] = [vectors.ones.slice(), vectors.unknown?.slice()];
  for (const [place, value] of held) {
    for (let word = 0; word < words; word++) ones[place * words + word] = value ? wordMask(count, word) : 0;
    unknown?.fill(0, place * words, (place + 1) * words);
  }
  return { ...vectors, ones, unknown: unknown?.some((word) => word !== 0) ? unknown : undefined };
}
