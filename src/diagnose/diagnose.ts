// Diagnosis of a single fault: the candidates, what would tell them apart, and the suspects where there are none.
import { applyFaults } from "../circuit/apply.js";
import type { Circuit } from "../circuit/circuit.js";
import { type Fault, faultText } from "../circuit/fault.js";
import type { Hold } from "../circuit/hold.js";
import { otherStart } from "../circuit/start.js";
import { joinVectors } from "../circuit/vector-lists.js";
import { packVectors } from "../circuit/vectors.js";
import { traceSteps } from "../simulate/packed.js";
import { findDifference } from "../solve/difference.js";
import type { Budget } from "../support/budget.js";
import { awaiting, type Steps } from "../support/steps.js";
import { consistentAmong, type FaultKind, findCandidates } from "./candidates.js";
import { isTernary } from "./experiment.js";
import { nextCycles, nextPattern, type NextPatterns } from "./next-patterns.js";
import { type NextProbe, nextProbe } from "./next-probe.js";
import { type Observation, observationOf } from "./observation.js";
import { collapseIntoOne } from "./sequential/batches.js";
import { ranked, scored, type Suspect, suspectsOf } from "./suspects.js";

export interface DiagnoseOptions {
  readonly kinds: readonly FaultKind[];
  /** The most candidates to list. */
  readonly most: number;
  readonly hold?: Hold;
  /** The chip, with the model's ports, where it may be asked for more patterns. Only its function is used. */
  readonly chip?: Circuit;
}

/** A sequential chip is asked for this many continuations at most: nothing tells when no more can help. */
const MOST_CONTINUATIONS = 8;

/** Its fields are sound whenever `run` pauses, so a budget may end it there. */
export class Diagnosis {
  /** Those that reproduce every failure come before those that leave some unknown. */
  candidates: readonly Fault[] = [];
  /** How many of the candidates only leave some failing output unknown. */
  vague: number = 0;
  truncated: boolean = false;
  /** No pattern tells the candidates apart. */
  alike: boolean = false;
  /** The chip is equivalent to the model with the first candidate in it, or with none if no pattern fails. */
  proved: boolean = false;
  suspects: readonly Suspect[] = [];
  next?: NextPatterns;
  probe?: NextProbe;
  private searched: boolean = false;

  constructor(
    public observation: Observation,
    private readonly options: DiagnoseOptions,
    private readonly budget: Budget,
  ) {}

  *run(): Steps<true> {
    const { chip, kinds } = this.options;
    const sequential = this.observation.model.flipflops.length > 0;
    yield* this.update(this.observation);
    for (let round = 0; ; round++) {
      const patterns = sequential ? yield* this.continuation() : yield* this.refuting();
      if (!chip || !patterns || (sequential && round === MOST_CONTINUATIONS)) break;
      yield* this.apply(chip, patterns);
    }
    this.probe = yield* nextProbe(this.observation, this.likely());
    if (this.candidates.length === this.vague) this.suspects = yield* suspectsOf(this.observation, kinds);
    return true;
  }

  /**
   * In place of `run`, where the chip fails from each of several starts: a candidate must fit from one of them. The
   * first that has any becomes the observation.
   */
  *runFromEach(starts: readonly Observation[]): Steps<true> {
    const { kinds, most } = this.options;
    const [all, fitting] = [new Map<string, Fault>(), [] as Observation[]];
    this.observation = starts[0];
    for (const observation of starts) {
      const found: Fault[] = [];
      for (const kind of kinds) yield* findCandidates(observation, kind, found, most);
      if (found.length === 0) continue;
      if (fitting.push(observation) === 1) {
        this.observation = observation;
        this.suspects = ranked(yield* scored(observation, found.slice(0, most)));
      }
      for (const fault of found) all.set(faultText(fault), fault);
      [this.candidates, this.truncated] = [[...all.values()].slice(0, most), all.size > most];
    }
    if (fitting.length === 0) this.suspects = yield* suspectsOf(this.observation, kinds);
    else if (fitting.length === 1) {
      yield* this.continuation();
      this.probe = yield* nextProbe(this.observation, this.likely());
    } else this.alike = collapseIntoOne(this.observation.model, this.candidates);
    return true;
  }

  private likely(): Fault[][] {
    const { candidates, vague } = this;
    return candidates.slice(0, candidates.length - vague || undefined).map((fault) => [fault]);
  }

  /** Takes an observation that goes on from the last one. */
  private *update(observation: Observation): Steps<void> {
    const { kinds, most } = this.options;
    if (observation.firstFailing < 0) return void (this.observation = observation);
    let found: Fault[] = [];
    if (this.searched && !this.truncated) found = [...(yield* consistentAmong(observation, this.candidates))];
    else {
      // What the budget leaves of a search is worth having.
      this.observation = observation;
      this.candidates = found;
      this.suspects = [];
      this.vague = 0;
      this.next = undefined;
      for (const kind of kinds) yield* findCandidates(observation, kind, found, most);
    }
    const scores = yield* scored(observation, isTernary(observation) ? found : found.slice(0, 1));
    const rows = found.map((fault, place) => ({ ...(scores[place] ?? scores[0]), fault }));
    const kept = rows.sort((a, b) => a.missed - b.missed).slice(0, most);
    this.observation = observation;
    this.candidates = kept.map(({ fault }) => fault);
    this.vague = kept.filter(({ missed }) => missed > 0).length;
    this.suspects = ranked(kept);
    [this.searched, this.truncated, this.next, this.alike] = [true, found.length > most, undefined, false];
  }

  private *apply(chip: Circuit, patterns: readonly string[]): Steps<void> {
    const { model, start } = this.observation;
    const inputs = joinVectors(this.observation.inputs, packVectors(patterns, model.inputs.length));
    const { outputs } = yield* traceSteps(chip, inputs, otherStart(model, chip, start));
    const observation = yield* observationOf(model, { inputs, outputs }, start);
    yield* this.update(observation);
  }

  private *continuation(): Steps<readonly string[] | undefined> {
    const { observation, candidates } = this;
    this.alike = candidates.length > 1 && collapseIntoOne(observation.model, candidates);
    if (!this.alike) this.next = yield* nextCycles(observation, this.likely(), this.options.hold);
    return this.next?.patterns;
  }

  /** A pattern that splits the candidates, or else one on which the chip differs from them all. */
  private *refuting(): Steps<readonly string[] | undefined> {
    const { observation, candidates } = this;
    const { chip } = this.options;
    const next = yield* nextPattern(
      observation,
      candidates.map((fault) => [fault]),
    );
    this.alike = next === "equivalent";
    if (typeof next !== "string") return (this.next = next).patterns;
    if (!chip || (candidates.length === 0 && observation.firstFailing >= 0)) return undefined;
    const best = applyFaults(observation.model, candidates.slice(0, 1));
    const difference = yield* awaiting(findDifference(best, chip, this.budget));
    this.proved = difference.verdict === "equivalent";
    if (difference.verdict === "different") return [difference.pattern];
    // Only the budget leaves it unknown, and a pause then ends the run.
    yield;
    return undefined;
  }
}
