import { lowestBit } from "../../support/bits.js";
import { Random } from "../../support/random.js";
import type { Steps } from "../../support/steps.js";
import { Aig, imageOf } from "../aig.js";
import { AigSolver } from "../aig-solver.js";
import { Meter } from "../race.js";
import { mutants, randomWords, simulationWork } from "../words.js";
import { Classes } from "./classes.js";
import { FEWEST_USEFUL_CONFLICTS } from "./equality.js";
import { copyMerging } from "./merge.js";
import { carried, type Difference, EQUIVALENT, type Miter, trimmed, tryWords } from "./miter.js";

const RANDOM_WORDS = 32;
const FIRST_CONFLICT_LIMIT = 300;
const LIMIT_GROWTH = 8;
/** What both circuits share, and what follows a failed proof, gets this part of the limit. */
const MINOR_SHARE = 1 / 64;
const MUTATIONS_PER_CONFLICT = 0.5;
const ON_BOTH_SIDES = 0b11;

class Sweep {
  private readonly random: Random = new Random();
  /** Words for the inputs: random ones, then all that have split a class. */
  private readonly patterns: Int32Array[];

  constructor(
    private miter: Miter,
    private conflictsLeft: number,
  ) {
    this.patterns = Array.from({ length: RANDOM_WORDS }, (_, i) => randomWords(miter.inputs.length, i, this.random));
  }

  /** Merges the nodes that can be proved equal within `limit` conflicts each, and then tries the goal. */
  *round(limit: number): Steps<Difference | undefined> {
    const { miter, patterns, random } = this;
    const source = miter.aig;
    const [values, sides, meter] = [new Int32Array(source.size), new Uint8Array(source.size), new Meter()];
    miter.signals.forEach((signals, side) => signals.forEach((signal) => (sides[signal >> 1] |= 1 << side)));
    let found = tryWords(miter, patterns[0], values);
    const classes = new Classes(sides, values);
    const refine = (words: Int32Array): boolean => {
      found = tryWords(miter, words, values);
      classes.refine(values);
      return found !== undefined;
    };
    for (const words of patterns.slice(1)) {
      if (found || refine(words)) return found;
      if (meter.add(2 * simulationWork(source))) yield { task: "simulating", done: 0 };
    }

    const [solver, images] = [new AigSolver(new Aig()), new Int32Array(source.size)];
    const inputs = miter.inputs.map((input) => (images[input >> 1] = solver.aig.input()));
    // Rare cases lie close together, so a model is mutated, and so is each mutant that splits a class.
    const onModel = function* (conflicts: number): Steps<boolean> {
      let parent: Int32Array = Int32Array.from(inputs, (input) =>
        solver.assigns(input) ? -solver.value(input) : random.word(),
      );
      for (let lane = 0, idle = 0; idle < 1 + conflicts * MUTATIONS_PER_CONFLICT; idle++) {
        const [words, changes] = [mutants(parent, lane, random), classes.changes];
        if (refine(words)) return true;
        if (meter.add(2 * simulationWork(source))) yield { task: "simulating", done: patterns.length };
        if (classes.changes === changes) continue;
        patterns.push(words);
        [parent, lane, idle] = [words, lowestBit(classes.splittingLanes), 0];
      }
      return false;
    };
    const conflictLimit = (node: number, followsFailure: boolean): number | undefined => {
      const isShared = sides[node] === ON_BOTH_SIDES;
      const allowed = Math.min(
        isShared || followsFailure ? limit * MINOR_SHARE : limit,
        this.conflictsLeft - solver.conflicts,
      );
      return allowed < (isShared ? FEWEST_USEFUL_CONFLICTS : 0) ? undefined : allowed;
    };
    yield* copyMerging({ source, classes, solver, images, conflictLimit, onModel });
    if (found) return found;

    const goal = imageOf(images, miter.goal);
    const answer = yield* solver.solving([goal], Math.min(this.conflictsLeft - solver.conflicts, 4 * limit));
    if (answer === "sat") return { verdict: "different", pattern: solver.bits(inputs) };
    if (answer === "unsat") return EQUIVALENT;
    this.conflictsLeft -= solver.conflicts;
    this.miter = trimmed(carried(miter, solver.aig, images));
    return this.conflictsLeft > 0 ? undefined : { verdict: "unknown" };
  }
}

/** SAT sweeping in rounds, each on what the last one left and with a higher conflict limit. */
export function* sweeping(miter: Miter, mostConflicts: number): Steps<Difference> {
  const sweep = new Sweep(miter, mostConflicts);
  for (let limit = FIRST_CONFLICT_LIMIT; ; limit *= LIMIT_GROWTH) {
    const result = yield* sweep.round(limit);
    if (result) return result;
  }
}
