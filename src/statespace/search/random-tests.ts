import { Random } from "../../support/random.js";
import { EVEN, weightedRow, WEIGHTS } from "../guided/variations.js";
import type { FaultList, SimulateFaults } from "./fault-list.js";

const MOST_UNIFORM_CYCLES = 32;
const MOST_TRIES_A_LENGTH = 24;
const MISSES_TO_MOVE_ON = 4;
const BARREN_LENGTHS_TO_STOP = 2;
/** Shorter sequences may be barren only because nothing has become known yet. */
const LEAST_LENGTH_TO_STOP = 64;

/** Random sequences of doubling length, so that an easy fault gets a short test. They lean toward the weights that paid. */
export class RandomTests {
  private readonly random: Random = new Random();
  private favourite: readonly number[];
  private length: number = 2;
  private barrenLengths: number = 0;

  constructor(
    private readonly list: FaultList,
    private readonly simulate: SimulateFaults,
    private readonly opening: readonly string[] = [],
  ) {
    this.favourite = new Array<number>(list.domain.good.graph.inputs).fill(EVEN);
  }

  /** Goes on until the sequences are longer than `longest` or have stopped paying. */
  async run(longest: number): Promise<void> {
    const { list } = this;
    for (; this.length <= longest && this.barrenLengths < BARREN_LENGTHS_TO_STOP; this.length *= 2) {
      let [found, misses, best] = [0, 0, 0];
      for (let tries = 0; tries < MOST_TRIES_A_LENGTH && misses < MISSES_TO_MOVE_ON; tries++) {
        const left = list.undecided.length;
        if (left === 0 || list.budget.spent) return;
        const weights = this.weights(tries);
        const hits = await list.tryTest(this.simulate, [
          ...list.goal.prefix,
          ...this.opening,
          ...this.sequence(weights),
        ]);
        if (hits > best && tries > 0) [best, this.favourite] = [hits, weights];
        found += hits;
        misses = hits * 200 > left ? 0 : misses + 1;
      }
      this.barrenLengths = found === 0 && this.length >= LEAST_LENGTH_TO_STOP ? this.barrenLengths + 1 : 0;
    }
  }

  /** Even at first; then in turn all new, and the favourite with a few changed. */
  private weights(tries: number): number[] {
    const { random, favourite } = this;
    if (tries === 0) return favourite.map(() => EVEN);
    return favourite.map((weight) => (tries % 2 === 1 || random.below(4) === 0 ? random.pick(WEIGHTS) : weight));
  }

  /** It opens with uniform inputs, to give any reset a chance. */
  private sequence(weights: readonly number[]): string[] {
    const uniform = Math.min(MOST_UNIFORM_CYCLES, this.length / 4);
    const even = weights.map(() => EVEN);
    return Array.from({ length: this.length }, (_, cycle) =>
      weightedRow(cycle < uniform ? even : weights, this.random),
    );
  }
}
