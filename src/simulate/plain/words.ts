import { type Vectors, wordMask } from "../../circuit/vectors.js";
import { type AndGraph, FIRST_SOURCE, TRUE } from "../and-graph.js";
import type { TernaryVectors } from "../trace.js";

/** 32 three-valued copies of a graph. The word of a literal has a bit where it is known to be 1. */
export class PlainWords {
  readonly rails: Int32Array;

  constructor(private readonly graph: AndGraph) {
    this.rails = new Int32Array(2 * graph.size);
    this.rails[TRUE] = -1;
  }

  set(source: number, ones: number, zeros: number): void {
    this.rails[2 * (FIRST_SOURCE + source)] = ones;
    this.rails[2 * (FIRST_SOURCE + source) + 1] = zeros;
  }

  /** Gives the first sources 32 vectors, one to each copy. */
  spread({ width, words, ones, unknown }: Vectors, word: number): void {
    for (let signal = 0, at = word; signal < width; signal++, at += words)
      this.set(signal, ones[at], ~(ones[at] | (unknown?.[at] ?? 0)));
  }

  /** Gives the first sources of all copies the same vector. */
  broadcast({ width, words, ones, unknown }: Vectors, index: number): void {
    for (let signal = 0, at = index >>> 5; signal < width; signal++, at += words)
      this.set(signal, -((ones[at] >>> index) & 1), -((~(ones[at] | (unknown?.[at] ?? 0)) >>> index) & 1));
  }

  evaluate(): void {
    const { rails } = this;
    const { operands, firstAnd, size } = this.graph;
    for (let at = 2 * firstAnd; at < 2 * size; at += 2) {
      rails[at] = rails[operands[at]] & rails[operands[at + 1]];
      rails[at + 1] = rails[operands[at] ^ 1] | rails[operands[at + 1] ^ 1];
    }
  }

  /** Writes the copies of `mask` into one word of each signal. */
  collect(literals: readonly number[], into: TernaryVectors, word: number, mask = wordMask(into.count, word)): void {
    literals.forEach((literal, signal) => {
      into.ones[signal * into.words + word] |= this.rails[literal] & mask;
      into.unknown[signal * into.words + word] |= ~(this.rails[literal] | this.rails[literal ^ 1]) & mask;
    });
  }
}
