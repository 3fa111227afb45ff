import { stateText } from "../circuit/circuit.js";
import { withinBudget } from "../simulate/steps.js";
import type { Budget } from "../support/budget.js";
import { lazy } from "../support/memo.js";
import type { Brief } from "./campaign/campaign.js";
import type { ClassifiedFault } from "./classification.js";
import type { Finding } from "./decide.js";
import { factsOf, type MachineFacts } from "./explicit/facts.js";
import { Tabulator } from "./explicit/machine.js";
import type { FaultEntry } from "./fault-lists.js";
import { fewStates } from "./grade/choose.js";
import { type Lineup, type Side, stateCount } from "./model/lineup.js";
import { MOST_STATES_SHOWN, pointsOfCube } from "./model/listed-states.js";
import { rationed } from "./work.js";

const STEPS_FOR_FACTS = 2_000_000;

/** State by state, under their names, if they are few; else as cubes. */
function stateTexts(side: Side, cubes: readonly string[]): readonly string[] {
  const listable = side.named || stateCount({ ...side, start: cubes }) <= MOST_STATES_SHOWN;
  return listable
    ? cubes
        .flatMap(pointsOfCube)
        .sort()
        .map((bits) => stateText(side.circuit, bits))
    : cubes;
}

export function rowsOf(
  { lineup, prefix, single }: Brief,
  faults: readonly FaultEntry[],
  findings: readonly Finding[],
): ClassifiedFault[] {
  const { good, suspects } = lineup;
  const usualStates = lazy(() => stateTexts(good, good.start));
  const evidence = ({ exposure, ...finding }: Finding, suspect: Side): Pick<ClassifiedFault, "states" | "share"> => {
    if (finding.class === "detectable")
      return { states: suspect.start === good.start ? usualStates() : stateTexts(suspect, suspect.start), share: 100 };
    if (!exposure) return { states: [], share: finding.class === "redundant" ? 0 : null };
    return {
      states: stateTexts(suspect, exposure.cubes),
      share: exposure.share === undefined ? null : 100 * exposure.share,
    };
  };
  return findings.map((finding, place) => ({
    fault: faults[place],
    class: finding.class,
    test: finding.test ?? null,
    ...evidence(finding, suspects[place]),
    reason: finding.reason ?? (finding.class === "unknown" ? "undecided" : null),
    ...(single && { single: finding.single ?? null }),
    ...(prefix.length > 0 && { freeTest: finding.freeTest ?? null }),
  }));
}

/** `null` where the states are too many to list. */
export async function machineFacts(lineup: Lineup, budget: Budget): Promise<MachineFacts | null> {
  const progress = { task: "studying the good circuit", done: 0 };
  const tables = fewStates(lineup)
    ? await withinBudget(Tabulator.of(lineup.good, STEPS_FOR_FACTS), budget, progress)
    : undefined;
  return (
    (tables && (await withinBudget(rationed(tables.bdd, STEPS_FOR_FACTS, factsOf(tables)), budget, progress))) ?? null
  );
}
