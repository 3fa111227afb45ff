import { type Circuit, stateText } from "../circuit/circuit.js";
import type { UpsetFault } from "../circuit/fault.js";
import { lazy } from "../support/memo.js";
import { type Tagged, tagged, withHidden } from "../support/tag.js";
import {
  FLAGGED,
  MASKED,
  type Sample,
  SILENT,
  UNKNOWN,
  UPSET_CLASSES,
  type UpsetClass,
  type Verdicts,
} from "./verdicts.js";

export interface UpsetRow {
  /** The state that is struck. Under the symbolic engine it is that of `test`, and null where there is none. */
  readonly state: string | null;
  readonly bits: readonly string[];
  readonly class: UpsetClass;
  /** For a flagged or silent upset: inputs from reset on, whose last cycle shows it. Else empty. */
  readonly test: readonly string[];
  /** The cycle of `test` in which the upset strikes. */
  readonly cycle: number | null;
  /** The upset, ready to be injected. */
  readonly faults: readonly UpsetFault[];
}

export interface UpsetCounts {
  readonly masked: number;
  readonly flagged: number;
  readonly silent: number;
  readonly unknown: number;
}

/** The counts are of the upsets that strike this flip-flop. */
export interface RankedFlipflop extends UpsetCounts {
  readonly flipflop: string;
  /**
   * The percentage that is silent; under the symbolic engine and for single bits, that of sampled strikes. It is 0 only
   * if none can be silent, and null where none is known to be and some are unknown.
   */
  readonly risk: number | null;
}

/** The classes in compact form: that of `sets[j]` in `states[i]` is at `i * sets.length + j`. */
export interface UpsetGrid {
  readonly states?: readonly string[];
  readonly sets: readonly (readonly number[])[];
  /** Places in `UPSET_CLASSES`. */
  readonly classes: Uint8Array;
}

export interface UpsetClassification extends UpsetCounts, Tagged<"UpsetClassification"> {
  readonly total: number;
  readonly multiplicity: number;
  /** Explicit: an upset is a set of bits in one state. Symbolic: a set of bits, with its worst class in any state. */
  readonly engine: "explicit" | "symbolic";
  /** How many states are reachable; null where they were not listed. */
  readonly reachable: number | null;
  readonly faults: readonly UpsetRow[];
  /** The flip-flops, those that most need protection first. */
  readonly ranking: readonly RankedFlipflop[];
  /** What was assumed. */
  readonly notes: readonly string[];
  /** Not enumerable. */
  readonly circuit: Circuit;
  /** @internal */
  readonly grid: UpsetGrid;
}

function countsOf(tally: ArrayLike<number>): UpsetCounts {
  return { masked: tally[MASKED], flagged: tally[FLAGGED], silent: tally[SILENT], unknown: tally[UNKNOWN] };
}

function ranking({ flipflops }: Circuit, { sets, classes }: UpsetGrid, sample?: Sample): RankedFlipflop[] {
  const tallies = flipflops.map(() => UPSET_CLASSES.map(() => 0));
  classes.forEach((found, upset) => {
    for (const bit of sets[upset % sets.length]) tallies[bit][found]++;
  });
  const sampled = sample && sets[0].length === 1 ? sample : undefined;
  const silentStrikes = new Float64Array(flipflops.length);
  sampled?.silent.forEach((count, set) => (silentStrikes[sets[set][0]] = count));
  const rows = flipflops.map((flipflop, bit) => {
    const counts = countsOf(tallies[bit]);
    if (counts.silent === 0) return { flipflop, risk: counts.unknown > 0 ? null : 0, ...counts };
    // Where no sampled strike was silent, the one that the search found counts as one more.
    const share = sampled
      ? silentStrikes[bit] / sampled.strikes || 1 / (sampled.strikes + 1)
      : counts.silent / tallies[bit].reduce((a, b) => a + b);
    return {
      flipflop,
      risk: share < 0.001 ? Number((100 * share).toPrecision(1)) : Math.round(1000 * share) / 10,
      ...counts,
    };
  });
  const rank = ({ risk }: RankedFlipflop): number => risk ?? Number.MIN_VALUE;
  return rows
    .filter((_, bit) => tallies[bit].some(Boolean))
    .sort((a, b) => rank(b) - rank(a) || b.silent - a.silent || b.unknown - a.unknown);
}

export function classificationOf(
  circuit: Circuit,
  sets: UpsetGrid["sets"],
  verdicts: Verdicts,
  notes: readonly string[],
): UpsetClassification {
  const { classes, sample } = verdicts;
  const nameOf = (bits: string): string => stateText(circuit, bits);
  const states = verdicts.states?.map(nameOf);
  const grid = { states, sets, classes };
  const rows = lazy((): UpsetRow[] => {
    const named = sets.map((set) => set.map((bit) => circuit.flipflops[bit]));
    return Array.from(classes, (found, upset): UpsetRow => {
      const [bits, witness] = [named[upset % sets.length], found >= FLAGGED ? verdicts.witness(upset) : undefined];
      return {
        state: states?.[Math.floor(upset / sets.length)] ?? (witness ? nameOf(witness.state) : null),
        bits,
        class: UPSET_CLASSES[found],
        test: witness?.test ?? [],
        cycle: witness?.cycle ?? null,
        faults: witness ? bits.map((flipflop) => ({ kind: "upset", flipflop, cycle: witness.cycle })) : [],
      };
    });
  });
  const tally = UPSET_CLASSES.map(() => 0);
  for (const found of classes) tally[found]++;
  const result: Omit<UpsetClassification, typeof Symbol.toStringTag | "circuit" | "grid"> = {
    total: classes.length,
    ...countsOf(tally),
    multiplicity: sets[0].length,
    engine: states ? "explicit" : "symbolic",
    reachable: states?.length ?? null,
    get faults() {
      return rows();
    },
    ranking: ranking(circuit, grid, sample),
    notes,
  };
  return tagged("UpsetClassification", withHidden(result, { circuit, grid }));
}
