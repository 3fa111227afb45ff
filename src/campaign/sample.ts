import { InputError } from "../support/errors.js";
import { checkLimit } from "../support/limits.js";
import type { Random } from "../support/random.js";
import type { Steps } from "../support/steps.js";

/** The normal quantile of 95% confidence. */
const Z = 1.96;
const DRAWS_IN_A_STEP = 2 ** 15;

export interface SampleOptions {
  /** That many strikes, drawn without replacement. */
  readonly sample?: number;
  /** Enough strikes to know a share within this many percentage points, at 95% confidence. */
  readonly margin?: number;
}

/** How many of `size` strikes to run. A margin must hold for the worst share, a half. */
export function sampleSize({ sample, margin }: SampleOptions, size: number): number {
  if (sample !== undefined && margin !== undefined)
    throw new InputError("give sample or margin, not both", { subject: "margin" });
  if (sample !== undefined && !(Number.isInteger(sample) && sample >= 1))
    throw new InputError(`cannot draw ${sample} strikes`, { subject: "sample" });
  if (margin === undefined) return Math.min(size, sample ?? size);
  if (!(margin > 0 && margin < 100))
    throw new InputError(`a margin is a percentage above 0 and below 100, not ${margin}`, { subject: "margin" });
  return Math.min(size, Math.ceil(size / (1 + ((margin / 100) ** 2 * (size - 1)) / (Z * Z * 0.25))));
}

function below(random: Random, bound: number): number {
  if (bound <= 2 ** 32) return random.below(bound);
  for (;;) {
    const number = random.below(Math.ceil(bound / 2 ** 32)) * 2 ** 32 + random.word();
    if (number < bound) return number;
  }
}

/** `count` distinct numbers below `size`, ascending, by Floyd's method. Published results depend on these draws. */
export function* drawSample(random: Random, count: number, size: number): Steps<Float64Array> {
  checkLimit("listLength", count, { subject: "sample", hint: "leave sample out to run every strike" });
  const drawn = new Set<number>();
  for (let top = size - count; top < size; top++) {
    const number = below(random, top + 1);
    drawn.add(drawn.has(number) ? top : number);
    if (drawn.size % DRAWS_IN_A_STEP === 0) yield { task: "drawing strikes", done: drawn.size, total: count };
  }
  return Float64Array.from(drawn).sort();
}

/** Wilson's 95% interval, in percent, for `hits` among `count` drawn from `size`. It closes as the sample nears the whole. */
export function interval(hits: number, count: number, size: number): [low: number, high: number] {
  if (count === 0) return [0, 100];
  if (count >= size) return [(100 * hits) / count, (100 * hits) / count];
  const [share, weight] = [hits / count, (Z * Z * (size - count)) / (size - 1) / count];
  const [centre, half] = [share + weight / 2, Math.sqrt(weight * share * (1 - share) + (weight * weight) / 4)];
  const bound = (sign: number): number => (100 * (centre + sign * half)) / (1 + weight);
  return [hits === 0 ? 0 : bound(-1), hits === count ? 100 : bound(1)];
}
