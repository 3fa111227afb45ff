import type { Circuit } from "../circuit/circuit.js";
import type { Held } from "../circuit/held-circuit.js";
import { withHeld } from "../circuit/hold.js";
import { type PatternOptions, patternSteps } from "../circuit/patterns.js";
import { bitsAt, type Vectors, wordMask, zeroVectors } from "../circuit/vectors.js";
import { InputError } from "../support/errors.js";
import type { Steps } from "../support/steps.js";

/** Cycles times flip-flops: the good run is kept in memory. */
const MOST_STATE_BITS = 2 ** 31;

/** The user's patterns from the end of their first reset on, with 0 for each unknown bit. */
export function* workloadOf(circuit: Circuit, options: PatternOptions, held: Held): Steps<Vectors> {
  const all = yield* patternSteps(circuit, options);
  const places = circuit.resets.map(({ input }) => circuit.inputs.indexOf(input));
  const resting = places.map((place) => held.get(place)).join("");
  const rests = (cycle: number): boolean => bitsAt(all, places, cycle) === resting;
  let first = 0;
  while (typeof options.patterns === "object" && first < all.count && !rests(first)) first++;
  const count = Math.min(all.count - first, Math.floor(MOST_STATE_BITS / circuit.flipflops.length));
  if (count === 0) throw new InputError("the patterns have no cycle without a reset", { subject: "patterns" });
  const rest = zeroVectors(all.width, count);
  const [skipped, shift] = [first >> 5, first & 31];
  for (let input = 0; input < all.width; input++) {
    const row = all.ones.subarray(input * all.words + skipped, (input + 1) * all.words);
    for (let word = 0; word < rest.words; word++)
      rest.ones[input * rest.words + word] =
        ((row[word] >>> shift) | (shift && row[word + 1] << (32 - shift))) & wordMask(count, word);
  }
  return withHeld(rest, held);
}
