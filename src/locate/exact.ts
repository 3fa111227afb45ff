import { NARROW_COVER } from "../circuit/cover.js";
import type { Steps } from "../simulate/steps.js";
import type { Budget } from "../support/budget.js";
import { checkTime, inTime, untilSpent } from "./deadline.js";
import { type Edits, keyOf, type Scope, withEdits } from "./edits.js";
import type { Referee } from "./referee.js";
import { Effects } from "./search/effects.js";
import { pinRepairs, rowRepair, singleRepairs } from "./search/one-macro.js";
import { SeveralMacros } from "./search/several-macros.js";
import { commonCone, suspectsAmong } from "./search/suspects.js";
import { trialOf } from "./search/trial.js";

export interface ExactOptions {
  readonly scope: Scope;
  /** The most edits in a candidate. */
  readonly limit: number;
  readonly effort: number;
  /** Go on listing candidates after one is settled. */
  readonly alternatives: boolean;
}

export interface Explanation {
  readonly edits: Edits;
  readonly proved: boolean;
}

export interface ExactOutcome {
  /** Fewest edits first. */
  readonly explanations: readonly Explanation[];
  /** No explanation has fewer edits than this. */
  readonly atLeast: number;
  readonly cutOff: boolean;
}

/** A rare error can have thousands of equally good wires; the list ends here. */
export const MOST_CANDIDATES = 200;
const MOST_STAND_INS = 16;
/** The SAT effort that each candidate gets. Only a few of the smallest get more. */
const FIRST_CONFLICTS = 1000;
const CONFLICT_GROWTH = 8;
const MOST_RIVALS = 4;
const MOST_PINS_AT_ONCE = 5;
const PIN_SET_TRIES = 200_000;
const WIDEST_BEAM = 1024;
/** Once there is an explanation the beam stays narrower, and narrower still in a large model: width times nets. */
const WIDEST_IMPROVING_BEAM = 256;
const IMPROVING_NETS = 25_000;
const WIDTH_GROWTH = 4;
const REFUTATIONS_PER_DOUBLING = 4;

class ExactSearch {
  private readonly found: Map<string, Explanation> = new Map();
  private fewest: number = Infinity;
  private atLeast: number = 0;

  constructor(
    private readonly referee: Referee,
    private readonly options: ExactOptions,
    private readonly budget: Budget,
  ) {}

  async run(): Promise<ExactOutcome> {
    const cutOff = await untilSpent(async () => {
      do await this.search();
      while (!(await this.proveBest()));
    });
    return { explanations: this.ranked(), atLeast: this.atLeast, cutOff };
  }

  private async search(): Promise<void> {
    if (await this.offer([], Infinity)) return;
    this.atLeast = 1;
    const { scope, limit } = this.options;
    if (limit < 1) return;
    await this.offerAll([], (effects, suspects) => singleRepairs(effects, suspects, scope));
    if (this.fewest > 1) this.atLeast = 2;
    if (scope.wires) await this.offerPinSets(2);
    if (scope.rows) await this.offerAll([], (effects, suspects) => this.rowSets(effects, suspects));
    await this.searchSeveralMacros();
    for (let count = 3; scope.wires && count <= MOST_PINS_AT_ONCE; count++) await this.offerPinSets(count);
    await this.offerVariants();
  }

  /** The size that a new explanation must not pass if it is to be the best. */
  private get room(): number {
    return Math.min(this.options.limit, this.fewest - 1);
  }

  private ranked(): Explanation[] {
    return [...this.found.values()].sort(
      (a, b) => a.edits.length - b.edits.length || Number(b.proved) - Number(a.proved),
    );
  }

  /** Keeps `edits` unless the referee refutes them. */
  private async offer(edits: Edits, conflicts: number = FIRST_CONFLICTS): Promise<boolean> {
    const verdict = await this.referee.judge(edits, { conflicts, alternative: edits.length >= this.fewest });
    if (verdict === "refuted") {
      // The new patterns may also refute what was kept without a proof.
      for (const [key, kept] of this.found)
        if (!kept.proved && !this.referee.fitsSample(kept.edits)) this.found.delete(key);
    } else this.found.set(keyOf(edits), { edits, proved: verdict === "proved" });
    this.fewest = [...this.found.values()].reduce((least, kept) => Math.min(least, kept.edits.length), Infinity);
    return verdict !== "refuted";
  }

