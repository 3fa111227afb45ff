import type { Steps } from "../../support/steps.js";
import type { ResponseTable } from "./responses.js";

function mixed(pattern: number, response: number, salt: number): number {
  let hash = Math.imul(response ^ salt, 0x9e3779b1) + pattern;
  hash = Math.imul(hash ^ (hash >>> 16), salt);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return response === 0 ? 0 : hash ^ (hash >>> 16);
}

const [HIGH_SALT, LOW_SALT] = [0x85ebca6b, 0x27d4eb2f];

/**
 * The patterns, from `first` on, that can go while all rows stay different from each other and from the good response.
 * Rows are told apart by hashes, so a collision can only keep a pattern that might have gone.
 */
export function* needlessPatterns(table: ResponseTable, first: number): Steps<Set<number>> {
  const [high, low] = [new Int32Array(table.length), new Int32Array(table.length)];
  const toggle = (row: number, pattern: number): void => {
    high[row] ^= mixed(pattern, table[row][pattern], HIGH_SALT);
    low[row] ^= mixed(pattern, table[row][pattern], LOW_SALT);
  };
  const keyOf = (row: number): number => high[row] * 2 ** 21 + (low[row] >>> 11);
  const failures = new Int32Array(table.at(0)?.length ?? 0);
  for (let row = 0; row < table.length; row++) {
    for (let pattern = 0; pattern < failures.length; pattern++) {
      if (table[row][pattern] === 0) continue;
      toggle(row, pattern);
      failures[pattern]++;
    }
    if (row % 256 === 0) yield;
  }
  const keys = new Set([0, ...Array.from(table.keys(), keyOf)]);
  const needless = new Set<number>();
  if (keys.size <= table.length) return needless;
  const order = [...failures.keys()].slice(first).sort((a, b) => failures[a] - failures[b]);
  for (const [done, pattern] of order.entries()) {
    yield { task: "dropping patterns", done, total: order.length };
    const moved: number[] = [];
    for (let row = 0; row < table.length; row++) if (table[row][pattern] !== 0) moved.push(row);
    for (const row of moved) {
      keys.delete(keyOf(row));
      toggle(row, pattern);
    }
    const after = new Set(moved.map(keyOf));
    if (after.size === moved.length && moved.every((row) => !keys.has(keyOf(row)))) needless.add(pattern);
    else for (const row of moved) toggle(row, pattern);
    for (const row of moved) keys.add(keyOf(row));
  }
  return needless;
}
