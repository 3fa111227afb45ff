import type { Random } from "../../support/random.js";
import type { Sequence } from "../product-machine.js";

/** How often an input is 1, in 32nds. A reset must be rare, and an enable common, before deep states are reached. */
export const WEIGHTS = [16, 16, 16, 16, 0, 1, 4, 28, 31, 32];
export const EVEN = 16;
/** One row in so many is held for a while, or has one bit changed. */
const RARITIES = [2, 8, 32, 1024];
const LONGEST_HOLD_BITS = 6;
const UNIFORM_CYCLES = 32;

export function weightedRow(weights: readonly number[], random: Random): string {
  let row = "";
  for (const weight of weights) row += random.word() >>> 27 < weight ? "1" : "0";
  return row;
}

/** How often each input is 1 in `test`. */
function weightsOf(test: Sequence): number[] {
  return Array.from(test[0], (_, i) => Math.round((32 * test.filter((row) => row[i] === "1").length) / test.length));
}

function perturbed(rows: Sequence, random: Random): string[] {
  const [holds, changes] = [random.pick(RARITIES), random.pick(RARITIES)];
  const longest = 2 << random.below(LONGEST_HOLD_BITS);
  return rows.flatMap((row) => {
    if (row !== "" && random.below(changes) === 0) {
      const at = random.below(row.length);
      row = row.slice(0, at) + (row[at] === "1" ? "0" : "1") + row.slice(at + 1);
    }
    return random.below((holds * longest) / 2) === 0 ? new Array<string>(2 + random.below(longest)).fill(row) : row;
  });
}

function piece(inputs: number, models: readonly Sequence[], random: Random): Sequence {
  const kind = models.length === 0 ? 0 : random.below(6);
  const model = kind === 0 ? [] : random.pick(models);
  if (kind > 2) return kind === 3 ? model.slice(random.below(model.length)) : model;
  const given = kind === 0 ? undefined : weightsOf(model.slice(random.below(model.length) >> 1));
  const weights = Array.from({ length: inputs }, (_, i) =>
    given && random.below(8) > 0 ? given[i] : random.pick(WEIGHTS),
  );
  return Array.from({ length: 8 << random.below(5) }, () => weightedRow(weights, random));
}

/**
 * A sequence that resembles `models`, the compacted tests of hard faults. Every cycle of those leads toward a state
 * that is hard to reach, so pieces of them, disturbed a little and joined anew, reach more such states.
 */
export function variationOn(models: readonly Sequence[], inputs: number, length: number, random: Random): string[] {
  const even = new Array<number>(inputs).fill(EVEN);
  const rows = Array.from({ length: UNIFORM_CYCLES }, () => weightedRow(even, random));
  while (rows.length < length) for (const row of perturbed(piece(inputs, models, random), random)) rows.push(row);
  return rows.slice(0, length);
}
