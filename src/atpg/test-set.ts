import type { Circuit } from "../circuit/circuit.js";
import { packVectors, type Vectors, vectorText } from "../circuit/vectors.js";
import { FaultSimulator, UNDETECTED } from "../simulate/fault-simulator.js";
import type { Budget } from "../support/budget.js";
import type { Random } from "../support/random.js";
import { Compactor } from "./compact/compactor.js";
import { faultGraph } from "./compact/fault-graph.js";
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
/** The rest is for simulating the new patterns. */
const SHARE_FOR_NEW_PATTERNS = 0.8;

/** Patterns, and what they detect. A fault is credited to a pattern only by fault simulation. */
export class TestSet implements GeneratedTests {
  patterns: string[] = [];
  readonly verdicts: Int32Array;
  private readonly simulator: FaultSimulator;
  private readonly width: number;

  constructor(
    private readonly circuit: Circuit,
    private readonly faults: TargetFaults,
  ) {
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
    for (let idle = 0, round = 0; idle < IDLE_ORDERS && !budget.spent; round++) {
      const { patterns } = this;
      await this.replaceWith(round % 2 ? shuffled(patterns, random) : patterns.toReversed(), budget);
      idle = this.patterns.length < patterns.length ? 0 : idle + 1;
    }
  }

  /** Makes new patterns, each for as many faults as it can take. The old ones stay for what those do not detect. */
  async minimize(budget: Budget): Promise<void> {
    const { patterns, verdicts, faults } = this;
    if (patterns.length < 2 || budget.spent) return;
    const graph = faultGraph(this.circuit);
    const known = this.detected.flatMap((fault) => {
      const target = graph.targetOf(faults[fault]);
      return target ? [{ target, witness: patterns[verdicts[fault]] }] : [];
    });
    if (known.length === 0) return;
    const compactor = new Compactor(
      graph,
      known.map(({ target }) => target),
      known.map(({ witness }) => witness),
    );
    await budget
      .within(SHARE_FOR_NEW_PATTERNS * budget.secondsLeft)
      .run(compactor.run(), { task: "compacting tests", done: 0 });
    await this.replaceWith([...compactor.best, ...patterns], budget);
  }

  private get detected(): number[] {
    return [...this.verdicts.keys()].filter((fault) => this.verdicts[fault] >= 0);
  }

  /** Takes the useful ones of `candidates` for the patterns, unless they are more or the budget ends on the way. */
  private async replaceWith(candidates: readonly string[], budget: Budget): Promise<void> {
    const [patterns, verdicts] = [this.patterns, this.verdicts.slice()];
    this.patterns = [];
    const missed = await this.add(candidates, this.detected, budget);
    if (missed.length === 0 && this.patterns.length <= patterns.length) return;
    this.patterns = patterns;
    this.verdicts.set(verdicts);
  }
}

function shuffled(patterns: readonly string[], random: Random): string[] {
  const keyed = patterns.map((pattern) => ({ pattern, key: random.word() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ pattern }) => pattern);
}
