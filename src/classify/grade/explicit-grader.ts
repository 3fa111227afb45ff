import { memoized } from "../../support/memo.js";
import type { Lineup, Suspect } from "../model/lineup.js";
import { mostFlipflops, statesIn } from "../model/listed-states.js";
import type { Work } from "../work.js";
import { Alibis, NO_ALIBI } from "./alibis.js";
import type { ExactObservation, GradeListener, Grader } from "./grader.js";
import { ListedCycle, nextIn, outputIn } from "./listed-cycle.js";

/** A run is three numbers: a present faulty state, its alibi, and how many initial states have come to both. */
const [STATE, ALIBI, COUNT, RUN] = [0, 1, 2, 3];
const NONE = -1;
const MOST_KEPT_WORDS = 2 ** 23;
const SUSPECTS_BETWEEN_YIELDS = 256;

/** The runs of a suspect that no output has yet given away. Suspects share a crowd until their faults act. */
interface Crowd {
  readonly runs: readonly number[];
  /** By word, the states that the runs are in. */
  readonly occupied: readonly number[];
  readonly count: number;
  /** The crowd one cycle on where no fault acts. */
  faultless?: Crowd;
}

/** A word's roots under a fault, and the states whose outputs and next states it changes. */
interface Effect {
  readonly roots: Int32Array;
  readonly outputs: number;
  readonly nexts: number;
}

function crowdOf(runs: readonly number[]): Crowd {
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
  /** By state, its latest run in the crowd that is being made; NONE between crowds. */
  private readonly latest: Int32Array;
  /** The good circuit, by input. */
  private readonly cycles: Map<string, ListedCycle> = new Map();

  constructor(private readonly lineup: Lineup) {
    this.latest = new Int32Array(2 ** mostFlipflops(lineup)).fill(NONE);
  }

  *grade(
    sequence: readonly string[],
    places: readonly number[],
    observe: ExactObservation,
    listener: GradeListener,
  ): Work<void> {
    const { good, suspects } = this.lineup;
    const firstCrowd = memoized((start: readonly string[]) =>
      crowdOf(statesIn(start).flatMap((state) => [state, 0, 1])),
    );
    let open = places.map((place) => ({ place, crowd: firstCrowd(suspects[place].start) }));
    let present = [statesIn(good.start)];
    for (let cycle = 0; cycle < sequence.length && open.length > 0; cycle++) {
      const alibis = new Alibis(this.cycleOn(sequence[cycle]), present);
      for (let i = 0; i < open.length; i++) {
        const { place, crowd } = open[i];
        const effects = this.effectsOn(crowd, suspects[place], alibis.cycle, sequence[cycle]);
        const moved = effects
          ? this.moved(crowd, suspects[place], alibis, observe, effects)
          : (crowd.faultless ??= this.moved(crowd, good, alibis, observe, []));
        if (moved.count < crowd.count)
          listener.exposed(place, cycle, 1 - moved.count / statesIn(suspects[place].start).length);
        open[i].crowd = moved;
        if (i % SUSPECTS_BETWEEN_YIELDS === 0) yield;
      }
      open = open.filter(({ crowd }) => crowd.count > 0);
      present = alibis.following;
      // The first crowds are remembered, and must not hold on to all that follow them.
      if (cycle === 0) for (const place of places) firstCrowd(suspects[place].start).faultless = undefined;
    }
    for (const { place } of open) listener.survived?.(place);
  }

  private cycleOn(input: string): ListedCycle {
    const { cycles } = this;
    const { graph } = this.lineup.good;
    if (cycles.size * graph.size * Math.ceil(2 ** graph.flipflops / 32) > MOST_KEPT_WORDS) cycles.clear();
    return cycles.get(input) ?? (cycles.set(input, new ListedCycle(graph, input)).get(input) as ListedCycle);
  }

  /** By word; nothing if the fault acts on no state of the crowd. */
  private effectsOn(
    { occupied }: Crowd,
    { graph, change }: Suspect,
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
    { runs }: Crowd,
    { graph }: Suspect,
    alibis: Alibis,
    observe: ExactObservation,
    effects: readonly (Effect | undefined)[],
  ): Crowd {
    const { latest } = this;
    // Under a single observation time no response rules out a good state, and the empty output fits them all.
    const blank = observe === "single" ? alibis.numberOf("") : undefined;
    const [moved, earlier, outputs]: number[][] = [[], [], []];
    for (let at = 0; at < runs.length; at += RUN) {
      const state = runs[at + STATE];
      const effect = effects[state >> 5];
      const output =
        effect && (effect.outputs >>> state) & 1
          ? alibis.numberOf(outputIn(graph, effect.roots, state))
          : alibis.output(state);
      if (blank !== undefined) outputs.push(output);
      const alibi = alibis.after(runs[at + ALIBI], blank ?? output);
      if (alibi === NO_ALIBI) continue;
      const next = effect && (effect.nexts >>> state) & 1 ? nextIn(graph, effect.roots, state) : alibis.next(state);
      let twin = latest[next];
      while (twin !== NONE && moved[RUN * twin + ALIBI] !== alibi) twin = earlier[twin];
      if (twin !== NONE) moved[RUN * twin + COUNT] += runs[at + COUNT];
      else {
        latest[next] = earlier.push(latest[next]) - 1;
        moved.push(next, alibi, runs[at + COUNT]);
      }
    }
    for (let at = 0; at < moved.length; at += RUN) latest[moved[at + STATE]] = NONE;
    return crowdOf(blank !== undefined && alibis.contradicts(runs[ALIBI], outputs) ? [] : moved);
  }
}
