import { toBits } from "../support/bits.js";

/** A cube is text with `0`, `1` or `-` (either) for each variable. */
export type Cube = string;

/** Bits of `0`, `1` and `x` as the cube of all that they may be. */
export const asCube = (bits: string): Cube => bits.replaceAll("x", "-");

export const unknownCount = (bits: string): number => bits.split("x").length - 1;

/** All that bits of `0`, `1` and `x` may be, in rising order. */
export function* completions(bits: string): Generator<string> {
  const unknowns = unknownCount(bits);
  for (let number = 0; number < 2 ** unknowns; number++) {
    const values = [...toBits(number, unknowns)];
    yield bits.replace(/x/g, () => values.shift() as string);
  }
}

export function cubesMeet(a: Cube, b: Cube): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && a[i] !== "-" && b[i] !== "-") return false;
  return true;
}

/** The common part of two cubes that meet. */
export function intersectCubes(a: Cube, b: Cube): Cube {
  return Array.from(a, (bit, i) => (bit === "-" ? b[i] : bit)).join("");
}

export function withBit(cube: Cube, position: number, bit: string): Cube {
  return cube.slice(0, position) + bit + cube.slice(position + 1);
}

/** Disjoint cubes that hold what is in `cube` and not in `hole`. */
export function subtractCube(cube: Cube, hole: Cube): Cube[] {
  if (!cubesMeet(cube, hole)) return [cube];
  const pieces: Cube[] = [];
  for (let i = 0; i < cube.length; i++) {
    if (cube[i] !== "-" || hole[i] === "-") continue;
    pieces.push(withBit(cube, i, hole[i] === "1" ? "0" : "1"));
    cube = withBit(cube, i, hole[i]);
  }
  return pieces;
}

const MOST_TAUTOLOGY_STEPS = 100_000;

/** True if `cubes` are shown to hold every point. The search is bounded, so false means "not shown". */
export function coversEverything(cubes: readonly Cube[]): boolean {
  const pending = [cubes];
  for (let steps = 0, part = pending.pop(); part; part = pending.pop()) {
    if (part.length === 0 || (steps += part.length) > MOST_TAUTOLOGY_STEPS) return false;
    const firstLiterals = part.map((cube) => cube.search(/[01]/));
    if (firstLiterals.includes(-1)) continue;
    const split = firstLiterals[0];
    for (const other of "01") {
      pending.push(part.filter((cube) => cube[split] !== other).map((cube) => withBit(cube, split, "-")));
    }
  }
  return true;
}
