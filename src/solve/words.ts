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

/** Ones with a chance from a quarter in the lowest eight lanes to 1 in 32 in the highest. */
function rareWord(random: Random): number {
  const quarter = random.word() & random.word();
  return quarter & (random.word() | 0x000000ff) & (random.word() | 0x0000ffff) & (random.word() | 0x00ffffff);
}

/** Random bits, with the share of ones changing from lane to lane: wide ANDs and long carries need lopsided patterns. */
function lopsidedWord(random: Random): number {
  return rareWord(random) ^ 0x55555555;
}

/** A word for each of `count` inputs. Three kinds take turns: even, lopsided, and runs along the inputs, as numbers have. */
export function randomWords(count: number, turn: number, random: Random): Int32Array {
  const words = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    if (turn % 3 === 0 || i === 0) words[i] = random.word();
    else words[i] = turn % 3 === 1 ? lopsidedWord(random) : words[i - 1] ^ rareWord(random);
  }
  return words;
}

/** The pattern in `lane` of `words` in every lane, with a few bits changed in all but the first. */
export function mutants(words: Int32Array, lane: number, random: Random): Int32Array {
  const changed = words.map((word) => -((word >>> lane) & 1));
  for (let own = 1; own < 32 && words.length > 0; own++) {
    const first = random.below(words.length);
    const end = Math.min(words.length, first + (own < 16 ? 1 : 2 << (own & 3)));
    changed[first] ^= 1 << own;
    for (let i = first + 1; i < end; i++) changed[i] ^= random.word() & (1 << own);
  }
  return changed;
}
