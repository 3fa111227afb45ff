import type { Logic } from "../../circuit/lower.js";
import { type Vectors, wordMask } from "../../circuit/vectors.js";
import { and, filled, type Mask, or } from "../../simulate/masks.js";

/** A three-valued signal over some patterns: where it is 1, and where it is 0. It is unknown in the rest. */
export type Rails = readonly [ones: Mask, zeros: Mask];

/** Gates on `count` patterns at once. */
export function railsLogic(count: number): Logic<Rails> {
  const none = filled(Math.ceil(count / 32), 0);
  return {
    zero: [none, none.map((_, word) => wordMask(count, word) | 0)],
    not: ([ones, zeros]) => [zeros, ones],
    and: (a, b) => [and(a[0], b[0]), or(a[1], b[1])],
    ternary: true,
  };
}

export function railsOf({ count, words, ones, unknown }: Vectors, signal: number): Rails {
  const rails: [number[], number[]] = [[], []];
  for (let word = 0, at = signal * words; word < words; word++, at++) {
    rails[0].push(ones[at] | 0);
    rails[1].push(~(ones[at] | (unknown?.[at] ?? 0)) & wordMask(count, word));
  }
  return rails;
}

/** The patterns on which both are known, and differ. */
export function opposed(a: Rails, b: Rails): Mask {
  const mask = a[0].slice();
  for (let word = 0; word < mask.length; word++) mask[word] = (a[0][word] & b[1][word]) | (a[1][word] & b[0][word]);
  return mask;
}
