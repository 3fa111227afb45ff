import { agreed, clash, type ListedCycle, nextIn, outputIn } from "./listed-cycle.js";

/** The number of the empty uncertainty set. */
export const EMPTY_SET = -1;
const UNSEEN = -1;

/**
 * The good circuit in one cycle. An uncertainty set is the set of its present states that fit some response so far.
 * Outputs and uncertainty sets go by number, so that following a faulty state takes a few look-ups.
 */
export class UncertaintySets {
  /** The uncertainty sets of the next cycle. */
  readonly following: (readonly number[])[] = [];
  private readonly setNumbers: Map<string, number> = new Map();
  private readonly narrowed: (number | undefined)[][];
  private readonly expectations: (string | undefined)[] = [];
  private readonly outputTexts: string[] = [];
  private readonly outputNumbers: Map<string, number> = new Map();
  private readonly outputs: Int32Array;
  private readonly nexts: Int32Array;

  constructor(
    readonly cycle: ListedCycle,
    private readonly present: readonly (readonly number[])[],
  ) {
    this.narrowed = present.map(() => []);
    this.outputs = new Int32Array(2 ** cycle.graph.flipflops).fill(UNSEEN);
    this.nexts = this.outputs.slice();
  }

  numberOf(output: string): number {
    let number = this.outputNumbers.get(output);
    if (number === undefined) this.outputNumbers.set(output, (number = this.outputTexts.push(output) - 1));
    return number;
  }

  output(state: number): number {
    if (this.outputs[state] === UNSEEN)
      this.outputs[state] = this.numberOf(outputIn(this.cycle.graph, this.cycle.word(state >> 5).roots, state));
    return this.outputs[state];
  }

  next(state: number): number {
    if (this.nexts[state] === UNSEEN)
      this.nexts[state] = nextIn(this.cycle.graph, this.cycle.word(state >> 5).roots, state);
    return this.nexts[state];
  }

  /** What becomes of `uncertainty` when `output` is seen. */
  after(uncertainty: number, output: number): number {
    return (this.narrowed[uncertainty][output] ??= this.narrow(this.present[uncertainty], this.outputTexts[output]));
  }

  /** Whether some output has one value in all states of `uncertainty`, and the other in all of `outputs`. */
  contradicts(uncertainty: number, outputs: readonly number[]): boolean {
    const common = (numbers: readonly number[]): string => agreed(numbers.map((number) => this.outputTexts[number]));
    return clash(
      (this.expectations[uncertainty] ??= common(this.present[uncertainty].map((state) => this.output(state)))),
      common(outputs),
    );
  }

  private narrow(uncertainty: readonly number[], output: string): number {
    const fitting = uncertainty.filter((state) => !clash(output, this.outputTexts[this.output(state)]));
    if (fitting.length === 0) return EMPTY_SET;
    const states = Uint16Array.from(new Set(fitting.map((state) => this.next(state)))).sort();
    const key = states.join();
    let number = this.setNumbers.get(key);
    if (number === undefined) this.setNumbers.set(key, (number = this.following.push(Array.from(states)) - 1));
    return number;
  }
}
