import { generateTests, REDUNDANT } from "../atpg/generate.js";
import type { Finding } from "../statespace/decide.js";
import type { FaultList } from "../statespace/search/fault-list.js";
import { type SearchProblem, TestSearch } from "../statespace/search/test-search.js";
import type { Budget } from "../support/budget.js";
import { compactTests } from "./compact.js";

export interface Outcome {
  readonly findings: readonly Finding[];
  /** Enough sequences to detect all the detectable faults. */
  readonly tests: readonly (readonly string[])[];
}

const CONFLICTS_UNDER_SCAN = 500;

/** A fault that is redundant even when every flip-flop can be set and read is redundant in every mode. */
async function scanRound(list: FaultList): Promise<void> {
  const { good, faults } = list.domain;
  if (!faults) return;
  const places = list.open.filter((place) =>
    faults[place].every(({ kind }) => kind !== "powerup" && kind !== "transition"),
  );
  if (places.length === 0) return;
  const options = { conflicts: CONFLICTS_UNDER_SCAN, compact: false };
  const { verdicts } = await generateTests(
    good.circuit.netlist,
    places.map((place) => faults[place]),
    list.budget.reportingAs(() => list.progress()),
    options,
  );
  places.forEach((place, i) => {
    if (verdicts[i] === REDUNDANT)
      Object.assign(list.findings[place], { class: "redundant", reason: "combinational", settled: true });
  });
}

/** Classifies the mutants of a sequential circuit. */
export async function classifyMutants(problem: SearchProblem, budget: Budget): Promise<Outcome> {
  const search = new TestSearch(problem, budget);
  let tests: Outcome["tests"] = [];
  await search.run({
    prune: scanRound,
    async compact(list, simulate) {
      tests = await compactTests(list, simulate, budget);
    },
  });
  return { findings: search.list.findings, tests };
}
