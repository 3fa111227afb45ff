// Passes over the open faults, each of which gives every fault the same ration.
import { withinBudget } from "../../simulate/steps.js";
import { decide } from "../decide.js";
import type { Engine } from "../duel.js";
import { SatAttempts } from "../sat/attempt.js";
import { generateTests, REDUNDANT } from "../scan/generate.js";
import { rationed } from "../work.js";
import { type Docket, withProgressOf } from "./docket.js";
import type { Screens } from "./screens.js";

const CONFLICTS_UNDER_SCAN = 500;

/** A fault that is redundant even when every flip-flop can be set and read is redundant in every mode. */
export async function scanRound(docket: Docket): Promise<void> {
  const { good, faults } = docket.lineup;
  if (!faults) return;
  const places = docket.open.filter((place) =>
    faults[place].every(({ kind }) => kind !== "powerup" && kind !== "transition"),
  );
  if (places.length === 0) return;
  const options = { conflicts: CONFLICTS_UNDER_SCAN, compact: false };
  const { verdicts } = await generateTests(
    good.circuit.netlist,
    places.map((place) => faults[place]),
    withProgressOf(docket, docket.budget),
    options,
  );
  places.forEach((place, i) => {
    if (verdicts[i] === REDUNDANT)
      Object.assign(docket.findings[place], { class: "redundant", reason: "combinational", settled: true });
  });
}

/** An exact engine, and the faults that no larger ration would help because a single operation was too much for it. */
export class ExactRounds {
  private readonly hopeless: Set<number> = new Set();

  constructor(
    private readonly docket: Docket,
    private readonly engine: Engine,
  ) {}

  /** `onNewTest` hears of each fault that gets a test or a partial test. */
  async run(steps: number, onNewTest: (place: number) => Promise<void>): Promise<void> {
    const { docket, engine, hopeless } = this;
    const { lineup, goal, findings, budget } = docket;
    const { bdd } = engine;
    for (const place of docket.open) {
      const finding = findings[place];
      if (budget.spent) return;
      if (finding.settled || hopeless.has(place)) continue;
      const [mark, stepsBefore, testBefore] = [bdd.size, bdd.steps, finding.test];
      await withinBudget(
        rationed(bdd, steps, decide(engine, lineup.good, lineup.suspects[place], goal, finding)),
        budget,
        docket.progress(),
      );
      if (!finding.settled && bdd.steps - stepsBefore < steps) hopeless.add(place);
      bdd.release(mark);
      if (finding.test !== testBefore) await onNewTest(place);
    }
  }
}

/** The SAT stage, and the faults for which it has proposed a sequence that was no test: it would propose it again. */
export class SatRounds {
  private readonly hopeless: Set<number> = new Set();
  private attempts?: SatAttempts;

  constructor(
    private readonly docket: Docket,
    private readonly screens: Screens,
  ) {}

  get useful(): boolean {
    const { good, suspects } = this.docket.lineup;
    return !good.named && !suspects[0].named && this.docket.open.some((place) => this.isWorthTrying(place));
  }

  async run(effort: number): Promise<void> {
    const { docket, screens } = this;
    const { lineup, findings, goal } = docket;
    const budget = withProgressOf(docket, docket.budget);
    this.attempts ??= await SatAttempts.on(lineup.good, goal, budget);
    for (const place of docket.open) {
      if (budget.spent) return;
      if (!this.isWorthTrying(place)) continue;
      await budget.pause(docket.progress());
      const candidate = await this.attempts.attempt(lineup.suspects[place], findings[place], effort);
      if (!candidate) continue;
      await docket.tryTest(screens.ternary, candidate);
      if (!findings[place].settled) await docket.tryTest(screens.exact, candidate, [place]);
      this.hopeless.add(place);
    }
  }

  private isWorthTrying(place: number): boolean {
    return this.docket.findings[place].class === "unknown" && !this.hopeless.has(place);
  }
}
