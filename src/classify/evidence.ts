import type { FaultEntry } from "../circuit/fault-models.js";
import type { Finding } from "../statespace/decide.js";
import { factsOf, type MachineFacts } from "../statespace/explicit/facts.js";
import { Tabulator } from "../statespace/explicit/machine.js";
import { fewStates } from "../statespace/grade/choose.js";
import type { FaultDomain, Side } from "../statespace/model/fault-domain.js";
import { stateTexts } from "../statespace/model/listed-states.js";
import { withinSteps } from "../statespace/step-limit.js";
import type { SearchProblem } from "../statespace/search/test-search.js";
import type { Budget } from "../support/budget.js";
import { lazy } from "../support/memo.js";
import type { ClassifiedFault } from "./classification.js";

const STEPS_FOR_FACTS = 2_000_000;

export function rowsOf(
  { domain, prefix, single }: SearchProblem,
  faults: readonly FaultEntry[],
  findings: readonly Finding[],
): ClassifiedFault[] {
  const { good, mutants } = domain;
  const usualStates = lazy(() => stateTexts(good, good.start));
  const evidence = ({ exposure, ...finding }: Finding, mutant: Side): Pick<ClassifiedFault, "states" | "share"> => {
    if (finding.class === "detectable")
      return { states: mutant.start === good.start ? usualStates() : stateTexts(mutant, mutant.start), share: 100 };
    if (!exposure) return { states: [], share: finding.class === "redundant" ? 0 : null };
    return {
      states: stateTexts(mutant, exposure.cubes),
      share: exposure.share === undefined ? null : 100 * exposure.share,
    };
  };
  return findings.map((finding, place) => ({
    fault: faults[place],
    class: finding.class,
    test: finding.test ?? null,
    ...evidence(finding, mutants[place]),
    reason: finding.reason ?? (finding.class === "unknown" ? "undecided" : null),
    ...(single && { single: finding.single ?? null }),
    ...(prefix.length > 0 && { freeTest: finding.freeTest ?? null }),
  }));
}

/** `null` where the states are too many to list. */
export async function machineFacts(domain: FaultDomain, budget: Budget): Promise<MachineFacts | null> {
  const progress = { task: "studying the good circuit", done: 0 };
  const tables = fewStates(domain) ? await budget.run(Tabulator.of(domain.good, STEPS_FOR_FACTS), progress) : undefined;
  return (tables && (await budget.run(withinSteps(tables.bdd, STEPS_FOR_FACTS, factsOf(tables)), progress))) ?? null;
}
