import { applyFaults } from "../circuit/apply.js";
import { type Circuit, isCircuit } from "../circuit/circuit.js";
import { Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { awaiting, type Steps } from "../support/steps.js";
import { type Tagged, tagged, withHidden } from "../support/tag.js";
import { plural } from "../support/words.js";
import { type Edits, faultsOf, type NetlistFault } from "./edits.js";
import { joinEvidence } from "./evidence.js";
import type { ExactOutcome } from "./exact.js";
import type { Explanation } from "./explanations.js";
import { EDIT_KINDS, type RepairOptions, type Settings, settingsOf } from "./options.js";
import { locateByCounts } from "./paper.js";
import { type Observed, sidesOf } from "./observed.js";
import { type Problem, problemOf } from "./problem.js";
import { locateExactly } from "./ternary/search.js";
import { Verifier } from "./verifier.js";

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
async function repairByCounts(problem: Problem, settings: Settings, budget: Budget): Promise<ExactOutcome> {
  const verifier = new Verifier(problem, budget);
  const explanations: Explanation[] = [];
  function* search(): Steps<true> {
    for (let edits: Edits = []; explanations.length === 0;) {
      const verdict = yield* verifier.verify(edits);
      if (verdict !== "refuted") explanations.push({ edits, proved: verdict === "proved" });
      else {
        const evidence = joinEvidence(problem.evidence, verifier.generated);
        const { candidates } = yield* awaiting(
          locateByCounts({ ...problem, evidence, given: evidence }, settings, budget),
        );
        if (!candidates.at(0)?.verified) break;
        edits = candidates[0].edits;
      }
    }
    return true;
  }
  const cutOff = !(await budget.run(search()));
  const proved = explanations.at(0)?.proved;
  return { explanations, atLeast: 1, generated: verifier.generated, cutOff: cutOff || (budget.spent && !proved) };
}

function checkRepairable(circuit: Circuit, { errors }: Settings): void {
  if (!EDIT_KINDS.some((kind) => kind === errors))
    throw new InputError(`a repair edits rows and wires, so errors cannot be "${errors}"`, { subject: "errors" });
  if (!isCircuit(circuit) || circuit.flipflops.length === 0) return;
  throw new InputError(
    `${circuit.name} has ${plural(circuit.flipflops.length, "flip-flop")}, and a repair edits combinational logic`,
    { hint: "load it with scan = true, which cuts each flip-flop into an input and an output" },
  );
}

/** Edits `circuit` until it is proved equivalent to `spec`, and says so where it found no edits or no proof. */
export async function repair(circuit: Circuit, spec: Observed, options: RepairOptions = {}): Promise<Repair> {
  const settings = settingsOf(options);
  const budget = Budget.of(options);
  checkRepairable(circuit, settings);
  const problem = await problemOf(await sidesOf(circuit, spec, options, budget), true, budget);
  const { explanations, atLeast, generated, cutOff } =
    settings.method === "exact"
      ? await locateExactly(problem, { ...settings, alternatives: false }, budget)
      : await repairByCounts(problem, settings, budget);
  const best = explanations.find(({ proved }) => proved) ?? explanations.at(0);
  const faults = faultsOf(problem.model.netlist, best?.edits ?? []);
  const result = tagged("Repair", {
    circuit: faults.length === 0 ? circuit : applyFaults(circuit, faults),
    faults,
    solved: best !== undefined,
    proved: best?.proved ?? false,
    minimal: best !== undefined && faults.length <= atLeast,
    cutoff: cutOff,
    patterns: problem.evidence.inputs.count + generated.inputs.count,
  });
  return withHidden(result, { original: circuit });
}
