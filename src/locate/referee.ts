import { withBit } from "../circuit/cube.js";
import { packVectors, wordMask } from "../circuit/vectors.js";
import { simulateOutputs } from "../simulate/packed.js";
import { findDifference } from "../solve/difference.js";
import { lowestBit } from "../support/bits.js";
import type { Budget } from "../support/budget.js";
import { Random } from "../support/random.js";
import { inTime } from "./deadline.js";
import type { Edits } from "./edits.js";
import { type Evidence, evidenceOf, joinEvidence, pickEvidence } from "./evidence.js";
import { edited, failingPatterns, type Problem } from "./problem.js";
import { Sample, Trial } from "./search/trial.js";

/** `proved`: equivalent to the observed circuit. `fits`: right on every pattern, with no proof beyond them. */
export type Verdict = "proved" | "fits" | "refuted";

/** Evidence of up to this many patterns is searched whole. */
const WHOLE_SAMPLE = 128;
const FIRST_FAILING = 48;
const LEARNED_AT_ONCE = 16;
const NEIGHBOURS = 31;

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
 * Judges sets of edits against everything that is known, and keeps the small sample that a search works on.
 * Whatever refutes a set joins the sample, so that no search proposes it, or its like, again.
 */
export class Referee {
  /** The patterns made by SAT and their neighbours. They are all in the sample. */
  generated: Evidence;
  sample: Sample;
  private chosen: Evidence;
  private readonly random: Random = new Random();

  constructor(
    readonly problem: Problem,
    failing: Uint32Array,
    private readonly budget: Budget,
  ) {
    const { evidence, model } = problem;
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

  /** The user's patterns, then the generated ones. */
  get evidence(): Evidence {
    return this.generated.inputs.count === 0
      ? this.problem.evidence
      : joinEvidence(this.problem.evidence, this.generated);
  }

  fitsSample(edits: Edits): boolean {
    return new Trial(this.sample, edits).cost === 0;
  }

  /** The edits are injected and simulated as a user would, so a verdict does not rest on the search's own evaluator. */
  async judge(edits: Edits, conflicts?: number): Promise<Verdict> {
    if (!this.fitsSample(edits)) return "refuted";
    const { model, evidence, reference, exhaustive } = this.problem;
    const circuit = edited(model, edits);
    const failing = await inTime(failingPatterns(circuit, evidence), this.budget);
    const refuting = drawPatterns(failing, LEARNED_AT_ONCE, this.random);
    if (refuting.length > 0) return this.learn(pickEvidence(evidence, refuting));
    if (exhaustive) return "proved";
    if (!reference) return "fits";
    const difference = await findDifference(circuit, reference, this.budget, { conflicts });
    if (difference.verdict !== "different") return difference.verdict === "equivalent" ? "proved" : "fits";
    const patterns = packVectors(this.neighbourhood(difference.pattern), model.inputs.length);
    const found = evidenceOf(model, patterns, simulateOutputs(reference, patterns));
    this.generated = joinEvidence(this.generated, found);
    return this.learn(found);
  }

  private learn(more: Evidence): Verdict {
    this.chosen = joinEvidence(this.chosen, more);
    this.sample = new Sample(this.problem.model.netlist, this.chosen);
    return "refuted";
  }

  /** A failing pattern, and some that differ from it in one input. They show what the failure hangs on. */
  private neighbourhood(pattern: string): string[] {
    const inputs = Array.from(pattern, (_, input) => input);
    const patterns = [pattern];
    while (inputs.length > 0 && patterns.length <= NEIGHBOURS) {
      const [input] = inputs.splice(this.random.below(inputs.length), 1);
      patterns.push(withBit(pattern, input, pattern[input] === "1" ? "0" : "1"));
    }
    return patterns;
  }
}
