/**
 * A list of three-valued vectors, packed for bit-parallel work. Signal s of vector v is bit `v % 32` of word
 * `s * words + (v >> 5)`: set in `ones` for a 1, set in `unknown` for an x, never in both. Bits past `count` are 0.
 */
export interface Vectors {
  readonly width: number;
  readonly count: number;
  /** Words for each signal: `count / 32`, rounded up. */
  readonly words: number;
  readonly ones: Uint32Array;
  /** May be left out where every value is known. */
  readonly unknown?: Uint32Array;
}

export function zeroVectors(width: number, count: number): Vectors {
  const words = Math.ceil(count / 32);
  return { width, count, words, ones: new Uint32Array(width * words) };
}

/** The bits of word `word` that belong to one of `count` vectors. */
export function wordMask(count: number, word: number): number {
  return count - 32 * word >= 32 ? 0xffffffff : 2 ** (count - 32 * word) - 1;
}

/** Whether a signal is unknown in every vector. */
export function isNeverKnown({ count, words, unknown }: Vectors, signal: number): boolean {
  const row = unknown?.subarray(signal * words, (signal + 1) * words);
  return row?.every((bits, word) => bits === wordMask(count, word)) ?? false;
}

/** Packs rows of `0`, `1` and `x` that are all `width` long. */
export function packVectors(rows: readonly string[], width: number): Vectors {
  const vectors = zeroVectors(width, rows.length);
  const unknown = rows.some((row) => row.includes("x")) ? new Uint32Array(vectors.ones.length) : undefined;
  // A word of rows at a time, with no branch: bit 0 of a character's code tells 1, and bit 6 tells x.
  const [ones, unknowns] = [new Int32Array(width), new Int32Array(width)];
  for (let word = 0; word < vectors.words; word++) {
    for (let lane = 0; lane < 32 && 32 * word + lane < rows.length; lane++) {
      const row = rows[32 * word + lane];
      for (let signal = 0; signal < width; signal++) {
        const code = row.charCodeAt(signal);
        ones[signal] |= (code & 1) << lane;
        unknowns[signal] |= (code >> 6) << lane;
      }
    }
    for (let signal = 0; signal < width; signal++) {
      vectors.ones[signal * vectors.words + word] = ones[signal];
      if (unknown) unknown[signal * vectors.words + word] = unknowns[signal];
      ones[signal] = unknowns[signal] = 0;
    }
  }
  return unknown ? { ...vectors, unknown } : vectors;
}

export function vectorText({ width, words, ones, unknown }: Vectors, index: number): string {
  const values: string[] = [];
  for (let at = index >>> 5; values.length < width; at += words) {
    values.push(unknown && (unknown[at] >>> index) & 1 ? "x" : (ones[at] >>> index) & 1 ? "1" : "0");
  }
  return values.join("");
}

/** The given signals of one vector, as text. */
export function bitsAt({ words, ones, unknown }: Vectors, signals: readonly number[], index: number): string {
  let bits = "";
  for (const signal of signals) {
    const at = signal * words + (index >>> 5);
    bits += unknown && (unknown[at] >>> index) & 1 ? "x" : (ones[at] >>> index) & 1 ? "1" : "0";
  }
  return bits;
}

export function unpackVectors(vectors: Vectors): string[] {
  return Array.from({ length: vectors.count }, (_, index) => vectorText(vectors, index));
}

/** The given signals, in that order. */
export function selectSignals(vectors: Vectors, signals: readonly number[]): Vectors {
  const { words } = vectors;
  const select = (plane: Uint32Array): Uint32Array => {
    const selected = new Uint32Array(signals.length * words);
    signals.forEach((signal, i) => selected.set(plane.subarray(signal * words, (signal + 1) * words), i * words));
    return selected;
  };
  return {
    ...vectors,
    width: signals.length,
    ones: select(vectors.ones),
    unknown: vectors.unknown && select(vectors.unknown),
  };
}
