// Patterns near failing ones. Where an error is rare, these excite it again and random ones do not.
import { withBit } from "../circuit/cube.js";
import { type Vectors, zeroVectors } from "../circuit/vectors.js";
import type { Random } from "../support/random.js";

const NEIGHBOURS = 31;
const MUTANT_WORDS = 64;
/** Of the inputs that may change, from a half down to one in 2 to this power do. */
const MOST_HALVINGS = 6;

/** The pattern, and some that differ from it in one input. They show what a failure hangs on. */
export function neighboursOf(pattern: string, random: Random): string[] {
  const inputs = Array.from(pattern, (_, input) => input);
  const patterns = [pattern];
  while (inputs.length > 0 && patterns.length <= NEIGHBOURS) {
    const [input] = inputs.splice(random.below(inputs.length), 1);
    patterns.push(withBit(pattern, input, pattern[input] === "1" ? "0" : "1"));
  }
  return patterns;
}

/** Copies of the given `patterns` of `vectors`, changed a little all over, or much in one run of inputs, as in a bus. */
export function mutantsOf(vectors: Vectors, patterns: readonly number[], random: Random): Vectors {
  const { width } = vectors;
  const mutants = zeroVectors(width, 32 * MUTANT_WORDS);
  for (let word = 0; word < MUTANT_WORDS; word++) {
    const parent = random.pick(patterns);
    const ends = word % 2 === 0 ? [0, width] : [random.below(width + 1), random.below(width + 1)];
    const [from, to] = [Math.min(...ends), Math.max(...ends)];
    const halvings = 1 + random.below(word % 2 === 0 ? MOST_HALVINGS : 2);
    for (let input = 0; input < width; input++) {
      let changed = input >= from && input < to ? -1 : 0;
      for (let i = 0; i < halvings && changed !== 0; i++) changed &= random.word();
      const bit = (vectors.ones[input * vectors.words + (parent >>> 5)] >>> parent) & 1;
      mutants.ones[input * MUTANT_WORDS + word] = -bit ^ changed;
    }
  }
  return mutants;
}
