import { decide } from "../decide.js";
import type { Engine } from "../duel.js";
import { perform, rationed } from "../work.js";
import type { Docket, Screen } from "./docket.js";

/**
 * Gives each open fault `steps` steps of the engine. A new test is tried at once on the other faults.
 * Faults that no larger ration could help, because one operation was too much, are added to `hopeless`.
 */
export async function exactRound(
  docket: Docket,
  engine: Engine,
  steps: number,
  hopeless: Set<number>,
  screen?: Screen,
): Promise<void> {
  const { lineup, goal, findings, budget } = docket;
  const { bdd } = engine;
  for (const place of docket.open) {
    const finding = findings[place];
    if (finding.settled || hopeless.has(place)) continue;
    const [mark, stepsBefore, testBefore] = [bdd.size, bdd.steps, finding.test];
    await perform(
      rationed(bdd, steps, decide(engine, lineup.good, lineup.suspects[place], goal, finding)),
      budget,
      docket.progress("deciding"),
    );
    if (budget.spent) return;
    if (!finding.settled && bdd.steps - stepsBefore < steps) hopeless.add(place);
    bdd.release(mark);
    if (screen && finding.class === "detectable" && finding.test && finding.test !== testBefore)
      await docket.tryTest(screen, finding.test);
  }
}
