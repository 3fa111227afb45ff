import { generateTests, REDUNDANT } from "../atpg/generate.js";
import type { Circuit } from "../circuit/circuit.js";
import { type FaultEntry, partsOf } from "../circuit/fault-models.js";
import { type Held, heldPatterns, holding } from "../circuit/held-circuit.js";
import { findDifference } from "../solve/difference.js";
import type { Budget } from "../support/budget.js";
import type { ClassifiedFault } from "./classification.js";

function rowOf(fault: FaultEntry, outcome: readonly string[] | "redundant" | "unknown"): ClassifiedFault {
  if (outcome === "redundant")
    return { fault, class: outcome, test: null, states: [], share: 0, reason: "combinational" };
  if (outcome === "unknown") return { fault, class: outcome, test: null, states: [], share: null, reason: "undecided" };
  return { fault, class: "detectable", test: outcome, states: [], share: 100, reason: null };
}

/** With no state nothing is partial: each fault gets a pattern or a proof that there is none. */
export async function classifyCombinational(
  circuit: Circuit,
  faults: readonly FaultEntry[],
  held: Held,
  budget: Budget,
): Promise<{ rows: ClassifiedFault[]; tests: readonly string[] }> {
  const { netlist, open } = holding(circuit, held);
  const { patterns, verdicts } = await generateTests(netlist, faults.map(partsOf), budget, { open, minimize: true });
  const tests = patterns.map((pattern) => [pattern]);
  const rows = faults.map((fault, place) =>
    rowOf(fault, tests[verdicts[place]] ?? (verdicts[place] === REDUNDANT ? "redundant" : "unknown")),
  );
  return { rows, tests: heldPatterns(patterns, held) };
}

export async function classifyCombinationalPair(
  good: Circuit,
  faulty: Circuit,
  fault: FaultEntry,
  budget: Budget,
): Promise<ClassifiedFault> {
  const found = await findDifference(good, faulty, budget);
  return rowOf(
    fault,
    found.verdict === "different" ? [found.pattern] : found.verdict === "equivalent" ? "redundant" : "unknown",
  );
}
