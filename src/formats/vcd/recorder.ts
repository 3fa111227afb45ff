import type { Vectors } from "../../circuit/vectors.js";
import { checkLimit } from "../../support/limits.js";
import { Level } from "./changes.js";

const WORDS_OF_A_BLOCK = 256;

/** Packs samples as they come, at two bits a signal, when their number is not known beforehand. */
export class Recorder {
  count: number = 0;
  /** For each 32 samples: a word of ones for each signal, then a word of unknowns for each. */
  private readonly blocks: Int32Array[] = [];

  /** `taps` are the places in the levels that the signals are read from. */
  constructor(
    private readonly taps: Int32Array,
    private readonly file: string,
  ) {}

  add(levels: Uint8Array): void {
    const { taps, count } = this;
    const width = taps.length;
    const [word, lane] = [(count >>> 5) % WORDS_OF_A_BLOCK, count & 31];
    if (word === 0 && lane === 0) {
      const details = { place: { file: this.file }, hint: "dump a shorter part of the simulation" };
      checkLimit("patterns", count + 1, details);
      checkLimit("patternBits", (count + 1) * width, details);
      this.blocks.push(new Int32Array(2 * width * WORDS_OF_A_BLOCK));
    }
    const block = this.blocks[this.blocks.length - 1];
    for (let signal = 0, at = 2 * width * word; signal < width; signal++, at++) {
      const level = levels[taps[signal]];
      if (level !== Level.Low) block[level === Level.High ? at : at + width] |= 1 << lane;
    }
    this.count++;
  }

  vectors(): Vectors {
    const { count, blocks } = this;
    const [width, words] = [this.taps.length, Math.ceil(count / 32)];
    const ones = new Uint32Array(width * words);
    let unknown: Uint32Array | undefined;
    for (let word = 0; word < words; word++) {
      const block = blocks[Math.floor(word / WORDS_OF_A_BLOCK)];
      for (let signal = 0, at = 2 * width * (word % WORDS_OF_A_BLOCK); signal < width; signal++, at++) {
        ones[signal * words + word] = block[at];
        if (block[at + width] !== 0)
          (unknown ??= new Uint32Array(ones.length))[signal * words + word] = block[at + width];
      }
    }
    return { width, count, words, ones, unknown };
  }
}
