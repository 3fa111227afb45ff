import type { Circuit } from "../circuit/circuit.js";
import { withBit } from "../circuit/cube.js";
import { flatten } from "../statespace/reachable/flat-machine.js";
import { explore, StateSpace } from "../statespace/reachable/state-space.js";
import type { Budget } from "../support/budget.js";
import type { Steps } from "../support/steps.js";
import { type Pair, PairSearch } from "./pairs.js";
import { Prefilter } from "./prefilter.js";
import { UNKNOWN, type Verdicts, type Witness } from "./verdicts.js";

export interface ExplicitLimits {
  readonly states: number;
  /** The work allowed for listing the states, and then for following the upsets. */
  readonly listing: number;
  readonly following: number;
}

const SETS_BETWEEN_PAUSES = 4096;

function struckState(state: string, set: readonly number[]): string {
  return set.reduce((bits, bit) => withBit(bits, bit, bits[bit] === "1" ? "0" : "1"), state);
}

/**
 * The class of each set of bits in each reachable state. Throws `TooManyStates` or `BddLimit` past its limits, and
 * gives nothing if the budget runs out before the states are listed.
 */
export async function explicitVerdicts(
  circuit: Circuit,
  sets: readonly (readonly number[])[],
  limits: ExplicitLimits,
  budget: Budget,
): Promise<Verdicts | undefined> {
  const space = new StateSpace(circuit);
  space.allowance = limits.listing;
  const ways = await budget.run(explore(space, limits.states));
  if (!ways) return undefined;
  space.allowance += limits.following;
  const states = space.states.slice(0, ways.length);
  const classes = new Uint8Array(states.length * sets.length);
  const [prefilter, search] = [new Prefilter(flatten(circuit)), new PairSearch(space)];
  const followed = new Map<number, Pair>();
  function* strike(): Steps<void> {
    for (let first = 0; first < classes.length;) {
      yield { task: "striking each state", done: first, total: classes.length };
      const [state, firstSet] = [Math.floor(first / sets.length), first % sets.length];
      const batch = sets.slice(firstSet, firstSet + SETS_BETWEEN_PAUSES);
      prefilter.classify(states[state], batch, classes.subarray(first));
      for (let i = 0; i < batch.length; i++) {
        if (classes[first + i] !== UNKNOWN) continue;
        const pair = search.pair(state, space.numberOf(struckState(states[state], batch[i])));
        yield* search.settle(pair);
        classes[first + i] = pair.class;
        followed.set(first + i, pair);
      }
      first += batch.length;
    }
  }
  await budget.run(strike());

  const leads: string[][] = [];
  function leadTo(state: number): string[] {
    const patterns: string[] = [];
    for (let way = ways?.[state]; way; way = ways?.[way.from]) patterns.push(space.patternOf(way.guard));
    return patterns.reverse();
  }
  function witness(upset: number): Witness {
    const [state, pair] = [Math.floor(upset / sets.length), followed.get(upset)];
    const lead = (leads[state] ??= leadTo(state));
    // What the prefilter flagged shows on any input.
    const test = lead.concat(pair ? search.test(pair) : ["0".repeat(circuit.inputs.length)]);
    return { state: states[state], cycle: lead.length + 1, test };
  }
  return { states, classes, witness };
}
