// Diagnostic test generation: tests that detect, then one more for each pair of faults that still responds alike.
import { CubeBatch } from "../../atpg/cube-batch.js";
import { generateTests, REDUNDANT, UNKNOWN } from "../../atpg/generate.js";
import type { Circuit } from "../../circuit/circuit.js";
import { type FaultEntry, partsOf } from "../../circuit/fault-models.js";
import { packVectors } from "../../circuit/vectors.js";
import type { Budget } from "../../support/budget.js";
import { groupedBy } from "../../support/multimap.js";
import { Random } from "../../support/random.js";
import type { Steps } from "../../support/steps.js";
import { PairSearch } from "../combinational/pair-search.js";
import { needlessPatterns } from "./compact.js";
import { responsesTo } from "./responses.js";
import { type FaultTable, type TableSubject, tabulate } from "./tabulate.js";

export interface DiagnosticTests {
  /** Its patterns are the tests. */
  readonly table: FaultTable;
  /** By fault: the first of those that it is proved equivalent to. */
  readonly leaders: Int32Array;
  /** How many faults got neither a test nor the proof that they have none. */
  readonly undecided: number;
  /** How many got a test that the table did not reach. */
  readonly untabulated: number;
}

/** Of the budget. A few faults that resist must leave time for the pairs, and those for the last table. */
const [SHARE_FOR_DETECTION, SHARE_BEFORE_THE_TABLE] = [0.675, 0.9];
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

  /** `groups` are the detected faults that respond alike to the patterns so far. The first `given` patterns stay. */
  *run(groups: number[][], given: number): Steps<void> {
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
    return responsesTo(this.circuit, packVectors(patterns, this.circuit.inputs.length), faults, this.passFail);
  }
}

/** `given`, and patterns that tell apart all detectable faults of a combinational circuit but the equivalent ones. */
export async function generateDiagnosticTests(
  subject: TableSubject,
  given: readonly string[],
  budget: Budget,
): Promise<DiagnosticTests> {
  const { circuit, faults, passFail } = subject;
  const [detecting, splitting] = [SHARE_FOR_DETECTION, SHARE_BEFORE_THE_TABLE].map((share) =>
    budget.within(share * budget.secondsLeft),
  );
  const { patterns, verdicts } = await generateTests(circuit.netlist, faults.map(partsOf), detecting, {
    open: circuit.open,
  });
  const generation = new Generation(circuit, faults, passFail, [...given, ...patterns]);
  const tableSoFar = (): Promise<FaultTable> =>
    tabulate(subject, packVectors(generation.patterns, circuit.inputs.length), budget.withGrace());
  // The table of the detecting tests stands until a later one is complete.
  let table = await tableSoFar();
  if (table.complete) {
    await splitting.run(generation.run(table.groups(), given.length));
    const last = await tableSoFar();
    if (last.complete) table = last;
  }
  const { leaders } = generation;
  leaders.forEach((leader, place) => (leaders[place] = leaders[leader]));
  const missed = verdicts.filter((verdict, place) => verdict !== REDUNDANT && !table.detects(place));
  const undecided = missed.filter((verdict) => verdict === UNKNOWN).length;
  return { table, leaders, undecided, untabulated: missed.length - undecided };
}
