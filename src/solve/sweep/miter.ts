import { lowestBit } from "../../support/bits.js";
import { Aig, imageOf } from "../aig.js";
import { laneText, simulateWord, wordOf } from "../words.js";

/** Two circuits in one graph. Can `goal`, that they differ, be 1? */
export interface Miter {
  readonly aig: Aig;
  readonly inputs: readonly number[];
  readonly goal: number;
  /** For each circuit, the literals that are likely to equal others: its nets, but not what is inside its macros. */
  readonly signals: readonly (readonly number[])[];
}

export type Difference =
  { readonly verdict: "equivalent" | "unknown" } | { readonly verdict: "different"; readonly pattern: string };

export const EQUIVALENT: Difference = { verdict: "equivalent" };

/** The miter of the circuits with these nets, whose goal is that one of `differences` is 1. */
export function miterOf(
  aig: Aig,
  inputs: readonly number[],
  nets: readonly [readonly number[], readonly number[]],
  differences: readonly number[],
): Miter {
  return { aig, inputs, goal: aig.some(differences), signals: [nets[0], nets[1].concat(differences)] };
}

/** The miter as it was copied to `aig`. */
export function carried({ inputs, goal, signals }: Miter, aig: Aig, images: Int32Array): Miter {
  const image = (literal: number): number => imageOf(images, literal);
  return { aig, inputs: inputs.map(image), goal: image(goal), signals: signals.map((side) => side.map(image)) };
}

/** The miter without the gates that its goal does not depend on. A signal that is dropped becomes a constant. */
export function trimmed(miter: Miter): Miter {
  const { aig, inputs, goal } = miter;
  const [inCone, copy, images] = [aig.cone([goal]), new Aig(), new Int32Array(aig.size)];
  for (const input of inputs) images[input >> 1] = copy.input();
  for (let node = 1; node < aig.size; node++)
    if (inCone[node] && aig.isGate(node)) images[node] = copy.copyGate(aig, node, images);
  return carried(miter, copy, images);
}

/** Simulates one word for each input into `values`, and gives a pattern among them that meets the goal. */
export function tryWords({ aig, inputs, goal }: Miter, words: Int32Array, values: Int32Array): Difference | undefined {
  for (let i = 0; i < inputs.length; i++) values[inputs[i] >> 1] = words[i];
  simulateWord(aig, values);
  const met = wordOf(values, goal);
  return met === 0 ? undefined : { verdict: "different", pattern: laneText(words, lowestBit(met)) };
}
