import { type Bdd, FALSE } from "../solve/bdd/nodes.js";
import { type StateSpace, TooManyStates } from "../statespace/reachable/state-space.js";
import { addTo } from "../support/multimap.js";
import type { Steps } from "../support/steps.js";
import { FLAGGED, MASKED, SILENT, symptomsOf, UNKNOWN } from "./verdicts.js";

/** The good machine in one state and the struck one in another. */
export interface Pair {
  readonly good: number;
  readonly struck: number;
  class: number;
  /** For a flagged or silent pair: the inputs that show it, or else that lead to `next`, which is nearer to showing it. */
  guard: Bdd;
  next?: Pair;
}

interface Step {
  readonly from: Pair;
  readonly guard: Bdd;
}

const MOST_PAIRS = 2 ** 22;
/** In the units of `StateSpace.spend`. */
const [WORK_OF_A_PAIR, WORK_OF_TWO_MOVES] = [150, 2];

/** Follows two copies of a machine over all input sequences. What it learns of a pair serves every later upset. */
export class PairSearch {
  private readonly pairs: Map<number, Pair>[] = [];
  private pairCount: number = 0;

  constructor(private readonly space: StateSpace) {}

  pair(good: number, struck: number): Pair {
    const known = (this.pairs[good] ??= new Map());
    let pair = known.get(struck);
    if (!pair) {
      if (++this.pairCount > MOST_PAIRS) throw new TooManyStates();
      known.set(struck, (pair = { good, struck, class: UNKNOWN, guard: FALSE }));
    }
    return pair;
  }

  /** Gives `start` its class. Breadth first, so that tests are short. */
  *settle(start: Pair): Steps<void> {
    if (start.class !== UNKNOWN) return;
    const { space } = this;
    const { bdd } = space;
    /** The steps into each pair seen; the first is the one by which the search came. */
    const arrivals = new Map<Pair, Step[]>([[start, []]]);
    const flagged: Pair[] = [];
    const showSilent = (last: Pair, guard: Bdd, next?: Pair): void => {
      for (let step: Step | undefined = { from: last, guard }; step;) {
        const pair: Pair = Object.assign(step.from, { class: SILENT, guard: step.guard, next });
        [next, step] = [pair, pair === start ? undefined : arrivals.get(pair)?.[0]];
      }
    };
    for (const pair of arrivals.keys()) {
      if (pair.class === FLAGGED) continue;
      yield;
      const { alarm, silent } = symptomsOf(bdd, space.behaviour(pair.good), space.behaviour(pair.struck));
      if (silent !== FALSE) return showSilent(pair, silent);
      if (alarm !== FALSE) flagged.push(Object.assign(pair, { guard: alarm }));
      for (const [guard, next] of this.successors(pair, alarm)) {
        if (next.class === SILENT) return showSilent(pair, guard, next);
        if (next.class === MASKED) continue;
        if (next.class === FLAGGED && !arrivals.has(next)) flagged.push(next);
        addTo(arrivals, next, { from: pair, guard });
      }
    }
    // Nothing silent can follow any pair seen. Those from which an alarm can be reached are flagged.
    for (const pair of arrivals.keys()) pair.class = MASKED;
    for (const pair of flagged) pair.class = FLAGGED;
    for (const next of flagged) {
      for (const { from, guard } of arrivals.get(next) ?? [])
        if (from.class === MASKED) flagged.push(Object.assign(from, { class: FLAGGED, guard, next }));
    }
  }

  /** The inputs that show the class of a flagged or silent pair. */
  test(start: Pair): string[] {
    const patterns: string[] = [];
    for (let pair: Pair | undefined = start; pair; pair = pair.next) patterns.push(this.space.patternOf(pair.guard));
    return patterns;
  }

  /** Where the two can go without an alarm, and still differ. */
  private *successors({ good, struck }: Pair, alarm: Bdd): Generator<[Bdd, Pair]> {
    const { space } = this;
    const { bdd } = space;
    const [ours, theirs] = [space.behaviour(good).next, space.behaviour(struck).next];
    const apart = ours.reduce((differs, next, bit) => bdd.or(differs, bdd.xor(next, theirs[bit])), FALSE);
    const quiet = bdd.without(apart, alarm);
    space.spend(WORK_OF_A_PAIR);
    if (quiet === FALSE) return;
    for (const move of space.moves(good)) {
      let left = bdd.and(move.guard, quiet);
      for (const other of space.moves(struck)) {
        if (left === FALSE) break;
        space.spend(WORK_OF_TWO_MOVES);
        const guard = bdd.and(left, other.guard);
        if (guard === FALSE) continue;
        left = bdd.without(left, guard);
        yield [guard, this.pair(move.to, other.to)];
      }
    }
  }
}
