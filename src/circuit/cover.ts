import { checkLimit } from "../support/limits.js";
import { memoized } from "../support/memo.js";
import { type Cube, cubesMeet, subtractCube } from "./cube.js";

/** A function as a sum of products: it is `value` on the cubes and the opposite elsewhere. */
export interface Cover {
  readonly width: number;
  readonly cubes: readonly Cube[];
  readonly value: 0 | 1;
}

/** One entry, 0 or 1, for each row. The first input is the most significant bit of the row's number. */
export type TruthTable = Uint8Array;

/** The value on one row, given as bits. */
export function coverValue(cover: Cover, row: string): 0 | 1 {
  return cover.cubes.some((cube) => cubesMeet(cube, row)) === (cover.value === 1) ? 1 : 0;
}

/** Shared between callers: copy it before changing it. */
export const truthTable: (cover: Cover) => TruthTable = memoized((cover) => {
  checkLimit("tableInputs", cover.width);
  const table = new Uint8Array(2 ** cover.width).fill(1 - cover.value);
  for (const cube of cover.cubes) {
    let [ones, free] = [0, 0];
    for (const bit of cube) {
      ones = 2 * ones + (bit === "1" ? 1 : 0);
      free = 2 * free + (bit === "-" ? 1 : 0);
    }
    for (let subset = free; ; subset = (subset - 1) & free) {
      table[ones | subset] = cover.value;
      if (subset === 0) break;
    }
  }
  return table;
});

/** Minato and Morreale's irredundant sum: adds cubes that hold `lower` and stay in `upper`; returns their rows. */
function irredundantSum(lower: bigint, upper: bigint, width: number, prefix: Cube, cubes: Cube[]): bigint {
  if (lower === 0n) return 0n;
  const all = (1n << BigInt(2 ** width)) - 1n;
  if (upper === all) {
    cubes.push(prefix + "-".repeat(width));
    return all;
  }
  const half = BigInt(2 ** (width - 1));
  const low = all >> half;
  const [lower0, lower1, upper0, upper1] = [lower & low, lower >> half, upper & low, upper >> half];
  const rows0 = irredundantSum(lower0 & ~upper1, upper0, width - 1, prefix + "0", cubes);
  const rows1 = irredundantSum(lower1 & ~upper0, upper1, width - 1, prefix + "1", cubes);
  const both = irredundantSum((lower0 & ~rows0) | (lower1 & ~rows1), upper0 & upper1, width - 1, prefix + "-", cubes);
  return rows0 | both | ((rows1 | both) << half);
}

/** An irredundant set of cubes that hold the rows where `table` is `value`. */
export function cubesWhere(table: TruthTable, value: 0 | 1): Cube[] {
  const rows = BigInt(
    "0b" +
      table
        .map((bit) => (bit === value ? 1 : 0))
        .reverse()
        .join(""),
  );
  const cubes: Cube[] = [];
  irredundantSum(rows, rows, Math.log2(table.length), "", cubes);
  return cubes;
}

/** An irredundant cover of the ones or of the zeros of `table`, whichever has fewer cubes. */
export function coverOfTable(table: TruthTable): Cover {
  const [width, on, off] = [Math.log2(table.length), cubesWhere(table, 1), cubesWhere(table, 0)];
  return off.length > 0 && off.length < on.length ? { width, cubes: off, value: 0 } : { width, cubes: on, value: 1 };
}

/** Covers up to this width are worked on through their truth tables. */
export const NARROW_COVER = 8;

/** The same function in few cubes. A wide cover stays as written. */
export const compactCover: (cover: Cover) => Cover = memoized((cover) =>
  cover.width > NARROW_COVER || cover.cubes.length < 2 ? cover : coverOfTable(truthTable(cover)),
);

/**
 * The same function as the sum of all its primes. In three values that sum is exact: it is unknown only if
 * the unknown inputs matter. A wide cover stays as written, and may be pessimistic.
 */
export const primeCover: (cover: Cover) => Cover = memoized((cover) => {
  if (cover.width > NARROW_COVER || cover.cubes.length < 2) return cover;
  const primes = (rows: Uint8Array): Cube[] => {
    if (!rows.includes(1)) return [];
    if (!rows.includes(0)) return ["-".repeat(Math.log2(rows.length))];
    const [low, high] = [rows.subarray(0, rows.length / 2), rows.subarray(rows.length / 2)];
    const shared = new Set(primes(low.map((bit, row) => bit & high[row])));
    const own = (half: Uint8Array, bit: string): Cube[] =>
      primes(half).flatMap((cube) => (shared.has(cube) ? [] : [bit + cube]));
    return [...Array.from(shared, (cube) => "-" + cube), ...own(low, "0"), ...own(high, "1")];
  };
  return { ...cover, cubes: primes(truthTable(cover).map((bit) => (bit === cover.value ? 1 : 0))) };
});

/** The function with one row complemented. Needs no truth table, so any width will do. */
export function flipRow(cover: Cover, row: string): Cover {
  const listed = coverValue(cover, row) === cover.value;
  return { ...cover, cubes: listed ? cover.cubes.flatMap((cube) => subtractCube(cube, row)) : [...cover.cubes, row] };
}
