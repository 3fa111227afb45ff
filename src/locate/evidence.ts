import type { Circuit } from "../circuit/circuit.js";
import { type Vectors, zeroVectors } from "../circuit/vectors.js";
import { simulateOutputs } from "../simulate/packed.js";

/** Patterns, and what the observed side gave on them, both in the order of the model's ports. */
export interface Evidence {
  readonly inputs: Vectors;
  /** Unknown wherever an output must not count. */
  readonly expected: Vectors;
}

/** Unknown inputs become 0, and a response becomes unknown where the model's own is: open, or hanging on such an input. */
export function evidenceOf(model: Circuit, patterns: Vectors, responses: Vectors): Evidence {
  const ignored = model.open || patterns.unknown ? simulateOutputs(model, patterns).unknown : undefined;
  const expected = ignored && {
    ...responses,
    ones: responses.ones.map((bits, at) => bits & ~ignored[at]),
    unknown: ignored.map((bits, at) => bits | (responses.unknown?.[at] ?? 0)),
  };
  return { inputs: { ...patterns, unknown: undefined }, expected: expected ?? responses };
}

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

function pickVectors(vectors: Vectors, patterns: readonly number[]): Vectors {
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

function joinVectors(first: Vectors, second: Vectors): Vectors {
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

/** The given patterns (from 0), in that order. */
export function pickEvidence({ inputs, expected }: Evidence, patterns: readonly number[]): Evidence {
  return { inputs: pickVectors(inputs, patterns), expected: pickVectors(expected, patterns) };
}

export function joinEvidence(first: Evidence, second: Evidence): Evidence {
  return { inputs: joinVectors(first.inputs, second.inputs), expected: joinVectors(first.expected, second.expected) };
}
