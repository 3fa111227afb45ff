import type { Circuit } from "../circuit/circuit.js";
import { packVectors, type Vectors, vectorText } from "../circuit/vectors.js";
import { FaultSimulator, UNDETECTED } from "../simulate/fault-simulator.js";
import type { Budget } from "../support/budget.js";
import type { Random } from "../support/random.js";
import type { TargetFaults } from "./scanned.js";

export const REDUNDANT = -1;
export const UNKNOWN = -2;

export interface GeneratedTests {
  /** The inputs and then the flip-flops, as `0` and `1`. */
  readonly patterns: readonly string[];
  /** By fault: the place of a pattern that detects it, `REDUNDANT` or `UNKNOWN`. */
  readonly verdicts: Int32Array;
}

/** Compaction ends after this many orders in a row have saved nothing. */
const IDLE_ORDERS = 2;

/** Patterns, and what they detect. A fault is credited to a pattern only by fault simulation. */
export class TestSet implements GeneratedTests {
  patterns: string[] = [];
  readonly verdicts: Int32Array;
  private readonly simulator: FaultSimulator;
  private readonly width: number;

  constructor(circuit: Circuit, faults: TargetFaults) {
    this.simulator = new FaultSimulator(circuit, faults);
    this.verdicts = new Int32Array(faults.length).fill(UNKNOWN);
    this.width = circuit.inputs.length;
  }

  /** Keeps those of `patterns` that are the first to detect one of `faults`, and gives the faults that none does. */
  async add(patterns: Vectors | readonly string[], faults: readonly number[], budget: Budget): Promise<number[]> {
    const vectors = "ones" in patterns ? patterns : packVectors(patterns, this.width);
    const { first } = await this.simulator.run(vectors, budget, { only: faults });
    const useful = [...new Set(faults.map((fault) => first[fault]))].filter((pattern) => pattern !== UNDETECTED);
    const places = new Map<number, number>();
    for (const pattern of useful.sort((a, b) => a - b))
      places.set(pattern, this.patterns.push(vectorText(vectors, pattern)) - 1);
    for (const fault of faults) this.verdicts[fault] = places.get(first[fault]) ?? this.verdicts[fault];
    return faults.filter((fault) => first[fault] === UNDETECTED);
  }

  /** Simulates the patterns again in other orders, and drops those that then detect nothing new. */
  async compact(random: Random, budget: Budget): Promise<void> {
    const detected = [...this.verdicts.keys()].filter((fault) => this.verdicts[fault] >= 0);
    for (let idle = 0, round = 0; idle < IDLE_ORDERS && !budget.spent; round++) {
      const [patterns, verdicts] = [this.patterns, this.verdicts.slice()];
      this.patterns = [];
      const missed = await this.add(round % 2 ? shuffled(patterns, random) : patterns.toReversed(), detected, budget);
      if (missed.length > 0) {
        // The budget ended on the way.
        this.patterns = patterns;
        this.verdicts.set(verdicts);
      }
      idle = this.patterns.length < patterns.length ? 0 : idle + 1;
    }
  }
}

function shuffled(patterns: readonly string[], random: Random): string[] {
  const keyed = patterns.map((pattern) => ({ pattern, key: random.word() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ pattern }) => pattern);
}
