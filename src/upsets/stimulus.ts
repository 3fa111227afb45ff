// Weighted random inputs. Evenly random ones keep a design from getting anywhere: an enable must rest, a divider
// must be small, and a serial line must hold its level for a while.
import { busesOf } from "../circuit/buses.js";
import type { Circuit } from "../circuit/circuit.js";
import { type Vectors, zeroVectors } from "../circuit/vectors.js";
import type { Random } from "../support/random.js";

/** How one input bus behaves throughout a run. */
export interface InputProfile {
  /** It takes a new value in one cycle of so many. */
  readonly period: number;
  /** Of 32 bits, so many are 1. */
  readonly ones: number;
  /** How many of its low bits are used; the others are 0. */
  readonly width: number;
}

const PERIODS = [1, 1, 1, 2, 4, 8, 32, 1024];
const ONES = [16, 16, 16, 16, 4, 28, 1, 31];

export class Stimulus {
  private readonly buses: readonly (readonly number[])[];

  constructor(
    private readonly circuit: Circuit,
    private readonly random: Random,
  ) {
    this.buses = busesOf(circuit.inputs, circuit.design).map(({ places }) => places.toReversed());
  }

  /** Each bit 0 or 1 with even chances in every cycle. */
  get even(): InputProfile[] {
    return this.buses.map(({ length }) => ({ period: 1, ones: 16, width: length }));
  }

  /** New profiles, or those `before` with about a quarter changed. */
  profiles(before?: readonly InputProfile[]): InputProfile[] {
    const { random } = this;
    return this.buses.map(({ length }, bus) => {
      if (before && random.below(4) > 0) return before[bus];
      const width = random.below(2) ? length : 1 + random.below(Math.min(length, 3));
      return { period: random.pick(PERIODS), ones: random.pick(ONES), width };
    });
  }

  /** The patterns with a few inputs inverted, each throughout or for some cycles. */
  mutated(patterns: Vectors): Vectors {
    const { random } = this;
    const { width, count, words } = patterns;
    const ones = patterns.ones.slice();
    for (let changes = width > 0 ? 1 + random.below(3) : 0; changes > 0; changes--) {
      const [input, from] = [random.below(width), random.below(2) ? 0 : random.below(1 + random.below(count))];
      const to = from === 0 ? count : Math.min(count, from + 1 + random.below(8));
      for (let cycle = from; cycle < to; cycle++) ones[input * words + (cycle >> 5)] ^= 1 << cycle;
    }
    return { ...patterns, ones };
  }

  /** `count` patterns that begin with `first`. Each bus goes on from its value in the last of those, or in `previous`. */
  draw(profiles: readonly InputProfile[], count: number, first: readonly string[] = [], previous?: string): Vectors {
    const { random } = this;
    const vectors = zeroVectors(this.circuit.inputs.length, count);
    this.buses.forEach((places, bus) => {
      const { period, ones, width } = profiles[bus];
      const drawn = (): boolean[] => places.map((_, i) => i < width && (random.word() & 31) < ones);
      const valueIn = (pattern: string): boolean[] => places.map((place) => pattern[place] === "1");
      let value = previous === undefined ? drawn() : valueIn(previous);
      for (let cycle = 0; cycle < count; cycle++) {
        if (cycle < first.length) value = valueIn(first[cycle]);
        else if (random.below(period) === 0) value = drawn();
        places.forEach((place, i) => (vectors.ones[place * vectors.words + (cycle >> 5)] |= Number(value[i]) << cycle));
      }
    });
    return vectors;
  }
}
