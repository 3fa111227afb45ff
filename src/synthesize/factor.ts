import type { Cover } from "../circuit/cover.js";
import { type Cube, withBit } from "../circuit/cube.js";
import type { Logic } from "../circuit/lower.js";

/** Bounds the recursion. Factoring gains little that far down. */
const DEEPEST = 64;

/** The literal that most cubes have, as twice its position plus its value; -1 if a cube has none. */
function commonestLiteral(cubes: readonly Cube[]): number {
  const counts = new Int32Array(2 * cubes[0].length);
  for (const cube of cubes) {
    if (!/[01]/.test(cube)) return -1;
    for (let i = 0; i < cube.length; i++) if (cube[i] !== "-") counts[2 * i + Number(cube[i])]++;
  }
  return counts.reduce((best, count, literal) => (count > counts[best] ? literal : best), 0);
}

/**
 * A cover with its commonest literals taken out in turn: ab + ac + d as a(b + c) + d. ABC factors the covers that it
 * reads itself, but recovers little from a flat sum that reaches it as gates.
 */
export function lowerFactored<T>(logic: Logic<T>, cover: Cover, pins: readonly T[]): T {
  const one = logic.not(logic.zero);
  const literalOf = (position: number, bit: string): T => (bit === "1" ? pins[position] : logic.not(pins[position]));
  const product = (cube: Cube): T =>
    Array.from(cube).reduce((all, bit, i) => (bit === "-" ? all : logic.and(all, literalOf(i, bit))), one);
  const sum = (cubes: readonly Cube[], depth: number): T => {
    const terms: T[] = [];
    while (cubes.length > 0 && depth < DEEPEST) {
      const literal = commonestLiteral(cubes);
      if (literal < 0) return one;
      const [position, bit] = [literal >> 1, String(literal & 1)];
      const quotient = cubes.filter((cube) => cube[position] === bit).map((cube) => withBit(cube, position, "-"));
      terms.push(logic.and(literalOf(position, bit), sum(quotient, depth + 1)));
      cubes = cubes.filter((cube) => cube[position] !== bit);
    }
    return logic.not(terms.concat(cubes.map(product)).reduce((none, term) => logic.and(none, logic.not(term)), one));
  };
  return cover.value === 1 ? sum(cover.cubes, 0) : logic.not(sum(cover.cubes, 0));
}
