import type { Effort } from "../../solve/race.js";
import { decidingSafety } from "../../solve/safety/prove.js";
import type { Safety } from "../../solve/safety/system.js";
import type { Steps } from "../../support/steps.js";
import type { NodeLimits } from "../grade/grader.js";
import type { StateVariables } from "../grade/state-variables.js";
import { SymbolicSimulation } from "../grade/symbolic-simulation.js";
import { PairLanes, UNSHOWN } from "../model/pair-lanes.js";
import { shortened } from "../guided/shorten.js";
import { type FaultDomain, type Mutant, startsAnywhere } from "../model/fault-domain.js";
import { BDD_STEPS_A_STEP } from "../step-limit.js";
import { Home } from "./home.js";
import type { Lemma } from "./lemmas.js";

/** `ternary`: three values show that it is a test. */
export type Separation = { readonly test: readonly string[]; readonly ternary: boolean } | "undetectable";

/** One attempt's resources, and what it adds to them. */
export interface Resources {
  readonly effort: Effort;
  readonly nodeLimits: NodeLimits;
  readonly lemmas: readonly Lemma[];
  readonly learnt: Lemma[];
}

/** One lane starts as the circuits do, and the other with 0 for each x, so it holds one real pair. */
const [TERNARY, REAL] = [0, 1];
const MOST_PAIRS = 64;
/** What building a product costs, in nodes of the circuit for each step. */
const NODES_A_STEP = 2000;

/**
 * Theorem 4 without sets of pairs, for circuits whose product is too large for diagrams. A model checker tells one pair
 * of states apart, simulation names a pair that has survived, and so on, until none is left or one is equivalent.
 */
export class Separator {
  private home?: Home;

  constructor(
    private readonly domain: FaultDomain,
    private readonly prefix: readonly string[],
    /** Every test begins with it, and it with `prefix`. Empty unless both circuits start anywhere. */
    private readonly opening: readonly string[],
    private readonly variables: () => StateVariables,
  ) {}

  /** Nothing if the effort does not suffice. */
  *separate(place: number, resources: Resources): Steps<Separation | undefined> {
    const { good, mutants } = this.domain;
    const mutant = mutants[place];
    const lanes = new PairLanes(good, mutant);
    if ((yield* lanes.run(this.opening, undefined, 1 << REAL))[TERNARY] !== UNSHOWN)
      return yield* this.inThreeValues(lanes, this.opening);
    const [ours, theirs] = lanes.statesIn(REAL);
    // It serves every fault, so it is not charged to this one.
    const home = (this.home ??= yield* new Home(good, ours).proveEqualities());
    const first = yield* this.compared(home, mutant, theirs, resources);
    if (first?.verdict !== "unsafe") return first && "undetectable";
    const test = [...this.opening, ...first.trace];
    const shown = yield* this.inThreeValues(lanes, test);
    if (shown) return shown;
    const anywhere = startsAnywhere(good) && startsAnywhere(mutant);
    const hasTwin = anywhere && theirs !== ours && theirs.length === ours.length;
    if (hasTwin && (yield* this.compared(home, mutant, ours, resources))?.verdict === "safe") return "undetectable";
    return yield* this.pairByPair(place, test, anywhere, resources);
  }

  private *inThreeValues(lanes: PairLanes, test: readonly string[]): Steps<Separation | undefined> {
    if ((yield* lanes.run(test))[TERNARY] === UNSHOWN) return undefined;
    return { test: yield* shortened(lanes, test, this.prefix.length), ternary: true };
  }

  private *pairByPair(
    place: number,
    test: string[],
    anywhere: boolean,
    resources: Resources,
  ): Steps<Separation | undefined> {
    const [{ good, mutants }, variables] = [this.domain, this.variables()];
    if (variables.tooMany) return undefined;
    let length = 0;
    const simulation = new SymbolicSimulation(variables, [place], "multiple", {
      nodeLimits: resources.nodeLimits,
      detectionsOnly: true,
      exposed: (_, cycle) => (length = Math.max(cycle + 1, this.prefix.length)),
    });
    for (let pairs = 0, news: readonly string[] = [...test]; pairs < MOST_PAIRS; pairs++) {
      const before = variables.bdd.steps;
      const followed = yield* simulation.apply(news);
      resources.effort.spent += (variables.bdd.steps - before) / BDD_STEPS_A_STEP;
      if (length > 0) return { test: test.slice(0, length), ternary: false };
      if (!followed || simulation.runs.length === 0) return undefined;
      const [ours, theirs] = simulation.survivor(simulation.runs[0]);
      const home = ours === this.home?.state ? this.home : new Home(good, ours);
      const result = yield* this.compared(home, mutants[place], theirs, resources);
      // Where the simulation has forgotten, the pair may be one that cannot arise, unless any can.
      if (result?.verdict !== "unsafe") return result && anywhere ? "undetectable" : undefined;
      for (const input of (news = result.trace)) test.push(input);
    }
    return undefined;
  }

  private *compared(home: Home, mutant: Mutant, state: string, resources: Resources): Steps<Safety | undefined> {
    const { effort, learnt } = resources;
    const lemmas = home === this.home ? resources.lemmas : [];
    const system = yield* home.productWith(mutant, state, lemmas);
    const result = yield* effort.on(decidingSafety(system));
    effort.spent += 1 + mutant.graph.size / NODES_A_STEP;
    if (home === this.home && result?.verdict === "safe" && result.unreachable)
      for (const lemma of yield* home.lemmasFrom(system, result.unreachable, lemmas)) learnt.push(lemma);
    return result;
  }
}
