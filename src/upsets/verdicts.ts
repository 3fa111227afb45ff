import type { Logic } from "../circuit/lower.js";
import type { Algebra, Frame } from "../statespace/reachable/flat-machine.js";

/** From the least to the most harmful; the engines use a class's place in this list. */
export const UPSET_CLASSES = ["unknown", "masked", "flagged", "silent"] as const;
export type UpsetClass = (typeof UPSET_CLASSES)[number];
export const [UNKNOWN, MASKED, FLAGGED, SILENT] = [0, 1, 2, 3];

/** Inputs from reset on; the upset strikes at the start of `cycle`, in `state`, and the last cycle shows it. */
export interface Witness {
  readonly state: string;
  readonly cycle: number;
  readonly test: readonly string[];
}

/** Each set that is not masked was struck `strikes` times, and `silent` has, by set, how many of those were. */
export interface Sample {
  silent: Float64Array;
  strikes: number;
  readonly underWorkload: boolean;
}

/** What an engine found. Upset number `state * sets.length + set` is that set of bits in that state. */
export interface Verdicts {
  /** Left out where each set of bits is judged in all states at once, as if there were one. */
  readonly states?: readonly string[];
  readonly classes: Uint8Array;
  /** For a flagged or silent upset. */
  witness(upset: number): Witness;
  /** Only without `states`. */
  readonly sample?: Sample;
}

/** Every set of `size` numbers below `count`, in lexical order. */
export function bitSets(count: number, size: number): number[][] {
  const sets: number[][] = [];
  const set = Array.from({ length: size }, (_, i) => i);
  for (;;) {
    sets.push([...set]);
    const moved = set.findLastIndex((bit, i) => bit < count - size + i);
    if (moved < 0) return sets;
    set[moved]++;
    for (let i = moved + 1; i < size; i++) set[i] = set[i - 1] + 1;
  }
}

export interface Symptoms {
  /** Some alarm is raised in the struck machine alone. */
  readonly alarm: number;
  /** Some output is given by both and differs, or a due alarm is missing, with no alarm. */
  readonly silent: number;
}

/** `Symptoms.alarm`, from the flags alone. */
export function alarmOf(algebra: Logic<number>, good: readonly number[], struck: readonly number[]): number {
  const isQuiet = (flag: number, i: number): number => algebra.not(algebra.and(flag, algebra.not(good[i])));
  return algebra.not(
    struck.reduce((quiet, flag, i) => algebra.and(quiet, isQuiet(flag, i)), algebra.not(algebra.zero)),
  );
}

/** The definition of the classes, for one cycle, shared by every engine. */
export function symptomsOf(algebra: Algebra, good: Frame, struck: Frame): Symptoms {
  const unless = (a: number, b: number): number => algebra.and(a, algebra.not(b));
  let right = algebra.not(algebra.zero);
  good.flags.forEach((flag, i) => (right = unless(right, unless(flag, struck.flags[i]))));
  good.outputs.forEach((output, i) => {
    const differs = algebra.xor(output, struck.outputs[i]);
    right = unless(right, unless(unless(differs, good.open[i]), struck.open[i]));
  });
  const alarm = alarmOf(algebra, good.flags, struck.flags);
  return { alarm, silent: unless(algebra.not(right), alarm) };
}
