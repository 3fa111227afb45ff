// Parts of packed vectors, and several of them as one.
import { type Vectors, wordMask, zeroVectors } from "./vectors.js";

function mapPlanes(
  like: Vectors,
  count: number,
  ternary: boolean,
  fill: (plane: "ones" | "unknown", into: Vectors) => void,
): Vectors {
  const [ones, unknown] = [zeroVectors(like.width, count), ternary ? zeroVectors(like.width, count) : undefined];
  fill("ones", ones);
  if (unknown) fill("unknown", unknown);
  return { ...ones, unknown: unknown?.ones };
}

/** The given vectors (from 0), in that order. */
export function pickVectors(vectors: Vectors, patterns: readonly number[]): Vectors {
  return mapPlanes(vectors, patterns.length, vectors.unknown !== undefined, (name, { ones: into, words }) => {
    const plane = vectors[name] as Uint32Array;
    for (let signal = 0; signal < vectors.width; signal++) {
      for (let at = 0; at < patterns.length; at++) {
        const bit = (plane[signal * vectors.words + (patterns[at] >>> 5)] >>> patterns[at]) & 1;
        into[signal * words + (at >>> 5)] |= bit << at;
      }
    }
  });
}

/** The vectors of `first`, and then those of `second`. */
export function joinVectors(first: Vectors, second: Vectors): Vectors {
  const ternary = first.unknown !== undefined || second.unknown !== undefined;
  const [offset, shift] = [first.count >>> 5, first.count & 31];
  return mapPlanes(first, first.count + second.count, ternary, (name, { ones: into, words }) => {
    const [head, tail] = [first[name], second[name]];
    for (let signal = 0; signal < first.width; signal++) {
      if (head) into.set(head.subarray(signal * first.words, (signal + 1) * first.words), signal * words);
      for (let word = 0; tail && word < second.words; word++) {
        const bits = tail[signal * second.words + word];
        into[signal * words + offset + word] |= bits << shift;
        if (shift > 0 && offset + word + 1 < words) into[signal * words + offset + word + 1] |= bits >>> (32 - shift);
      }
    }
  });
}

/** The vectors from `first`, which is a multiple of 32, up to `end`. */
export function sliceVectors(vectors: Vectors, first: number, end: number): Vectors {
  const count = Math.min(end, vectors.count) - first;
  if (count === vectors.count) return vectors;
  return mapPlanes(vectors, count, vectors.unknown !== undefined, (name, { ones: into, words }) => {
    const plane = vectors[name] as Uint32Array;
    for (let signal = 0; signal < vectors.width; signal++)
      for (let word = 0; word < words; word++)
        into[signal * words + word] = plane[signal * vectors.words + (first >>> 5) + word] & wordMask(count, word);
  });
}

/** The signals of `first`, and then those of `second`, in the same vectors. */
export function joinSignals(first: Vectors, second: Vectors): Vectors {
  const ternary = first.unknown !== undefined || second.unknown !== undefined;
  return mapPlanes({ ...first, width: first.width + second.width }, first.count, ternary, (name, { ones: into }) => {
    into.set(first[name] ?? []);
    into.set(second[name] ?? [], first.ones.length);
  });
}
