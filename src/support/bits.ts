export function popcount(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Position of the lowest set bit of a word that is not 0. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** Position of the first set bit in a row of words, or -1. */
export function firstBit(words: Uint32Array): number {
  const word = words.findIndex((bits) => bits !== 0);
  return word < 0 ? -1 : 32 * word + lowestBit(words[word]);
}

/** `value` as `width` bits, most significant first. */
export function toBits(value: number, width: number): string {
  return width === 0 ? "" : value.toString(2).padStart(width, "0");
}
