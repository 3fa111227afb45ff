import { holdsAt, pointOf } from "../../solve/bdd/inspect.js";
import { type Bdd, FALSE, TRUE } from "../../solve/bdd/nodes.js";
import type { Steps } from "../../support/steps.js";
import { Cycle } from "../model/cycle.js";
import type { SiteGraph } from "../model/site-graph.js";
import { MOST_STEPS_A_GATE, withinSteps } from "../step-limit.js";
import type { ExactObservation, GradeListener } from "./grader.js";
import { MOST_STEPS_A_CYCLE, type StateVariables } from "./state-variables.js";

/** Under node limits, a cycle that is too much for diagrams starts a spell in three values. Each is twice as long. */
const [TERNARY_CYCLES, MOST_OVERFLOWS] = [8, 3];

/** Only the pairs of equal initial states, as a set of good states; or only the pairs in a set that the caller holds. */
export type Scope = "twins" | { readonly pairs: Bdd };

export interface Run {
  readonly place: number;
  /** The flip-flops as functions of the initial state; left out while they equal the good circuit's. */
  state?: Int32Array;
  /** The pairs of a good and a faulty initial state that no output has told apart. */
  alike: Bdd;
  /** By output, the pairs on which it last agreed. */
  agreed: Bdd[];
  share: number;
  steps: number;
}

/**
 * Follows one sequence with each net as a function of the initial state, so that no state is listed. It is the outputs
 * of the first cycles that make `alike` large, and they seldom matter to a test. Under node limits it drops what has
 * grown large, which only adds pairs. One at a time can use `variables`.
 */
export class SymbolicSimulation {
  /** Those that are neither detected nor given up. */
  runs: Run[];
  private state: Int32Array;
  private readonly mark: number;
  private time: number = 0;
  private overflows: number = 0;
  private ternaryUntil: number = 0;

  constructor(
    private readonly variables: StateVariables,
    places: readonly number[],
    private readonly observe: ExactObservation,
    private readonly listener: GradeListener,
    private readonly scope?: Scope,
  ) {
    const { good, mutants } = variables.domain;
    const given = typeof scope === "object" ? scope.pairs : undefined;
    if (given === undefined) variables.bdd.rewind(1);
    this.mark = variables.bdd.size;
    this.state = variables.initialState(good);
    const usual = given ?? variables.initialPairs(good);
    this.runs = places.map((place): Run => {
      const [mutant, run] = [mutants[place], { place, agreed: [], share: 0, steps: 0 }];
      if (mutant.start === good.start && !mutant.copied) return { ...run, alike: usual };
      return { ...run, state: variables.initialState(mutant), alike: given ?? variables.initialPairs(mutant) };
    });
  }

  /** Goes on until no run is left. False if the good circuit itself is too much. */
  *apply(sequence: readonly string[]): Steps<boolean> {
    for (let at = 0; at < sequence.length && this.runs.length > 0; at++, this.time++)
      if (!(yield* this.step(Array.from(sequence[at], (bit) => (bit === "1" ? TRUE : FALSE))))) return false;
    return true;
  }

  /** The present states of one pair that the run has not told apart. */
  survivor({ alike, state = this.state }: Run): [good: string, faulty: string] {
    const { bdd, levels } = this.variables;
    const point = pointOf(bdd, alike, 2 * levels.length);
    const bitsAt = (functions: Int32Array, at: Uint8Array): string =>
      functions.map((bit) => Number(holdsAt(bdd, bit, at))).join("");
    return [bitsAt(this.state, point), bitsAt(state, point.subarray(1))];
  }

