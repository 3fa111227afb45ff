import type { Circuit } from "../circuit/circuit.js";
import { packVectors, type Vectors, wordMask } from "../circuit/vectors.js";
import { traceSteps } from "../simulate/packed.js";
import { setBits } from "../simulate/trace.js";
import { findDifference } from "../solve/difference.js";
import { lowestBit } from "../support/bits.js";
import type { Budget } from "../support/budget.js";
import { lazy, memoized } from "../support/memo.js";
import { Random } from "../support/random.js";
import { awaiting, type Steps } from "../support/steps.js";
import type { Edits } from "./edits.js";
import { type Evidence, evidenceOf, joinEvidence, pickEvidence } from "./evidence.js";
import { mutantsOf, neighboursOf } from "./nearby.js";
import { edited, failingPatterns, type Problem } from "./problem.js";
import { Sample, Trial } from "./search/trial.js";

/** `proved`: equivalent to the observed circuit. `fits`: right on every pattern, with no proof beyond them. */
export type Verdict = "proved" | "fits" | "refuted";

export interface VerifyOptions {
  /** SAT gives up after this many. */
  readonly conflicts?: number;
  /**
   * The edits are no better than some that stand already. Those were injected and simulated as a user would; the
   * many alternatives go through the search's own evaluator, which redoes only what they change.
   */
  readonly alternative?: boolean;
}

/** The values of all nets on all patterns are kept only up to this size. */
const MOST_KEPT_WORDS = 2 ** 24;
/** Evidence of up to this many patterns is searched whole. */
const WHOLE_SAMPLE = 128;
const FIRST_FAILING = 48;
const LEARNED_AT_ONCE = 16;

/** Up to `count` of the set bits. Each is the next after a random place, which favours patterns that stand alone. */
function drawPatterns(mask: Uint32Array, count: number, random: Random): number[] {
  const [left, drawn] = [mask.slice(), [] as number[]];
  while (drawn.length < count && left.length > 0) {
    let word = random.below(left.length);
    for (let passed = 0; left[word] === 0; word = (word + 1) % left.length) if (++passed > left.length) return drawn;
    const bit = lowestBit(left[word] & (-1 << random.below(32)) || left[word]);
    left[word] ^= 1 << bit;
    drawn.push(32 * word + bit);
  }
  return drawn;
}

/**
 * Checks sets of edits against everything that is known, and keeps the small sample that a search works on.
 * Whatever refutes a set joins the sample, so that no search proposes it, or its like, again.
 */
export class Verifier {
  /** The patterns that were added to the user's. They are all in the sample. */
  generated: Evidence;
  sample: Sample;
  private chosen: Evidence;
  private mutants?: Evidence;
  private readonly wholeSample: (pool: Evidence) => Sample = memoized(
    (pool) => new Sample(this.problem.model.netlist, pool),
  );
  private readonly random: Random = new Random();

  constructor(
    readonly problem: Problem,
    private readonly budget: Budget,
  ) {
    const { evidence, model, failing } = problem;
    const { count } = evidence.inputs;
    this.generated = pickEvidence(evidence, []);
    this.chosen = evidence;
    if (count > WHOLE_SAMPLE) {
      const bad = drawPatterns(failing, FIRST_FAILING, this.random);
      const passing = failing.map((bits, word) => ~bits & wordMask(count, word));
      const good = drawPatterns(passing, FIRST_FAILING, this.random);
      this.chosen = pickEvidence(evidence, bad.concat(good));
    }
    this.sample = new Sample(model.netlist, this.chosen);
  }

  fitsSample(edits: Edits): boolean {
    return new Trial(this.sample, edits).cost === 0;
  }

  /** Tests `edits` on the sample, on the user's patterns, on mutants of the failing ones and by SAT, in that order. */
  *verify(edits: Edits, { conflicts, alternative = false }: VerifyOptions = {}): Steps<Verdict> {
    yield;
    if (!this.fitsSample(edits)) return "refuted";
    const { model, evidence, reference, exhaustive } = this.problem;
    const circuit = lazy(() => edited(model, edits));
    const given = yield* this.refuting(evidence, edits, circuit, alternative);
    if (given) return this.learn(given);
    if (exhaustive) return "proved";
    if (!reference) return "fits";
    this.mutants ??= yield* this.mutate(reference);
    let found = this.mutants && (yield* this.refuting(this.mutants, edits, circuit, alternative));
    if (!found) {
      const difference = yield* awaiting(findDifference(circuit(), reference, this.budget, { conflicts }));
      if (difference.verdict !== "different") return difference.verdict === "equivalent" ? "proved" : "fits";
      found = yield* this.ask(
        reference,
        packVectors(neighboursOf(difference.pattern, this.random), model.inputs.length),
      );
    }
    this.generated = joinEvidence(this.generated, found);
    this.mutants = undefined;
    return this.learn(found);
  }

  /** Some patterns of `pool` on which the edited circuit fails. */
  private *refuting(
    pool: Evidence,
    edits: Edits,
    circuit: () => Circuit,
    alternative: boolean,
  ): Steps<Evidence | undefined> {
    const failing =
      alternative && this.sample.values.length * pool.inputs.words <= MOST_KEPT_WORDS
        ? Uint32Array.from(new Trial(this.wholeSample(pool), edits).failing)
        : yield* failingPatterns(circuit(), pool);
    const patterns = drawPatterns(failing, LEARNED_AT_ONCE, this.random);
    return patterns.length === 0 ? undefined : pickEvidence(pool, patterns);
  }

  private *ask(reference: Circuit, patterns: Vectors): Steps<Evidence> {
    const { outputs } = yield* traceSteps(reference, patterns);
    return yield* evidenceOf(this.problem.model, patterns, outputs);
  }

  /** These refute most wrong edits far sooner than SAT does. */
  private *mutate(reference: Circuit): Steps<Evidence | undefined> {
    const failing = setBits(Uint32Array.from(new Trial(this.sample).failing));
    return failing.length === 0
      ? undefined
      : yield* this.ask(reference, mutantsOf(this.chosen.inputs, failing, this.random));
  }

  private learn(more: Evidence): Verdict {
    this.chosen = joinEvidence(this.chosen, more);
    this.sample = new Sample(this.problem.model.netlist, this.chosen);
    return "refuted";
  }
}
