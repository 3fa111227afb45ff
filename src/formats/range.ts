import type { Range } from "../circuit/design.js";

export const rangeWidth = ({ left, right }: Range): number => Math.abs(left - right) + 1;

/** From left to right. */
export function rangeIndices(range: Range): number[] {
  const { left, right } = range;
  return Array.from({ length: rangeWidth(range) }, (_, i) => (left > right ? left - i : left + i));
}