  private *step(inputs: readonly Bdd[]): Steps<boolean> {
    const { variables, listener } = this;
    const { bdd, domain } = variables;
    if (bdd.untidy) this.compact();
    if (listener.nodeLimits) this.forgetLargeStates(listener.nodeLimits.state);
    const present = this.state;
    const work = Cycle.onDiagrams(domain.good.graph, bdd, inputs, present);
    const exact =
      this.time < this.ternaryUntil ? undefined : yield* withinSteps(bdd, MOST_STEPS_A_CYCLE, work, MOST_STEPS_A_GATE);
    if (!exact && this.time >= this.ternaryUntil) {
      if (!listener.nodeLimits || this.overflows === MOST_OVERFLOWS) return false;
      this.ternaryUntil = this.time + (TERNARY_CYCLES << this.overflows++);
    }
    const logic = exact ? bdd : variables.threeValued();
    const cycle = exact ?? new Cycle(domain.good.graph, logic, inputs, present);
    const nextState = ({ outputs, flipflops }: SiteGraph, roots: Int32Array): Int32Array => {
      const next = roots.subarray(outputs, outputs + flipflops);
      return exact ? next : variables.abstracted(next);
    };
    const state = (this.state = nextState(domain.good.graph, cycle.roots));
    const lasting: Run[] = [];
    for (const run of this.runs) {
      const [mutant, before, stepsBefore] = [domain.mutants[run.place], run.share, bdd.steps];
      const done = variables.bounded(() => {
        const shared = mutant.graph === domain.good.graph;
        const roots = shared
          ? cycle.under(mutant.change, run.state)
          : new Cycle(mutant.graph, logic, inputs, run.state ?? present).roots;
        const next = roots === cycle.roots ? state : nextState(mutant.graph, roots);
        run.state = next === state || (shared && next.every((value, i) => value === state[i])) ? undefined : next;
        const alike = exact ? this.stillAlike(run, cycle.roots, roots) : TRUE;
        if (alike === FALSE) run.share = 1;
        else if (alike !== run.alike && !listener.detectionsOnly) run.share = variables.shareExposed(alike, mutant);
        run.alike = alike;
        return true;
      });
      if (done && run.share > before) listener.exposed(run.place, this.time, run.share);
      run.steps += bdd.steps - stepsBefore;
      if (done && run.share < 1 && run.steps <= (listener.mostSteps ?? Infinity)) lasting.push(run);
      if (bdd.steps > stepsBefore || run === this.runs[0] || mutant.copied) yield;
    }
    this.runs = lasting;
    return true;
  }

  private forgetLargeStates(most: number): void {
    const { variables } = this;
    const isLarge = (state?: Int32Array): state is Int32Array =>
      state !== undefined && variables.bdd.exceeds(state, most + state.length);
    const goodIsLarge = isLarge(this.state);
    if (goodIsLarge) this.state = variables.abstracted(this.state);
    for (const run of this.runs) {
      if (isLarge(run.state)) run.state = variables.abstracted(run.state);
      else if (!goodIsLarge) continue;
      [run.alike, run.agreed] = [TRUE, []];
    }
  }

  private stillAlike(run: Run, goodRoots: Int32Array, faultyRoots: Int32Array): Bdd {
    const [{ observe, scope }, { nodeLimits }] = [this, this.listener];
    const { bdd, toFaulty, domain } = this.variables;
    const [{ graph }, mutant] = [domain.good, domain.mutants[run.place]];
    const faulty = (f: Bdd): Bdd => (scope === "twins" ? f : bdd.rename(f, toFaulty));
    // The outputs are joined with each other first, unless the set of pairs is the smaller diagram.
    let news = scope ? run.alike : TRUE;
    for (let i = 0; i < graph.outputs && news !== FALSE; i++) {
      if (goodRoots[i] === faultyRoots[i] && goodRoots[i] <= TRUE) continue;
      if (nodeLimits && bdd.exceeds([goodRoots[i], faultyRoots[i]], nodeLimits.output)) continue;
      const same = bdd.same(goodRoots[i], faulty(faultyRoots[i]));
      const open = bdd.or(openAt(graph, goodRoots, i), faulty(openAt(mutant.graph, faultyRoots, i)));
      const agree = bdd.or(same, open);
      if (observe === "single" && !bdd.meets(run.alike, agree)) return FALSE;
      // An output that holds still says nothing new, and `alike` is by far the largest diagram.
      if (observe === "single" || (run.agreed[i] === agree && !nodeLimits)) continue;
      news = this.joined(news, (run.agreed[i] = agree));
    }
    return scope ? news : this.joined(run.alike, news);
  }

  private joined(older: Bdd, newer: Bdd): Bdd {
    const { bdd } = this.variables;
    const { nodeLimits } = this.listener;
    const both = bdd.and(older, newer);
    return nodeLimits && both !== older && bdd.exceeds([both], nodeLimits.alike) ? newer : both;
  }

  private compact(): void {
    const { state, runs } = this;
    const held = [Array.from(state), ...runs.map((run) => [run.alike, ...(run.state ?? [])])];
    const kept = Int32Array.from(this.variables.bdd.compact(this.mark, held.flat()));
    let at = state.length;
    for (const run of runs) {
      [run.alike, run.agreed] = [kept[at++], []];
      run.state &&= kept.subarray(at, (at += run.state.length));
    }
    this.state = kept.subarray(0, state.length);
  }
}

function openAt(graph: SiteGraph, roots: Int32Array, output: number): Bdd {
  return graph.hasOpenOutputs ? roots[graph.outputs + graph.flipflops + output] : FALSE;
}
