import { cubesOf, shareOf } from "../../solve/bdd/inspect.js";
import { BddManager, type Renaming } from "../../solve/bdd/manager.js";
import { type Bdd, BddLimit, FALSE, MOST_VARIABLES, TRUE } from "../../solve/bdd/nodes.js";
import type { Steps } from "../../support/steps.js";
import { Cycle } from "../model/cycle.js";
import { batchesOf, type FaultDomain, type Mutant, type Side } from "../model/fault-domain.js";
import { MOST_STATES_SHOWN, mostFlipflops } from "../model/listed-states.js";
import type { SiteGraph } from "../model/site-graph.js";
import { causalOrder } from "../model/variable-order.js";
import { MOST_STEPS_A_GATE, rationed } from "../ration.js";
import { ALMOST_ALL, type ExactObservation, type Exposure, type GradeListener, type Grader } from "./grader.js";

const MOST_NODES = 2 ** 23;
const MOST_STEPS_A_CYCLE = 1_500_000;
const MUTANTS_AT_ONCE = 512;

interface Run {
  readonly place: number;
  /** The flip-flops as functions of the initial state; left out while they equal the good circuit's. */
  state?: ArrayLike<Bdd>;
  /** The pairs of a good and a faulty initial state that no output has told apart. */
  alike: Bdd;
  /** By output, the pairs on which it last agreed. */
  agreed: Bdd[];
  share: number;
  steps: number;
}

/** Simulates with each net as a function of the initial state, so that no state is listed. */
export class SymbolicGrader implements Grader {
  private readonly bdd: BddManager = new BddManager(MOST_NODES);
  /** Both circuits are simulated on `levels`, so they share most functions. A faulty one is renamed to be compared. */
  private readonly levels: number[] = [];
  private readonly faultyLevels: number[];
  private readonly toFaulty: Renaming;

  constructor(private readonly domain: FaultDomain) {
    const { graph } = domain.good;
    const order = causalOrder(graph).filter((source) => source >= graph.inputs);
    order.forEach((source, rank) => (this.levels[source - graph.inputs] = 2 * rank));
    for (let i = order.length, width = mostFlipflops(domain); i < width; i++) this.levels.push(2 * i);
    this.faultyLevels = this.levels.map((level) => level + 1);
    this.toFaulty = this.bdd.renaming(this.levels, this.faultyLevels);
  }

  *grade(
    sequence: readonly string[],
    places: readonly number[],
    observe: ExactObservation,
    listener: GradeListener,
  ): Steps<void> {
    for (const batch of batchesOf(this.domain, places, MUTANTS_AT_ONCE)) {
      const runs = yield* this.follow(sequence, batch, observe, listener);
      if (!runs) return;
      for (const { place } of runs) listener.survived?.(place);
    }
  }

  /** Nothing if the diagrams grow too large. */
  *exposure(sequence: readonly string[], place: number): Steps<Exposure | undefined> {
    const { bdd } = this;
    const mutant = this.domain.mutants[place];
    let detected = false;
    const runs = yield* this.follow(sequence, [place], "multiple", {
      detectionsOnly: true,
      exposed: () => (detected = true),
    });
    if (detected) return { cubes: mutant.start, share: 1 };
    if (!runs?.length) return undefined;
    const [{ alike }, levels] = [runs[0], this.faultyLevels.slice(0, mutant.graph.flipflops)];
    return this.bounded(() => ({
      cubes: cubesOf(bdd, this.exposed(alike, mutant), levels, mutant.named ? Infinity : MOST_STATES_SHOWN),
      share: this.shareExposed(alike, mutant),
    }));
  }

