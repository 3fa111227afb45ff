import { UNDETECTED } from "../simulate/fault-simulator.js";
import { type Observation, OBSERVATIONS } from "../statespace/grade/grader.js";

const MOST_CURVE_POINTS = 200;

/** What the patterns so far have shown of each fault. */
export class Tally {
  /** The pattern (from 0) that detects each fault. */
  readonly first: Int32Array;
  /** The share of its initial states from which each fault shows; under several sequences, the best of them. */
  readonly share: Float64Array;
  /** 1 where the work on a fault was cut off. */
  readonly unsure: Uint8Array;
  /** By pattern, how much it added to the shares. */
  readonly gains: Map<number, number> = new Map();

  constructor(faults: number) {
    this.first = new Int32Array(faults).fill(UNDETECTED);
    this.share = new Float64Array(faults);
    this.unsure = new Uint8Array(faults);
  }

  raise(place: number, pattern: number, share: number): void {
    if (share <= this.share[place]) return;
    this.gains.set(pattern, (this.gains.get(pattern) ?? 0) + share - this.share[place]);
    this.share[place] = share;
    if (share === 1) this.first[place] = pattern;
  }

  undetected(): number[] {
    const places: number[] = [];
    this.first.forEach((pattern, place) => pattern === UNDETECTED && places.push(place));
    return places;
  }
}

/** In percent, after `length` patterns: the coverage under each observation that was simulated, and the coefficient. */
export interface CurvePoint extends Partial<Record<Observation | "coefficient", number>> {
  readonly length: number;
}

/** Every length of a short run; of a long one, lengths spread evenly on a logarithmic scale. */
function lengthsUpTo(length: number): number[] {
  if (length <= MOST_CURVE_POINTS) return Array.from({ length }, (_, i) => i + 1);
  return [
    ...new Set(
      Array.from({ length: MOST_CURVE_POINTS }, (_, i) => Math.round(length ** (i / (MOST_CURVE_POINTS - 1)))),
    ),
  ];
}

export function curveOf(tallies: Partial<Record<Observation, Tally>>, length: number): CurvePoint[] {
  const points = lengthsUpTo(length).map((length): CurvePoint => ({ length }));
  const plot = (measure: keyof CurvePoint, gains: [pattern: number, gain: number][], faults: number): void => {
    gains.sort((a, b) => a[0] - b[0]);
    let [at, sum] = [0, 0];
    for (const point of points) {
      while (at < gains.length && gains[at][0] < point.length) sum += gains[at++][1];
      Object.assign(point, { [measure]: faults === 0 ? 100 : (100 * sum) / faults });
    }
  };
  for (const observe of OBSERVATIONS) {
    const first = tallies[observe]?.first;
    if (first)
      plot(
        observe,
        Array.from(
          first.filter((pattern) => pattern !== UNDETECTED),
          (pattern) => [pattern, 1],
        ),
        first.length,
      );
  }
  if (tallies.multiple) plot("coefficient", [...tallies.multiple.gains], tallies.multiple.first.length);
  return points;
}
