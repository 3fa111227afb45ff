import type { Circuit } from "../circuit/circuit.js";
import { netNamed } from "../circuit/netlist.js";
import { flipflopNamed } from "../circuit/sites.js";
import { isNeverKnown, type Vectors, zeroVectors } from "../circuit/vectors.js";
import { lowestBit } from "../support/bits.js";
import { checkLimit } from "../support/limits.js";
import { addTo } from "../support/multimap.js";

/** The parts of a circuit that decide what it does. */
export type Simulated = Pick<Circuit, "netlist" | "open" | "faults">;

/** What a circuit did, with one vector for each pattern or cycle. */
export interface Trace {
  readonly outputs: Vectors;
  /** The flip-flops during each cycle, after any upset at its start. */
  readonly states: Vectors;
}

export type TernaryVectors = Vectors & { readonly unknown: Uint32Array };

export function ternaryVectors(width: number, count: number): TernaryVectors {
  checkLimit("patternBits", width * count, { subject: "patterns" });
  const vectors = zeroVectors(width, count);
  return { ...vectors, unknown: new Uint32Array(vectors.ones.length) };
}

/** Drops the plane of unknowns if it is empty. */
export function trimmed(vectors: Vectors): Vectors {
  return vectors.unknown?.some((word) => word !== 0) ? vectors : { ...vectors, unknown: undefined };
}

/** Signals `first` up to `end`, sharing memory with `vectors`. */
export function signalRange(vectors: Vectors, first: number, end: number): Vectors {
  const part = (plane: Uint32Array): Uint32Array => plane.subarray(first * vectors.words, end * vectors.words);
  return {
    ...vectors,
    width: end - first,
    ones: part(vectors.ones),
    unknown: vectors.unknown && part(vectors.unknown),
  };
}

/** For each cycle (from 0) that has injected upsets, the flip-flops that they complement. */
export function upsetsByCycle({ faults, netlist }: Simulated): ReadonlyMap<number, readonly number[]> {
  const upsets = new Map<number, number[]>();
  for (const fault of faults)
    if (fault.kind === "upset") addTo(upsets, fault.cycle - 1, flipflopNamed(netlist, fault.flipflop));
  return upsets;
}

/** For each net that has injected glitches, their cycles (from 0). Two in one cycle cancel. */
export function glitchesByNet({ faults, netlist }: Simulated): ReadonlyMap<number, readonly number[]> {
  const glitches = new Map<number, number[]>();
  for (const fault of faults)
    if (fault.kind === "glitch") addTo(glitches, netNamed(netlist, fault.net), fault.cycle - 1);
  return glitches;
}

/** A bit for each vector in which some signal is known on both sides and differs, from word `from` up to `to`. */
export function mismatches(first: Vectors, second: Vectors, from: number = 0, to: number = first.words): Uint32Array {
  const differing = new Uint32Array(to - from);
  for (let signal = 0; signal < first.width; signal++) {
    for (let word = 0, at = signal * first.words + from; word < differing.length; word++, at++) {
      const unknown = (first.unknown?.[at] ?? 0) | (second.unknown?.[at] ?? 0);
      differing[word] |= (first.ones[at] ^ second.ones[at]) & ~unknown;
    }
  }
  return differing;
}

/** The positions of the set bits, from 0. */
export function setBits(words: Uint32Array): number[] {
  const positions: number[] = [];
  words.forEach((word, at) => {
    for (; word !== 0; word &= word - 1) positions.push(32 * at + lowestBit(word));
  });
  return positions;
}

/** How many signals are unknown in every vector. */
export function neverKnown(vectors: Vectors): number {
  let signals = 0;
  for (let signal = 0; signal < vectors.width; signal++) if (isNeverKnown(vectors, signal)) signals++;
  return signals;
}