  /** The runs that last to the end, or nothing if the good circuit itself is too much. */
  private *follow(
    sequence: readonly string[],
    places: readonly number[],
    observe: ExactObservation,
    listener: GradeListener,
  ): Steps<Run[] | undefined> {
    const { bdd } = this;
    const { good, mutants } = this.domain;
    if (2 * this.levels.length > MOST_VARIABLES) return undefined;
    bdd.release(1);
    let state = this.initialState(good);
    const pairs = (mutant: Side): Bdd =>
      bdd.and(this.initialSet(good, this.levels), this.initialSet(mutant, this.faultyLevels));
    const usual = pairs(good);
    let runs = places.map((place): Run => {
      const mutant = mutants[place];
      if (mutant.start === good.start && !mutant.copied) return { place, alike: usual, agreed: [], share: 0, steps: 0 };
      return { place, state: this.initialState(mutant), alike: pairs(mutant), agreed: [], share: 0, steps: 0 };
    });
    for (let time = 0; time < sequence.length && runs.length > 0; time++) {
      if (bdd.untidy) state = this.compact(state, runs);
      const inputs = Array.from(sequence[time], (bit) => (bit === "1" ? TRUE : FALSE));
      const cycle = yield* rationed(
        bdd,
        MOST_STEPS_A_CYCLE,
        Cycle.onDiagrams(good.graph, bdd, inputs, state),
        MOST_STEPS_A_GATE,
      );
      if (!cycle) return undefined;
      const present = state;
      state = nextState(good.graph, cycle.roots);
      const lasting: Run[] = [];
      for (const run of runs) {
        const [mutant, before, stepsBefore] = [mutants[run.place], run.share, bdd.steps];
        const done = this.bounded(() => {
          const shared = mutant.graph === good.graph;
          const roots = shared
            ? cycle.under(mutant.change, run.state)
            : new Cycle(mutant.graph, bdd, inputs, run.state ?? present).roots;
          const next = roots === cycle.roots ? state : nextState(mutant.graph, roots);
          run.state = next === state || (shared && next.every((value, i) => value === state[i])) ? undefined : next;
          const alike = this.stillAlike(run, cycle.roots, roots, observe);
          if (alike === FALSE) run.share = 1;
          else if (alike !== run.alike && !listener.detectionsOnly) run.share = this.shareExposed(alike, mutant);
          run.alike = alike;
          return true;
        });
        if (done && run.share > before) listener.exposed(run.place, time, run.share);
        run.steps += bdd.steps - stepsBefore;
        if (done && run.share < 1 && run.steps <= (listener.mostSteps ?? Infinity)) lasting.push(run);
        if (bdd.steps > stepsBefore || run === runs[0] || mutant.copied) yield;
      }
      runs = lasting;
    }
    return runs;
  }

  private stillAlike(run: Run, goodRoots: Int32Array, faultyRoots: Int32Array, observe: ExactObservation): Bdd {
    const { bdd } = this;
    const [{ graph }, mutant] = [this.domain.good, this.domain.mutants[run.place]];
    let news = TRUE;
    for (let i = 0; i < graph.outputs && news !== FALSE; i++) {
      if (goodRoots[i] === faultyRoots[i] && goodRoots[i] <= TRUE) continue;
      const same = bdd.same(goodRoots[i], bdd.rename(faultyRoots[i], this.toFaulty));
      const open = bdd.or(openAt(graph, goodRoots, i), bdd.rename(openAt(mutant.graph, faultyRoots, i), this.toFaulty));
      const agree = bdd.or(same, open);
      if (observe === "single" && !bdd.meets(run.alike, agree)) return FALSE;
      // An output that holds still says nothing new, and `alike` is by far the largest diagram.
      if (observe === "multiple" && run.agreed[i] !== agree) news = bdd.and(news, (run.agreed[i] = agree));
    }
    return bdd.and(run.alike, news);
  }

  private shareExposed(alike: Bdd, mutant: Mutant): number {
    const all = shareOf(this.bdd, this.initialSet(mutant, this.faultyLevels));
    return Math.min(ALMOST_ALL, shareOf(this.bdd, this.exposed(alike, mutant)) / all);
  }

  private exposed(alike: Bdd, mutant: Mutant): Bdd {
    const { bdd } = this;
    return bdd.without(this.initialSet(mutant, this.faultyLevels), bdd.exists(alike, bdd.cube(this.levels)));
  }

  /** The known bits of a lone cube go into the state as constants, which leaves their variables unused. */
  private initialState({ start }: Side): Int32Array {
    const bits = start.length === 1 ? start[0] : "x".repeat(start[0].length);
    return Int32Array.from(bits, (bit, i) => (bit === "x" ? this.bdd.variable(this.levels[i]) : Number(bit)));
  }

  private initialSet({ start }: Side, levels: readonly number[]): Bdd {
    if (start.length === 1 && !/[01]/.test(start[0])) return TRUE;
    return start.reduce((set, cube) => this.bdd.or(set, this.bdd.cube(levels.slice(0, cube.length), cube)), FALSE);
  }

  private compact(state: Int32Array, runs: readonly Run[]): Int32Array {
    const held = [Array.from(state), ...runs.map((run) => [run.alike, ...Array.from(run.state ?? [])])];
    const kept = Int32Array.from(this.bdd.compact(1, held.flat()));
    let at = state.length;
    for (const run of runs) {
      [run.alike, run.agreed] = [kept[at++], []];
      run.state &&= kept.subarray(at, (at += run.state.length));
    }
    return kept.subarray(0, state.length);
  }

  private bounded<Result>(compute: () => Result): Result | undefined {
    this.bdd.stepLimit = this.bdd.steps + MOST_STEPS_A_CYCLE;
    try {
      return compute();
    } catch (error) {
      if (error instanceof BddLimit) return undefined;
      throw error;
    } finally {
      this.bdd.stepLimit = Infinity;
    }
  }
}

function nextState({ outputs, flipflops }: SiteGraph, roots: Int32Array): Int32Array {
  return roots.subarray(outputs, outputs + flipflops);
}

function openAt(graph: SiteGraph, roots: Int32Array, output: number): Bdd {
  return graph.hasOpenOutputs ? roots[graph.outputs + graph.flipflops + output] : FALSE;
}
