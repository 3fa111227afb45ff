import { NARROW_COVER } from "../../circuit/cover.js";
import { withOpenIgnored } from "../../diagnose/observation.js";
import { isEmpty } from "../../simulate/masks.js";
import { setBits } from "../../simulate/trace.js";
import type { Budget } from "../../support/budget.js";
import { awaiting, type Steps } from "../../support/steps.js";
import { type Edits, keyOf, withEdits } from "../edits.js";
import { type Evidence, joinEvidence, pickEvidence } from "../evidence.js";
import {
  affordableAlternatives,
  type ExactOptions,
  type ExactOutcome,
  MOST_STAND_INS,
  searchExactly,
} from "../exact.js";
import { edited, failingPatterns, type Problem } from "../problem.js";
import { wiringOf } from "../search/wiring.js";
import { exhaust } from "./exhaustive.js";
import { rowRepair, singleRepairs, suspectsOf } from "./one-macro.js";
import { TernaryTrial } from "./trial.js";
import { twoValuedEvidence } from "./two-valued.js";

const FIRST_FAILING = 64;
const LEARNED_AT_ONCE = 16;
const TRIES_FOR_A_MACRO = 2000;
/** Trials times nets. */
const EXHAUSTIVE_TRIES = 100_000;

/** The exact method on evidence with unknown inputs. What it rules out, it rules out in three values. */
class TernarySearch {
  private readonly found: Map<string, Edits> = new Map();
  private readonly whole: Evidence;
  /** Some failing patterns, and those that have refuted a set of edits. */
  private sample: Evidence;
  private atLeast: number = 1;
  private truncated: boolean = false;

  constructor(
    private readonly problem: Problem,
    private readonly options: ExactOptions,
    private readonly budget: Budget,
  ) {
    const { model, given, failing } = problem;
    this.whole = { ...given, expected: withOpenIgnored(model, given.inputs, given.expected) };
    this.sample = pickEvidence(this.whole, setBits(failing).slice(0, FIRST_FAILING));
  }

  async run(): Promise<ExactOutcome> {
    const cutOff = !(await this.budget.run(this.search()));
    const explanations = this.ranked().map((edits) => ({ edits, proved: false }));
    const { atLeast, truncated } = this;
    return { explanations, atLeast, truncated, generated: pickEvidence(this.sample, []), cutOff };
  }

  private *search(): Steps<boolean> {
    const { model } = this.problem;
    yield* this.offerSingles([], affordableAlternatives(this.problem, this.options));
    if (this.fewest > 1) this.atLeast = 2;
    if (this.options.scope.rows && (this.options.alternatives || this.fewest > 1)) yield* this.offerRowSets();
    if (this.room < this.atLeast) return true;
    const partial = yield* this.offerTwoValued();
    if (!partial) return false;
    while (this.room >= this.atLeast && (this.atLeast === 2 || !this.options.scope.wires)) {
      if (!(yield* this.ruleOut([], this.atLeast))) break;
      this.atLeast++;
    }
    if (this.found.size === 0 && partial.length > 0 && partial.length + 2 <= this.room) yield* this.ruleOut(partial, 2);
    const [best = []] = this.ranked();
    for (const dropped of this.options.alternatives ? best : []) {
      const rest = best.filter((edit) => edit !== dropped);
      if (!wiringOf(model.netlist, rest).hasLoop) yield* this.offerSingles(rest, MOST_STAND_INS * this.options.effort);
    }
    return true;
  }

  private ranked(): Edits[] {
    return [...this.found.values()].sort((a, b) => a.length - b.length);
  }

  private get fewest(): number {
    return this.ranked().at(0)?.length ?? Infinity;
  }

  /** The size that a new explanation must not pass if it is to be the best. */
  private get room(): number {
    return Math.min(this.options.limit, this.fewest - 1);
  }

  private trial(edits: Edits = []): TernaryTrial {
    return new TernaryTrial(this.problem.model.netlist, this.sample, edits);
  }

