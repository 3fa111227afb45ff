// Passes over the open faults, each of which gives every fault the same ration.
import { decide } from "../decide.js";
import type { Engine } from "../product-machine.js";
import { rationed } from "../ration.js";
import { SatAttempts } from "../sat/attempt.js";
import { type FaultList } from "./fault-list.js";
import type { Screens } from "./screens.js";

/** An exact engine, and the faults that no larger ration would help because a single operation was too much for it. */
export class ExactRounds {
  private readonly hopeless: Set<number> = new Set();

  constructor(
    private readonly list: FaultList,
    private readonly engine: Engine,
  ) {}

  /** `onNewTest` hears of each fault that gets a test or a partial test. */
  async run(steps: number, onNewTest: (place: number) => Promise<void>): Promise<void> {
    const { list, engine, hopeless } = this;
    const { domain, goal, findings, budget } = list;
    const { bdd } = engine;
    for (const place of list.open) {
      const finding = findings[place];
      if (budget.spent) return;
      if (finding.settled || hopeless.has(place)) continue;
      const [mark, stepsBefore, testBefore] = [bdd.size, bdd.steps, finding.test];
      await budget.run(
        rationed(bdd, steps, decide(engine, domain.good, domain.mutants[place], goal, finding)),
        list.progress(),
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
    private readonly list: FaultList,
    private readonly screens: Screens,
  ) {}

  get useful(): boolean {
    const { good, mutants } = this.list.domain;
    return !good.named && !mutants[0].named && this.list.open.some((place) => this.isWorthTrying(place));
  }

  async run(effort: number): Promise<void> {
    const { list, screens } = this;
    const { domain, findings, goal } = list;
    const budget = list.budget.reportingAs(() => list.progress());
    this.attempts ??= await SatAttempts.on(domain.good, goal, budget);
    for (const place of list.open) {
      if (budget.spent) return;
      if (!this.isWorthTrying(place)) continue;
      const candidate = await this.attempts.attempt(domain.mutants[place], findings[place], effort);
      if (!candidate) continue;
      await list.tryTest(screens.ternary, candidate);
      if (!findings[place].settled) await list.tryTest(screens.exact, candidate, [place]);
      this.hopeless.add(place);
    }
  }

  private isWorthTrying(place: number): boolean {
    return this.list.findings[place].class === "unknown" && !this.hopeless.has(place);
  }
}
