import type { Circuit } from "../circuit/circuit.js";

/** A circuit, and its start as `0`, `1` or `x` for each flip-flop. */
export interface Side {
  readonly circuit: Circuit;
  readonly start: string;
}

/** With aligned ports. */
export type Pair = readonly [Side, Side];

/** One of the two circuits (0 or 1), and a state from which it gives a response that the other never gives. */
export interface WitnessState {
  readonly side: number;
  readonly state: string;
}

export type Finding =
  | { readonly verdict: "equivalent" | "unknown" }
  | { readonly verdict: "different"; readonly counterexample: readonly string[]; readonly witnessState?: WitnessState };

export const EQUIVALENT: Finding = { verdict: "equivalent" };
export const UNDECIDED: Finding = { verdict: "unknown" };
