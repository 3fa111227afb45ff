import { type Vectors, wordMask } from "../circuit/vectors.js";
import { type Program, sourcesOf } from "./program.js";
import { LANE_WORDS, LANES } from "./wasm/values.js";

/** A source in a frame: the lanes in which it is 1, then those in which it is 0. */
export const SOURCE_WORDS = 2 * LANE_WORDS;

/** The values of a program's sources over consecutive patterns, as one frame for each 128 of them. */
export interface Frames {
  /** The number of the first pattern, a multiple of 128. */
  readonly first: number;
  readonly count: number;
  readonly words: Int32Array;
}

export const frameCount = ({ count }: Frames): number => Math.ceil(count / LANES);

/** How many lanes of a frame hold a pattern. */
export const lanesIn = ({ count }: Frames, frame: number): number => Math.min(LANES, count - LANES * frame);

/** The lanes of word `word` that are among the first `lanes`. */
export const laneMask = (lanes: number, word: number): number => (lanes > 32 * word ? wordMask(lanes, word) : 0);

export function frameAt(frames: Frames, frame: number): Int32Array {
  const length = frames.words.length / frameCount(frames);
  return frames.words.subarray(frame * length, (frame + 1) * length);
}

/** Frames with the inputs filled in for up to `most` patterns from `first` on. The flip-flops are left unknown. */
export function inputFrames(
  program: Program,
  patterns: Vectors,
  first: number,
  most: number,
  zeros: (length: number) => Int32Array = (length) => new Int32Array(length),
): Frames {
  const { width, words: stride, ones, unknown } = patterns;
  const count = Math.min(most, patterns.count - first);
  const frameWords = SOURCE_WORDS * sourcesOf(program);
  const words = zeros(frameWords * Math.ceil(count / LANES));
  const place = (source: number, word: number): number => (word >> 2) * frameWords + source * SOURCE_WORDS + (word & 3);
  const wordCount = Math.ceil(count / 32);
  for (let input = 0; input < width; input++) {
    for (let word = 0, from = input * stride + (first >> 5); word < wordCount; word++, from++) {
      const at = place(input, word);
      words[at] = ones[from];
      words[at + LANE_WORDS] = ~(unknown ? ones[from] | unknown[from] : ones[from]);
    }
  }
  program.upsets.forEach((cycles, i) => {
    for (let word = 0; word < wordCount; word++) words[place(width + i, word) + LANE_WORDS] = -1;
    for (const cycle of cycles.filter((cycle) => cycle >= first && cycle < first + count)) {
      const at = place(width + i, (cycle - first) >> 5);
      words[at] ^= 1 << cycle;
      words[at + LANE_WORDS] ^= 1 << cycle;
    }
  });
  return { first, count, words };
}
