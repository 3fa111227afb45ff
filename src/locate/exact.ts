import { NARROW_COVER } from "../circuit/cover.js";
import type { Budget } from "../support/budget.js";
import type { Steps } from "../support/steps.js";
import { type Edits, type Scope, withEdits } from "./edits.js";
import type { Evidence } from "./evidence.js";
import { type Explanation, Explanations } from "./explanations.js";
import type { Problem } from "./problem.js";
import { Effects } from "./search/effects.js";
import { pinRepairs, rowRepair, singleRepairs } from "./search/one-macro.js";
import { SeveralMacros } from "./search/several-macros.js";
import { commonCone, suspectsAmong } from "./search/suspects.js";
import { trialOf } from "./search/trial.js";
import { Verifier } from "./verifier.js";

export interface ExactOptions {
  readonly scope: Scope;
  /** The most edits in a candidate. */
  readonly limit: number;
  readonly effort: number;
  /** Go on listing candidates after one is settled. */
  readonly alternatives: boolean;
}

export interface ExactOutcome {
  /** Fewest edits first. */
  readonly explanations: readonly Explanation[];
  /** No explanation has fewer edits than this. */
  readonly atLeast: number;
  /** More were in sight when the list was long enough. */
  readonly truncated?: boolean;
  readonly generated: Evidence;
  readonly cutOff: boolean;
}

/**
 * A rare error can have thousands of equally good wires. This many are checked: fewer in a large model, where
 * `work` is their number times its nets, and fewer where each needs a SAT proof.
 */
const ALTERNATIVES = { most: 1000, least: 100, work: 4_000_000 };
const ALTERNATIVES_BY_SAT = { most: 250, least: 20, work: 500_000 };
export const MOST_STAND_INS = 16;
const MOST_PINS_AT_ONCE = 5;
const PIN_SET_TRIES = 200_000;
const WIDEST_BEAM = 1024;
/** Once there is an explanation the beam stays narrower, and narrower still in a large model: width times nets. */
const WIDEST_IMPROVING_BEAM = 256;
const IMPROVING_NETS = 25_000;
const WIDTH_GROWTH = 4;
const REFUTATIONS_PER_DOUBLING = 4;

export function affordableAlternatives({ model, reference, exhaustive }: Problem, { effort }: ExactOptions): number {
  const { most, least, work } = reference && !exhaustive ? ALTERNATIVES_BY_SAT : ALTERNATIVES;
  return effort * Math.max(least, Math.min(most, work / model.netlist.names.length));
}

class ExactSearch {
  private readonly found: Explanations;
  private atLeast: number = 0;
  private truncated: boolean = false;

  constructor(
    private readonly verifier: Verifier,
    private readonly options: ExactOptions,
  ) {
    this.found = new Explanations(verifier);
  }

  async run(budget: Budget): Promise<ExactOutcome> {
    const cutOff = !(await budget.run(this.untilProved()));
    return {
      explanations: this.found.ranked(),
      atLeast: this.atLeast,
      truncated: this.truncated,
      generated: this.verifier.generated,
      cutOff,
    };
  }

  private *untilProved(): Steps<true> {
    do yield* this.search();
    while (!(yield* this.found.proveBest()));
    return true;
  }

  private *search(): Steps<void> {
    if (yield* this.found.offer([], Infinity)) return;
    this.atLeast = 1;
    const { scope } = this.options;
    yield* this.offerAll([], (effects, suspects) => singleRepairs(effects, suspects, scope));
    if (this.found.fewest > 1) this.atLeast = 2;
    if (scope.wires) yield* this.offerPinSets(2);
    if (scope.rows) yield* this.offerAll([], (effects, suspects) => this.rowSets(effects, suspects));
    // The single edits may all have been refuted since, and their list was not always complete.
    if (this.found.fewest > 1 && this.atLeast === 1) return yield* this.search();
    yield* this.searchSeveralMacros();
    for (let count = 3; scope.wires && count <= MOST_PINS_AT_ONCE; count++) yield* this.offerPinSets(count);
    yield* this.offerVariants();
  }

  /** The size that a new explanation must not pass if it is to be the best. */
  private get room(): number {
    return Math.min(this.options.limit, this.found.fewest - 1);
  }

