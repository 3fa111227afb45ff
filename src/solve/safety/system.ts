import { Aig, imageOf, TRUE } from "../aig.js";

export interface Latch {
  /** An input of the graph. */
  readonly state: number;
  readonly next: number;
  /** `0`, `1`, or `x` for either. */
  readonly initial: string;
}

/** A state machine on a graph, and the signal that must never be 1. */
export interface System {
  readonly aig: Aig;
  readonly inputs: readonly number[];
  readonly latches: readonly Latch[];
  readonly bad: number;
  /** A signal of the latches that is known to be 1 in every reachable state. It only speeds proofs up. */
  readonly invariant?: number;
}

/** A set of states. For each latch that it fixes, twice the latch's place, plus 1 if it is 0. */
export type LatchCube = readonly number[];

/** From the state `initial`, the inputs of `trace` make `bad` 1 in their last cycle. */
export interface Violation {
  readonly verdict: "unsafe";
  readonly initial: string;
  readonly trace: readonly string[];
}

/** What a search that has come to its end knows. One that is cut off gives nothing. */
export type Safety =
  | Violation
  /** `unreachable` is what the proof found out on the way. */
  | { readonly verdict: "safe"; readonly unreachable?: readonly LatchCube[] };

export const SAFE: Safety = { verdict: "safe" };

export interface Reduction {
  readonly system: System;
  /** What a result for the smaller system means for the original. */
  restore(result: Safety): Safety;
}

/**
 * What `bad` depends on, over any number of cycles, in a graph of its own that starts with the inputs and latches.
 * `equalTo` gives the literal of an earlier node to use in a node's place, or its own.
 */
export function reduced(system: System, equalTo: (node: number) => number = (node) => 2 * node): Reduction {
  const source = system.aig;
  const nextOf = new Map(system.latches.map(({ state, next }) => [state >> 1, next]));
  const needed = new Uint8Array(source.size);
  const { invariant = TRUE } = system;
  const pending = [system.bad, invariant];
  for (let literal = pending.pop(); literal !== undefined; literal = pending.pop()) {
    const node = literal >> 1;
    if (needed[node]) continue;
    needed[node] = 1;
    if (equalTo(node) !== 2 * node) pending.push(equalTo(node));
    else if (source.isGate(node)) pending.push(source.left[node], source.right[node]);
    else pending.push(nextOf.get(node) ?? 0);
  }

  const [aig, images] = [new Aig(), new Int32Array(source.size)];
  const keep = (literals: readonly number[]): number[] =>
    [...literals.keys()].filter((i) => needed[literals[i] >> 1] && equalTo(literals[i] >> 1) === literals[i]);
  const inputPlaces = keep(system.inputs);
  const latchPlaces = keep(system.latches.map(({ state }) => state));
  const inputs = inputPlaces.map((i) => (images[system.inputs[i] >> 1] = aig.input()));
  for (const i of latchPlaces) images[system.latches[i].state >> 1] = aig.input();
  for (let node = 1; node < source.size; node++) {
    if (!needed[node]) continue;
    if (equalTo(node) !== 2 * node) images[node] = imageOf(images, equalTo(node));
    else if (source.isGate(node)) images[node] = aig.copyGate(source, node, images);
  }
  const latches = latchPlaces.map((i) => {
    const { state, next, initial } = system.latches[i];
    return { state: imageOf(images, state), next: imageOf(images, next), initial };
  });

  const spread = (bits: string, places: readonly number[], defaults: readonly string[]): string => {
    const all = [...defaults];
    places.forEach((place, i) => (all[place] = bits[i]));
    return all.join("");
  };
  const restore = (result: Safety): Safety => {
    if (result.verdict !== "unsafe") {
      const outer = (cube: LatchCube): LatchCube => cube.map((own) => 2 * latchPlaces[own >> 1] + (own & 1));
      return result.unreachable ? { ...result, unreachable: result.unreachable.map(outer) } : result;
    }
    const zeros = system.inputs.map(() => "0");
    const declared = system.latches.map(({ initial }) => (initial === "1" ? "1" : "0"));
    const trace = result.trace.map((row) => spread(row, inputPlaces, zeros));
    return { verdict: "unsafe", initial: spread(result.initial, latchPlaces, declared), trace };
  };
  const signals = { bad: imageOf(images, system.bad), invariant: imageOf(images, invariant) };
  return { system: { aig, inputs, latches, ...signals }, restore };
}

/** The latches' first values in `aig`: constants, and a new input for each that is free. */
export function initialLiterals(aig: Aig, { latches }: System): number[] {
  return latches.map(({ initial }) => (initial === "x" ? aig.input() : Number(initial)));
}

/** A table of images for one cycle of `system`, with those of its inputs and latches filled in. */
export function sourceImages(system: System, inputs: ArrayLike<number>, state: ArrayLike<number>): Int32Array {
  const images = new Int32Array(system.aig.size);
  system.inputs.forEach((input, i) => (images[input >> 1] = inputs[i]));
  system.latches.forEach((latch, i) => (images[latch.state >> 1] = state[i]));
  return images;
}
