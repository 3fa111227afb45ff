// Where states are few, a state is the number that its bits spell.
import { stateText } from "../../circuit/circuit.js";
import { completions } from "../../circuit/cube.js";
import { memoized } from "../../support/memo.js";
import { type FaultDomain, type Side, stateCount } from "./fault-domain.js";

/** The most flip-flops whose states are ever listed. */
export const MOST_LISTED_FLIPFLOPS = 12;

/** The most states, or cubes of states, in the evidence for one fault. */
export const MOST_STATES_SHOWN = 256;

export function mostFlipflops({ good, mutants }: FaultDomain): number {
  return mutants.reduce((most, { start }) => Math.max(most, start[0].length), good.graph.flipflops);
}

export const statesIn: (cubes: readonly string[]) => readonly number[] = memoized((cubes) =>
  cubes.flatMap((cube) => [...completions(cube)]).map((bits) => parseInt(`0${bits}`, 2)),
);

/** State by state, under their names, if they are few; else as cubes. */
export function stateTexts(side: Side, cubes: readonly string[]): readonly string[] {
  const listable = side.named || stateCount({ start: cubes }) <= MOST_STATES_SHOWN;
  return listable
    ? cubes
        .flatMap((cube) => [...completions(cube)])
        .sort()
        .map((bits) => stateText(side.circuit, bits))
    : cubes;
}
