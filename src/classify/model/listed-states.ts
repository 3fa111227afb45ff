// Where states are few, a state is the number that its bits spell.
import { toBits } from "../../support/bits.js";
import { memoized } from "../../support/memo.js";
import type { Lineup } from "./lineup.js";

/** The most flip-flops whose states are ever listed. */
export const MOST_LISTED_FLIPFLOPS = 12;

/** The most states, or cubes of states, in the evidence for one fault. */
export const MOST_STATES_SHOWN = 256;

export function mostFlipflops({ good, suspects }: Lineup): number {
  return suspects.reduce((most, { graph }) => Math.max(most, graph.flipflops), good.graph.flipflops);
}

/** Every row of bits in a cube, in rising order. */
export function pointsOfCube(cube: string): string[] {
  const free = cube.replace(/[01]/g, "").length;
  return Array.from({ length: 2 ** free }, (_, point) => {
    const bits = [...toBits(point, free)];
    return cube.replace(/x/g, () => bits.shift() as string);
  });
}

export const statesIn: (cubes: readonly string[]) => readonly number[] = memoized((cubes) =>
  cubes.flatMap(pointsOfCube).map((bits) => parseInt(`0${bits}`, 2)),
);
