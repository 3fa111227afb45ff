import { applyFaults } from "../circuit/apply.js";
import type { Circuit } from "../circuit/circuit.js";
import type { Netlist } from "../circuit/netlist.js";
import { randomVectors } from "../circuit/patterns.js";
import { findDifference } from "../solve/difference.js";
import type { Budget } from "../support/budget.js";
import { Random } from "../support/random.js";
import { CubeBatch } from "./cube-batch.js";
import { type TargetFaults, scanned } from "./scanned.js";
import { StuckSearch, type TestCube } from "./stuck-search.js";
import { type GeneratedTests, REDUNDANT, TestSet, UNKNOWN } from "./test-set.js";

export { type GeneratedTests, REDUNDANT, UNKNOWN };

export interface GenerateOptions {
  /** Where outputs are open, as in `Circuit`. Nothing is detected there. */
  readonly open?: Netlist;
  /** Leaves a fault unknown after about this many conflicts. Default: only the budget does. */
  readonly conflicts?: number;
  /** Drop the patterns that others make needless. Default: true. */
  readonly compact?: boolean;
  /** Then spend up to some seconds on making the set as small as can be. Default: false. */
  readonly minimize?: boolean;
}

const RANDOM_PATTERNS = 256;
/** Random patterns go on for as long as each round detects this many faults. */
const WORTHWHILE_DETECTIONS = 8;
const FIRST_CONFLICT_LIMIT = 500;
const LIMIT_GROWTH = 10;
/** How many tests may wait for simulation. More share patterns better, but some would have come for free. */
const MOST_CUBES = 200;
/** Where the set is to be minimized: the part of the budget that faults which resist may take. */
const SHARE_FOR_VERDICTS = 0.9;

class Generation {
  readonly tests: TestSet;
  private readonly random: Random = new Random();
  private readonly search: StuckSearch;

  constructor(
    private readonly circuit: Circuit,
    private readonly faults: TargetFaults,
    private readonly budget: Budget,
  ) {
    this.tests = new TestSet(circuit, faults);
    this.search = new StuckSearch(circuit);
  }

  /** Gives the faults that are left. */
  async tryRandomPatterns(open: number[]): Promise<number[]> {
    for (
      let before = Infinity;
      before - open.length >= WORTHWHILE_DETECTIONS && open.length > 0 && !this.budget.spent;
    ) {
      before = open.length;
      const vectors = randomVectors(this.circuit.inputs.length, RANDOM_PATTERNS, this.random);
      open = await this.tests.add(vectors, open, this.budget);
    }
    return open;
  }

  /** Searches for a test of each fault in turn, but for those that earlier tests detect. Gives the unsettled ones. */
  async target(faults: readonly number[], conflictLimit: number): Promise<number[]> {
    const { tests, budget } = this;
    const unsettled = (list: readonly number[]): number[] => list.filter((fault) => tests.verdicts[fault] === UNKNOWN);
    const batch = new CubeBatch(this.circuit.inputs.length);
    let targeted: number[] = [];
    for (const [done, fault] of faults.entries()) {
      if (budget.spent) break;
      if (tests.verdicts[fault] !== UNKNOWN) continue;
      const progress = { task: "generating tests", done, total: faults.length };
      const found = await this.test(
        fault,
        conflictLimit,
        budget.reportingAs(() => progress),
      );
      if (found === "redundant") tests.verdicts[fault] = REDUNDANT;
      if (typeof found === "string") continue;
      batch.add(found);
      if (targeted.push(fault) < MOST_CUBES && !batch.full) continue;
      await tests.add(batch.take(this.random), unsettled(faults), budget);
      targeted = [];
    }
    if (targeted.length > 0) await tests.add(batch.take(this.random), unsettled(faults), budget);
    return unsettled(faults);
  }

  /** A stuck-at fault first gets the quick search. What that leaves needs the sweeping of a full comparison. */
  private async test(fault: number, conflicts: number, budget: Budget): Promise<TestCube | "redundant" | "unknown"> {
    const { circuit } = this;
    const parts = this.faults[fault];
    if (parts.length === 1 && parts[0].kind === "stuck" && conflicts <= FIRST_CONFLICT_LIMIT)
      return (await budget.run(this.search.test(parts[0], conflicts))) ?? "unknown";
    const difference = await findDifference(circuit, applyFaults(circuit, parts), budget, { conflicts });
    if (difference.verdict !== "different") return difference.verdict === "equivalent" ? "redundant" : "unknown";
    return Array.from(difference.pattern, (bit, input) => 2 * input + (bit === "0" ? 1 : 0));
  }
}

/**
 * For each fault (stuck-at, flip or rewire, alone or several at once) a pattern that detects it, or the proof that
 * none does. Flip-flops count as scanned: a pattern sets them, and their next values are seen.
 */
export async function generateTests(
  netlist: Netlist,
  faultList: TargetFaults,
  budget: Budget,
  { open, conflicts = Infinity, compact = true, minimize = false }: GenerateOptions = {},
): Promise<GeneratedTests> {
  const { circuit, faults } = scanned(netlist, faultList, open);
  const search = minimize ? budget.within(SHARE_FOR_VERDICTS * budget.secondsLeft) : budget;
  const generation = new Generation(circuit, faults, search);
  const { tests } = generation;
  let left = await generation.tryRandomPatterns([...faults.keys()]);
  for (let limit = FIRST_CONFLICT_LIMIT; !search.spent; limit *= LIMIT_GROWTH) {
    left = await generation.target(left, Math.min(limit, conflicts));
    // After every pass, since the hardest faults may take all the time that is left.
    if (compact) await tests.compact(new Random(), budget);
    if (left.length === 0 || limit >= conflicts) break;
  }
  if (minimize) {
    await tests.minimize(budget);
    await tests.compact(new Random(), budget);
  }
  return { patterns: tests.patterns, verdicts: tests.verdicts };
}