  /** Offers `base` with each completion that `propose` sees, asking it again whenever the sample has grown. */
  private *offerAll(
    base: Edits,
    propose: (effects: Effects, suspects: readonly number[]) => Iterable<Edits>,
    enough: number = Infinity,
  ): Steps<void> {
    let suspects: readonly number[] | undefined;
    for (let sample; sample !== this.verifier.sample;) {
      sample = this.verifier.sample;
      const trial = trialOf(sample, base);
      if (!trial || trial.cost === 0) return;
      const effects = new Effects(trial);
      suspects = yield* suspectsAmong(effects, suspects ?? commonCone(trial));
      for (const more of propose(effects, suspects)) {
        const edits = withEdits(sample.model, base, more);
        if (this.found.has(edits)) continue;
        if (edits.length >= this.found.fewest && this.hasEnough(enough)) {
          this.truncated = true;
          return;
        }
        if (!(yield* this.found.offer(edits))) break;
      }
    }
  }

  private hasEnough(enough: number): boolean {
    const affordable = affordableAlternatives(this.verifier.problem, this.options);
    return (
      this.found.alternativesChecked >= Math.min(enough, affordable) ||
      (!this.options.alternatives && this.found.settled)
    );
  }

  private get nets(): number {
    return this.verifier.problem.model.netlist.names.length;
  }

  /** For each suspect, its rows. A wide macro has rows for anything, so those count only if they are the fewest. */
  private rowSets(effects: Effects, suspects: readonly number[]): Edits[] {
    return suspects
      .map((net) => rowRepair(effects, net))
      .filter((rows) => rows !== undefined)
      .filter((rows) => {
        const wide = effects.trial.wiring.drivers[rows[0].net].length > NARROW_COVER;
        return rows.length <= (wide ? this.room : this.options.limit);
      })
      .sort((a, b) => a.length - b.length);
  }

  private *offerPinSets(count: number): Steps<void> {
    if (count > this.room) return;
    const tries = PIN_SET_TRIES * this.options.effort;
    yield* this.offerAll([], (effects, suspects) => pinRepairs(effects, suspects, count, { tries }));
  }

  /** The longer the best explanation, the likelier a shorter one, and the wider the beam may grow. */
  private get widest(): number {
    const affordable = Math.min(WIDEST_IMPROVING_BEAM, IMPROVING_NETS / this.nets);
    const width =
      this.found.fewest === Infinity ? WIDEST_BEAM : Math.max(1, Math.min(affordable, 2 ** this.found.fewest));
    return this.options.effort * width;
  }

  /** Widens the search while it finds nothing. A refutation brings new patterns, on which a narrow one may do. */
  private *searchSeveralMacros(): Steps<void> {
    const search = new SeveralMacros(this.options.scope);
    for (let width = 1, refutations = 0; this.room >= search.atLeast && width <= this.widest;) {
      const edits = yield* search.find(this.verifier.sample, this.room, width);
      this.atLeast = Math.max(this.atLeast, search.atLeast);
      if (!edits) width *= WIDTH_GROWTH;
      else if (!(yield* this.found.offer(edits)))
        width = Math.min(width, 2 ** Math.floor(++refutations / REFUTATIONS_PER_DOUBLING));
    }
  }

  /** What else could stand in for each edit of the best explanation. */
  private *offerVariants(): Steps<void> {
    const [best] = this.found.ranked();
    if (!best || best.edits.length < 2 || (best.proved && !this.options.alternatives)) return;
    for (const dropped of best.edits) {
      const rest = best.edits.filter((edit) => edit !== dropped);
      const enough = this.found.alternativesChecked + MOST_STAND_INS * this.options.effort;
      yield* this.offerAll(rest, (effects, suspects) => singleRepairs(effects, suspects, this.options.scope), enough);
    }
  }
}

/** The smallest sets of edits that the search can find and the verifier cannot refute. */
export function searchExactly(problem: Problem, options: ExactOptions, budget: Budget): Promise<ExactOutcome> {
  return new ExactSearch(new Verifier(problem, budget), options).run(budget);
}
