import { memoized } from "../../support/memo.js";
import type { Steps } from "../../support/steps.js";
import { batchesOf, type FaultDomain, type Mutant } from "../model/fault-domain.js";
import { mostFlipflops, statesIn } from "../model/listed-states.js";
import type { ExactObservation, GradeListener, Grader } from "./grader.js";
import { ListedCycle, nextIn, outputIn } from "./listed-cycle.js";
import { UncertaintySets, EMPTY_SET } from "./uncertainty-sets.js";

/** A run is three numbers: a present faulty state, its uncertainty set, and how many initial states have come to both. */
const [STATE, UNCERTAINTY, COUNT, RUN] = [0, 1, 2, 3];
const NONE = -1;
const MOST_KEPT_WORDS = 2 ** 23;
const MUTANTS_BETWEEN_YIELDS = 256;

/** The runs of a mutant that no output has yet given away. Mutants share a run set until their faults act. */
interface RunSet {
  readonly runs: readonly number[];
  /** By word, the states that the runs are in. */
  readonly occupied: readonly number[];
  readonly count: number;
  /** The run set one cycle on where no fault acts. */
  faultless?: RunSet;
}

/** A word's roots under a fault, and the states whose outputs and next states it changes. */
interface Effect {
  readonly roots: Int32Array;
  readonly outputs: number;
  readonly nexts: number;
}

function runSetOf(runs: readonly number[]): RunSet {
  const occupied: number[] = [];
  let count = 0;
  for (let at = 0; at < runs.length; at += RUN) {
    const state = runs[at + STATE];
    while (occupied.length <= state >> 5) occupied.push(0);
    occupied[state >> 5] |= 1 << state;
    count += runs[at + COUNT];
  }
  return { runs, occupied, count, faultless: undefined };
}

/** Follows every initial state by itself. */
export class ExplicitGrader implements Grader {
  /** By state, its latest run in the run set that is being made; NONE between run sets. */
  private readonly latest: Int32Array;
  /** The good circuit, by input. */
  private readonly cycles: Map<string, ListedCycle> = new Map();

  constructor(private readonly domain: FaultDomain) {
    this.latest = new Int32Array(2 ** mostFlipflops(domain)).fill(NONE);
  }

  *grade(
    sequence: readonly string[],
    places: readonly number[],
    observe: ExactObservation,
    listener: GradeListener,
  ): Steps<void> {
    for (const batch of batchesOf(this.domain, places)) yield* this.follow(sequence, batch, observe, listener);
  }

  private *follow(
    sequence: readonly string[],
    places: readonly number[],
    observe: ExactObservation,
    listener: GradeListener,
  ): Steps<void> {
    const { good, mutants } = this.domain;
    const firstRunSet = memoized((start: readonly string[]) =>
      runSetOf(statesIn(start).flatMap((state) => [state, 0, 1])),
    );
    let open = places.map((place) => ({ place, runSet: firstRunSet(mutants[place].start) }));
    let present = [statesIn(good.start)];
    for (let cycle = 0; cycle < sequence.length && open.length > 0; cycle++) {
      const sets = new UncertaintySets(this.cycleOn(sequence[cycle]), present);
      for (let i = 0; i < open.length; i++) {
        const { place, runSet } = open[i];
        const effects = this.effectsOn(runSet, mutants[place], sets.cycle, sequence[cycle]);
        const moved = effects
          ? this.moved(runSet, mutants[place], sets, observe, effects)
          : (runSet.faultless ??= this.moved(runSet, good, sets, observe, []));
        if (moved.count < runSet.count)
          listener.exposed(place, cycle, 1 - moved.count / statesIn(mutants[place].start).length);
        open[i].runSet = moved;
        if (i % MUTANTS_BETWEEN_YIELDS === 0 || mutants[place].copied) yield;
      }
      open = open.filter(({ runSet }) => runSet.count > 0);
      present = sets.following;
      // The first run sets are remembered, and must not hold on to all that follow them.
      if (cycle === 0) for (const place of places) firstRunSet(mutants[place].start).faultless = undefined;
    }
    for (const { place } of open) listener.survived?.(place);
  }

  private cycleOn(input: string): ListedCycle {
    const { cycles } = this;
    const { graph } = this.domain.good;
    if (cycles.size * graph.size * Math.ceil(2 ** graph.flipflops / 32) > MOST_KEPT_WORDS) cycles.clear();
    return cycles.get(input) ?? (cycles.set(input, new ListedCycle(graph, input)).get(input) as ListedCycle);
  }

  /** By word; nothing if the fault acts on no state of the run set. */
  private effectsOn(
    { occupied }: RunSet,
    { graph, change }: Mutant,
    good: ListedCycle,
    input: string,
  ): Effect[] | undefined {
    if (graph !== good.graph) {
      const own = new ListedCycle(graph, input);
      return occupied.map((_, word) => ({ roots: own.word(word).roots, outputs: -1, nexts: -1 }));
    }
    let effects: Effect[] | undefined;
    for (let word = 0; word < occupied.length; word++) {
      if (occupied[word] === 0) continue;
      const cycle = good.word(word);
      const roots = cycle.under(change);
      let [outputs, nexts] = [0, 0];
      for (let i = 0; roots !== cycle.roots && i < roots.length; i++) {
        if (i >= graph.outputs && i < graph.outputs + graph.flipflops) nexts |= roots[i] ^ cycle.roots[i];
        else outputs |= roots[i] ^ cycle.roots[i];
      }
      if ((outputs | nexts) & occupied[word]) (effects ??= [])[word] = { roots, outputs, nexts };
    }
    return effects;
  }

  private moved(
    { runs }: RunSet,
    { graph }: Mutant,
    sets: UncertaintySets,
    observe: ExactObservation,
    effects: readonly (Effect | undefined)[],
  ): RunSet {
    const { latest } = this;
    // Under a single observation time no response rules out a good state, and the empty output fits them all.
    const blank = observe === "single" ? sets.numberOf("") : undefined;
    const [moved, earlier, outputs]: number[][] = [[], [], []];
    for (let at = 0; at < runs.length; at += RUN) {
      const state = runs[at + STATE];
      const effect = effects[state >> 5];
      const output =
        effect && (effect.outputs >>> state) & 1
          ? sets.numberOf(outputIn(graph, effect.roots, state))
          : sets.output(state);
      if (blank !== undefined) outputs.push(output);
      const uncertainty = sets.after(runs[at + UNCERTAINTY], blank ?? output);
      if (uncertainty === EMPTY_SET) continue;
      const next = effect && (effect.nexts >>> state) & 1 ? nextIn(graph, effect.roots, state) : sets.next(state);
      let twin = latest[next];
      while (twin !== NONE && moved[RUN * twin + UNCERTAINTY] !== uncertainty) twin = earlier[twin];
      if (twin !== NONE) moved[RUN * twin + COUNT] += runs[at + COUNT];
      else {
        latest[next] = earlier.push(latest[next]) - 1;
        moved.push(next, uncertainty, runs[at + COUNT]);
      }
    }
    for (let at = 0; at < moved.length; at += RUN) latest[moved[at + STATE]] = NONE;
    return runSetOf(blank !== undefined && sets.contradicts(runs[UNCERTAINTY], outputs) ? [] : moved);
  }
}
