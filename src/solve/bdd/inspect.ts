// Questions about a function that make no new node.
import type { Random } from "../../support/random.js";
import { type Bdd, FALSE, type NodeTable, TRUE } from "./nodes.js";

/** Values of variables, by level. */
export type Point = Uint8Array;

/** The uncomplemented edge to each node of `f`. */
function nodesOf(bdd: NodeTable, f: Bdd): Set<Bdd> {
  const found = new Set([f & ~1]);
  for (const node of found) if (node !== FALSE) found.add(bdd.low(node)).add(bdd.high(node) & ~1);
  found.delete(FALSE);
  return found;
}

/** The levels of the variables that `f` depends on. */
export function supportOf(bdd: NodeTable, f: Bdd): Set<number> {
  const levels = new Set<number>();
  for (const node of nodesOf(bdd, f)) levels.add(bdd.level(node));
  return levels;
}

export function holdsAt(bdd: NodeTable, f: Bdd, point: Point): boolean {
  while (f > TRUE) f = point[bdd.level(f)] ? bdd.high(f) : bdd.low(f);
  return f === TRUE;
}

/** A point of `variables` variables at which `f`, which is not FALSE, holds: the least one, or one drawn from `random`. */
export function pointOf(bdd: NodeTable, f: Bdd, variables: number, random?: Random): Point {
  const point = new Uint8Array(variables);
  for (let level = 0, word = 0; random && level < variables; level++) {
    if (level % 32 === 0) word = random.word();
    point[level] = (word >>> level) & 1;
  }
  while (f > TRUE) {
    const level = bdd.level(f);
    if ((point[level] ? bdd.high(f) : bdd.low(f)) === FALSE) point[level] ^= 1;
    f = point[level] ? bdd.high(f) : bdd.low(f);
  }
  return point;
}

export function bitsAt(point: Point, levels: readonly number[]): string {
  return levels.map((level) => point[level]).join("");
}

/** The share of all points at which `f` holds, from 0 to 1. */
export function shareOf(bdd: NodeTable, f: Bdd): number {
  // Each polarity is summed apart: `1 - share` would round a tiny share to nothing.
  const shares = new Map<Bdd, number>([
    [FALSE, 0],
    [TRUE, 1],
  ]);
  const visit = (g: Bdd): number => {
    let share = shares.get(g);
    if (share === undefined) shares.set(g, (share = (visit(bdd.low(g)) + visit(bdd.high(g))) / 2));
    return share;
  };
  return visit(f);
}

/** Up to `most` disjoint cubes of `f`, which depends only on `levels`, as text with `x` for either value. */
export function cubesOf(bdd: NodeTable, f: Bdd, levels: readonly number[], most: number = Infinity): string[] {
  const places = new Map(levels.map((level, place) => [level, place]));
  const bits = levels.map(() => "x");
  const cubes: string[] = [];
  const visit = (g: Bdd): void => {
    if (g === FALSE || cubes.length >= most) return;
    if (g === TRUE) return void cubes.push(bits.join(""));
    const place = places.get(bdd.level(g)) as number;
    bits[place] = "0";
    visit(bdd.low(g));
    bits[place] = "1";
    visit(bdd.high(g));
    bits[place] = "x";
  };
  visit(f);
  return cubes;
}
