import type { Random } from "../support/random.js";
import type { Aig } from "./aig.js";

/** 32 patterns at once: given a word for each input in `values` (by node), fills in those of the gates. */
export function simulateWord({ left, right, size }: Aig, values: Int32Array): void {
  for (let node = 1; node < size; node++) {
    const a = left[node];
    const b = right[node];
    if (a < b) values[node] = (values[a >> 1] ^ -(a & 1)) & (values[b >> 1] ^ -(b & 1));
    else if (a > b) values[node] = values[a >> 1] ^ values[b >> 1];
  }
}

export function wordOf(values: Int32Array, literal: number): number {
  return values[literal >> 1] ^ -(literal & 1);
}

/** What `simulateWord` costs, for a `Meter`. */
export function simulationWork(aig: Aig): number {
  return 4 + (aig.size >> 2);
}

/** One of the 32 patterns, as text. */
export function laneText(words: ArrayLike<number>, lane: number): string {
  return Array.from(words, (word) => (word >>> lane) & 1).join("");
}

const LOW_COUNTER_BITS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/** Bit `bit` of the 32 numbers from `32 * block` on. */
export function counterWord(bit: number, block: number): number {
  return bit < 5 ? LOW_COUNTER_BITS[bit] | 0 : -((block >>> (bit - 5)) & 1);
}

/** Random bits, with the share of ones changing from lane to lane: wide ANDs and long carries need lopsided patterns. */
export function lopsidedWord(random: Random): number {
  const [a, b, c, d] = [random.word(), random.word(), random.word(), random.word()];
  const rare = a & b & (c | 0x000000ff) & (d | 0x0000ffff) & (random.word() | 0x00ffffff);
  return rare ^ 0x55555555;
}
