// Diagnostic test generation: tests that detect, then one more for each pair of faults that still responds alike.
import { CubeBatch } from "../../atpg/cube-batch.js";
import { generateTests, UNKNOWN } from "../../atpg/generate.js";
import type { Circuit } from "../../circuit/circuit.js";
import { type FaultEntry, partsOf } from "../../circuit/fault-models.js";
import { packVectors, type Vectors } from "../../circuit/vectors.js";
import type { Budget } from "../../support/budget.js";
import { Random } from "../../support/random.js";
import type { Steps } from "../../support/steps.js";
import { PairSearch } from "../combinational/pair-search.js";
import { experimentOn } from "../experiment.js";
import { needlessPatterns } from "./compact.js";
import { groupedBy } from "./partition.js";
import { responsesTo } from "./responses.js";
import { FaultTable } from "./tabulate.js";

export interface DiagnosticTests {
  readonly patterns: readonly string[];
  /** By fault: the first of those that it is proved equivalent to. */
  readonly leaders: Int32Array;
  /** The faults that got neither a test nor the proof that they have none. */
  readonly undecided: readonly number[];
}

const FIRST_CONFLICTS = 500;
const CONFLICT_GROWTH = 10;
/** Past this many faults times patterns, the table that dropping patterns needs is too large. */
const MOST_RESPONSES = 2 ** 26;

class Generation {
  readonly leaders: Int32Array;
  /** Leaders that no pattern tells apart so far, two or more to a group. */
  private groups: number[][] = [];
  private readonly search: PairSearch;
  private readonly random: Random = new Random();

  constructor(
    private readonly circuit: Circuit,
    private readonly faults: readonly FaultEntry[],
    private readonly passFail: boolean,
    public patterns: string[],
  ) {
    this.leaders = Int32Array.from(faults.keys());
    this.search = new PairSearch(circuit, passFail);
  }

  /** The first `given` patterns stay. */
  *run(given: number): Steps<void> {
    const { circuit, faults, passFail } = this;
    const table = new FaultTable(yield* experimentOn(circuit, this.packed(this.patterns)), faults, passFail);
    const groups = (yield* table.fill()).groups();
    this.groups = groups.filter((group) => group.length > 1);
    for (let conflicts = FIRST_CONFLICTS; this.groups.length > 0; conflicts *= CONFLICT_GROWTH) {
      const hard = new Set<string>();
      while (yield* this.round(conflicts, hard));
    }
    const distinct = groups.flat().filter((place) => this.leaders[place] === place);
    if (distinct.length * this.patterns.length > MOST_RESPONSES) return;
    const needless = yield* needlessPatterns(yield* this.responses(this.patterns, distinct), given);
    this.patterns = this.patterns.filter((_, pattern) => !needless.has(pattern));
  }

  /** Finds one test for each group, as far as they fit into one batch. False if no pair that is not `hard` has one. */
  private *round(conflicts: number, hard: Set<string>): Steps<boolean> {
    const batch = new CubeBatch(this.circuit.inputs.length);
    for (const group of this.groups) {
      if (batch.full) break;
      const cube = yield* this.testWithin(group, conflicts, hard);
      if (cube) batch.add(cube);
    }
    this.groups = this.groups.filter((group) => group.length > 1);
    const patterns = batch.take(this.random);
    if (patterns.length === 0) return false;
    const open = this.groups.flat();
    const rows = new Map((yield* this.responses(patterns, open)).map((row, i) => [open[i], row]));
    const before = this.patterns.length;
    patterns.forEach((pattern, at) => {
      const parts = this.groups.flatMap((group) => groupedBy(group, (place) => rows.get(place)?.[at]));
      if (parts.length > this.groups.length) this.patterns.push(pattern);
      this.groups = parts.filter((group) => group.length > 1);
    });
    if (this.patterns.length === before)
      throw new Error(`a distinguishing test for ${this.circuit.name} does not replay`);
    return true;
  }

  /** A test for some pair of the group. Faults that prove equivalent on the way leave it. */
  private *testWithin(group: number[], conflicts: number, hard: Set<string>): Steps<readonly number[] | undefined> {
    for (let i = 0; i < group.length; i++) {
      for (let j = i + 1; j < group.length; j++) {
        const [first, second] = [group[i], group[j]];
        if (hard.has(`${first} ${second}`)) continue;
        yield { task: "telling faults apart", done: this.patterns.length };
        const found = yield* this.search.distinguish(this.faults[first], this.faults[second], conflicts);
        if (typeof found !== "string") return found;
        if (found === "unknown") hard.add(`${first} ${second}`);
        else this.leaders[group.splice(j--, 1)[0]] = first;
      }
    }
    return undefined;
  }

  private responses(patterns: readonly string[], places: readonly number[]): ReturnType<typeof responsesTo> {
    const faults = places.map((place) => this.faults[place]);
    return responsesTo(this.circuit, this.packed(patterns), faults, this.passFail);
  }

  private packed(patterns: readonly string[]): Vectors {
    return packVectors(patterns, this.circuit.inputs.length);
  }
}

/** `given`, and patterns that tell apart all detectable faults of a combinational circuit but the equivalent ones. */
export async function generateDiagnosticTests(
  circuit: Circuit,
  faults: readonly FaultEntry[],
  given: readonly string[],
  passFail: boolean,
  budget: Budget,
): Promise<DiagnosticTests> {
  // A few faults that resist must leave time for the pairs.
  const detecting = budget.within(budget.secondsLeft * 0.75);
  const { patterns, verdicts } = await generateTests(circuit.netlist, faults.map(partsOf), detecting, {
    open: circuit.open,
  });
  const generation = new Generation(circuit, faults, passFail, [...given, ...patterns]);
  await budget.run(generation.run(given.length));
  const { leaders } = generation;
  leaders.forEach((leader, place) => (leaders[place] = leaders[leader]));
  return {
    patterns: generation.patterns,
    leaders,
    undecided: [...faults.keys()].filter((place) => verdicts[place] === UNKNOWN),
  };
}