  /** Keeps `edits` if they fit every pattern. Else the sample grows. */
  private *offer(edits: Edits): Steps<boolean> {
    if (this.found.has(keyOf(edits))) return true;
    const refuting = setBits(yield* failingPatterns(edited(this.problem.model, edits), this.whole));
    if (refuting.length === 0) this.found.set(keyOf(edits), edits);
    else this.sample = joinEvidence(this.sample, pickEvidence(this.whole, refuting.slice(0, LEARNED_AT_ONCE)));
    return refuting.length === 0;
  }

  /** Offers `base` with each single edit that completes it, until `most` are kept. */
  private *offerSingles(base: Edits, most: number): Steps<void> {
    const enough = this.found.size + (this.options.alternatives ? most : 1);
    for (let sample; sample !== this.sample;) {
      sample = this.sample;
      const trial = this.trial(base);
      if (isEmpty(trial.failing)) yield* this.offer(base);
      else {
        for (const edit of singleRepairs(trial, yield* suspectsOf(trial), this.options.scope)) {
          yield;
          const edits = edit && withEdits(trial.model, base, [edit]);
          if (!edits || this.found.has(keyOf(edits))) continue;
          if (this.found.size >= enough) return void (this.truncated = true);
          if (!(yield* this.offer(edits))) break;
        }
      }
    }
  }

  /** For each suspect, its fewest rows. A wide macro has rows for anything, so those count only if they are the fewest. */
  private *offerRowSets(): Steps<void> {
    let trial = this.trial();
    for (const net of yield* suspectsOf(trial)) {
      const allowance = { tries: TRIES_FOR_A_MACRO * this.options.effort };
      const most = trial.wiring.drivers[net].length > NARROW_COVER ? this.room : this.options.limit;
      while (isEmpty(trial.tolerance(net).ifUnknown)) {
        const rows = yield* rowRepair(trial, net, most, allowance);
        if (!rows || (rows.length === 1 && this.truncated) || (yield* this.offer(rows))) break;
        trial = this.trial();
      }
      this.truncated ||= allowance.tries < 0;
    }
  }

  /** Gives the fewest edits found for the patterns without an unknown input, or nothing if the budget ran out. */
  private *offerTwoValued(): Steps<Edits | undefined> {
    const { problem, options, budget } = this;
    let partial: Edits | undefined;
    for (const evidence of yield* twoValuedEvidence(problem)) {
      const failing = yield* failingPatterns(problem.model, evidence);
      const outcome = yield* awaiting(searchExactly({ ...problem, evidence, failing }, options, budget));
      const first = outcome.explanations.at(0)?.edits;
      // Only the first evidence assumes nothing, so only its bound is proved.
      if (!partial) this.atLeast = Math.max(this.atLeast, outcome.atLeast);
      partial ??= first ?? [];
      for (const { edits } of outcome.explanations)
        if (isEmpty(this.trial(edits).failing)) yield* this.offer(edits);
        else yield;
      this.truncated ||= outcome.truncated ?? false;
      if (outcome.cutOff) return undefined;
      if (first && this.fewest <= first.length) break;
    }
    return partial;
  }

  /** True if no `count` edits complete `base`. False if some do, which are then kept, or if the effort is too small to tell. */
  private *ruleOut(base: Edits, count: number): Steps<boolean> {
    const allowance = { tries: EXHAUSTIVE_TRIES * this.options.effort };
    for (;;) {
      const edits = yield* exhaust(this.trial(base), count, this.options.scope, allowance);
      if (!edits) return allowance.tries >= 0;
      if (yield* this.offer(edits)) return false;
    }
  }
}

/** The exact method, in three values where the evidence needs them. */
export function locateExactly(problem: Problem, options: ExactOptions, budget: Budget): Promise<ExactOutcome> {
  // A circuit's known outputs hold for both values of an unknown input, and a proof covers every pattern.
  const twoValued = !problem.given.inputs.unknown || problem.reference || problem.failing.every((word) => word === 0);
  return twoValued ? searchExactly(problem, options, budget) : new TernarySearch(problem, options, budget).run();
}