  /** Whether the smallest explanations stand, after SAT has worked ever harder to prove one of them. */
  private async proveBest(): Promise<boolean> {
    for (let conflicts = FIRST_CONFLICTS * CONFLICT_GROWTH; !this.settled; conflicts *= CONFLICT_GROWTH) {
      const rivals = this.ranked().filter(({ edits }) => edits.length === this.fewest);
      for (const { edits } of rivals.slice(0, MOST_RIVALS)) {
        if (!(await this.offer(edits, rivals.length === 1 ? Infinity : conflicts))) return false;
        if (this.settled) break;
        checkTime(this.budget);
      }
    }
    return true;
  }

  /** No more can be proved about the best explanation. */
  private get settled(): boolean {
    return !this.referee.problem.reference || (this.ranked().at(0)?.proved ?? true);
  }

  /** Offers `base` with each completion that `propose` sees, asking it again whenever the sample has grown. */
  private async offerAll(
    base: Edits,
    propose: (effects: Effects, suspects: readonly number[]) => Iterable<Edits>,
    enough: number = MOST_CANDIDATES,
  ): Promise<void> {
    let suspects: readonly number[] | undefined;
    for (let sample; sample !== this.referee.sample;) {
      sample = this.referee.sample;
      const trial = trialOf(sample, base);
      if (!trial || trial.cost === 0) return;
      const effects = new Effects(trial);
      suspects = await this.inTime(suspectsAmong(effects, suspects ?? commonCone(trial)));
      for (const more of propose(effects, suspects)) {
        const edits = withEdits(sample.model, base, more);
        if (edits.length >= this.fewest && this.hasEnough(enough)) return;
        if (!this.found.has(keyOf(edits)) && !(await this.offer(edits))) break;
      }
    }
  }

  private hasEnough(enough: number = MOST_CANDIDATES): boolean {
    return this.found.size >= Math.min(enough, MOST_CANDIDATES) || (!this.options.alternatives && this.settled);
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

  private async offerPinSets(count: number): Promise<void> {
    if (count > this.room) return;
    const tries = PIN_SET_TRIES * this.options.effort;
    await this.offerAll([], (effects, suspects) => pinRepairs(effects, suspects, count, { tries }));
  }

  /** The longer the best explanation, the likelier a shorter one, and the wider the beam may grow. */
  private get widest(): number {
    const affordable = Math.min(WIDEST_IMPROVING_BEAM, IMPROVING_NETS / this.referee.sample.values.length);
    const width = this.found.size === 0 ? WIDEST_BEAM : Math.max(1, Math.min(affordable, 2 ** this.fewest));
    return this.options.effort * width;
  }

  /** Widens the search while it finds nothing. A refutation brings new patterns, on which a narrow one may do. */
  private async searchSeveralMacros(): Promise<void> {
    const search = new SeveralMacros(this.options.scope);
    for (let width = 1, refutations = 0; this.room >= search.atLeast && width <= this.widest;) {
      const edits = await this.inTime(search.find(this.referee.sample, this.room, width));
      this.atLeast = Math.max(this.atLeast, search.atLeast);
      if (!edits) width *= WIDTH_GROWTH;
      else if (!(await this.offer(edits)))
        width = Math.min(width, 2 ** Math.floor(++refutations / REFUTATIONS_PER_DOUBLING));
    }
  }

  /** What else could stand in for each edit of the best explanation. */
  private async offerVariants(): Promise<void> {
    const [best] = this.ranked();
    if (!best || best.edits.length < 2) return;
    for (const dropped of best.edits) {
      if (this.hasEnough()) return;
      const rest = best.edits.filter((edit) => edit !== dropped);
      const enough = this.found.size + MOST_STAND_INS;
      await this.offerAll(rest, (effects, suspects) => singleRepairs(effects, suspects, this.options.scope), enough);
    }
  }

  private inTime<Result>(steps: Steps<Result>): Promise<Result> {
    return inTime(steps, this.budget);
  }
}

/** The smallest sets of edits that the search can find and the referee cannot refute. */
export function locateExactly(referee: Referee, options: ExactOptions, budget: Budget): Promise<ExactOutcome> {
  return new ExactSearch(referee, options, budget).run();
}
