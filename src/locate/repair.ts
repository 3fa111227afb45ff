import { applyFaults } from "../circuit/apply.js";
import type { Circuit } from "../circuit/circuit.js";
import { paced } from "../simulate/steps.js";
import { Budget } from "../support/budget.js";
import { type Tagged, tagged } from "../support/tag.js";
import { untilSpent } from "./deadline.js";
import { faultsOf, type NetlistFault } from "./edits.js";
import { type ExactOutcome, locateExactly } from "./exact.js";
import type { Explanation } from "./explanations.js";
import { type RepairOptions, type Settings, settingsOf } from "./options.js";
import { locateByCounts } from "./paper.js";
import { failingPatterns, type Observed, problemOf } from "./problem.js";
import { Referee } from "./referee.js";

export interface Repair extends Tagged<"Repair"> {
  /** With the edits in it; as it was given if there are none. */
  readonly circuit: Circuit;
  readonly faults: readonly NetlistFault[];
  /** `circuit` matches the specification on every pattern tried. */
  readonly solved: boolean;
  /** `circuit` is equivalent to the specification. */
  readonly proved: boolean;
  /** It is proved that no repair of the kinds asked for has fewer edits. */
  readonly minimal: boolean;
  /** The budget ran out. */
  readonly cutoff: boolean;
  /** How many patterns were used, the generated ones included. */
  readonly patterns: number;
  /** Not enumerable: the circuit before the repair, for displays. */
  readonly original: Circuit;
}

/** Locates by the counts, and starts again with each counterexample added to the patterns. */
async function repairByCounts(referee: Referee, settings: Settings, budget: Budget): Promise<ExactOutcome> {
  const explanations: Explanation[] = [];
  const cutOff = await untilSpent(async () => {
    for (let edits: Explanation["edits"] = []; ;) {
      const verdict = await referee.judge(edits);
      if (verdict !== "refuted") {
        explanations.push({ edits, proved: verdict === "proved" });
        return;
      }
      const [best] = (await locateByCounts(referee.problem.model, referee.evidence, settings, budget)).candidates;
      if (!best?.verified) return;
      edits = best.edits;
    }
  });
  return { explanations, atLeast: 1, cutOff: cutOff || (budget.spent && !explanations.at(0)?.proved) };
}

/** Edits `circuit` until it is proved equivalent to `spec`, and says so where it found no edits or no proof. */
export async function repair(circuit: Circuit, spec: Observed, options: RepairOptions = {}): Promise<Repair> {
  const settings = settingsOf(options);
  const budget = Budget.of(options);
  const problem = await paced(problemOf(circuit, spec, options, true), budget);
  const referee = new Referee(problem, await paced(failingPatterns(problem.model, problem.evidence), budget), budget);
  const { explanations, atLeast, cutOff } =
    settings.method === "exact"
      ? await locateExactly(referee, { ...settings, alternatives: false }, budget)
      : await repairByCounts(referee, settings, budget);
  const best = explanations.find(({ proved }) => proved) ?? explanations.at(0);
  const faults = faultsOf(problem.model.netlist, best?.edits ?? []);
  const result = tagged("Repair", {
    circuit: faults.length === 0 ? circuit : applyFaults(circuit, faults),
    faults,
    solved: best !== undefined,
    proved: best?.proved ?? false,
    minimal: best !== undefined && faults.length <= atLeast,
    cutoff: cutOff,
    patterns: problem.evidence.inputs.count + referee.generated.inputs.count,
    original: circuit,
  });
  return Object.defineProperty(result, "original", { enumerable: false });
}
