import { lowestBit, popcount } from "../support/bits.js";

/**
 * One bit for each pattern of a sample, 32 to a word. A search makes millions of short ones, and plain arrays
 * of signed words are much cheaper to make than typed arrays. A mask is never changed once it is shared.
 */
export type Mask = readonly number[];

export function filled(words: number, word: number): number[] {
  const mask: number[] = [];
  while (mask.length < words) mask.push(word);
  return mask;
}

export function not(a: Mask): Mask {
  const mask = a.slice();
  for (let word = 0; word < mask.length; word++) mask[word] = ~mask[word];
  return mask;
}

export function and(a: Mask, b: Mask): Mask {
  const mask = a.slice();
  for (let word = 0; word < mask.length; word++) mask[word] &= b[word];
  return mask;
}

export function andNot(a: Mask, b: Mask): Mask {
  const mask = a.slice();
  for (let word = 0; word < mask.length; word++) mask[word] &= ~b[word];
  return mask;
}

export function or(a: Mask, b: Mask): Mask {
  const mask = a.slice();
  for (let word = 0; word < mask.length; word++) mask[word] |= b[word];
  return mask;
}

export function xor(a: Mask, b: Mask): Mask {
  const mask = a.slice();
  for (let word = 0; word < mask.length; word++) mask[word] ^= b[word];
  return mask;
}

export function isEmpty(a: Mask): boolean {
  for (let word = 0; word < a.length; word++) if (a[word] !== 0) return false;
  return true;
}

export function meet(a: Mask, b: Mask): boolean {
  for (let word = 0; word < a.length; word++) if ((a[word] & b[word]) !== 0) return true;
  return false;
}

export function same(a: Mask, b: Mask): boolean {
  for (let word = 0; word < a.length; word++) if (a[word] !== b[word]) return false;
  return true;
}

export function size(a: Mask): number {
  let count = 0;
  for (let word = 0; word < a.length; word++) count += popcount(a[word]);
  return count;
}

/** The first pattern in the mask, or -1. */
export function firstOf(a: Mask): number {
  for (let word = 0; word < a.length; word++) if (a[word] !== 0) return 32 * word + lowestBit(a[word]);
  return -1;
}

export function bitOf(a: Mask, pattern: number): number {
  return (a[pattern >>> 5] >>> pattern) & 1;
}

export function contains(whole: Mask, part: Mask): boolean {
  for (let word = 0; word < whole.length; word++) if ((part[word] & ~whole[word]) !== 0) return false;
  return true;
}
