import type { Budget } from "../../support/budget.js";
import type { Finding } from "../decide.js";
import type { Scheduler } from "./scheduler.js";
import type { FaultList } from "./fault-list.js";
import type { Approach, Attempt, Report } from "./tasks.js";

/** A way to settle faults, which takes turns with others. Effort is counted, so the turns are the same everywhere. */
export interface Method {
  /** The effort that it has spent in vain of late, plus that of one more fault. Infinite if it has none to try. */
  readonly cost: number;
  turn(): Promise<void>;
}

/** The effort spent in vain. Each success halves it. */
export function wasteAfter(waste: number, work: number, successes: number): number {
  return (waste + work) / 2 ** successes;
}

/** The method that costs least goes next, so each circuit spends its time on what works for it. */
export async function takeTurns(methods: readonly Method[], budget: Budget): Promise<void> {
  while (!budget.spent) {
    const costs = methods.map(({ cost }) => cost);
    if (Math.min(...costs) === Infinity) return;
    await methods[costs.indexOf(Math.min(...costs))].turn();
  }
}

export interface Plan {
  /** Asked anew for each turn. */
  approach(): Approach;
  /** Which open faults it can take further. */
  suits(finding: Finding): boolean;
  readonly firstEffort: number;
  /** The wasted effort that it starts with, so that other methods go first. */
  readonly penalty: number;
  /** How many times its work counts, for an approach that is seldom the one needed. */
  readonly weight: number;
}

const EFFORT_GROWTH = 6;
/** Past this no approach has anything new to try. */
const LEVELS = 10;
const [FEWEST_A_TURN, MOST_A_TURN] = [4, 256];

/**
 * One approach, on fault after fault. A fault that outlasts its effort moves up a level, and each level counts its own
 * waste: so a few faults get a large effort early, and what those teach may spare the others.
 */
export class Attempts implements Method {
  /** By place. */
  private readonly levelOf: Uint8Array;
  private readonly levels: { effort: number; waste: number; faultsATurn: number }[];

  constructor(
    private readonly plan: Plan,
    private readonly list: FaultList,
    private readonly scheduler: Scheduler,
    private readonly onReport: (report: Report) => Promise<void>,
  ) {
    this.levelOf = new Uint8Array(list.findings.length);
    this.levels = Array.from({ length: LEVELS }, (_, level) => ({
      effort: plan.firstEffort * EFFORT_GROWTH ** level,
      waste: plan.penalty,
      faultsATurn: FEWEST_A_TURN,
    }));
  }

  get cost(): number {
    // Where the first effort gets nowhere, more is unlikely to: other methods come first.
    const { level, cost } = this.next();
    return level === 0 ? cost : cost + Math.max(0, this.levels[0].waste - this.plan.penalty);
  }

  /** `most` overrides the number of faults. */
  async turn(most?: number): Promise<void> {
    const { plan, levelOf } = this;
    const { findings } = this.list;
    const { level, places } = this.next();
    const record = this.levels[level];
    const [approach, count, { effort }] = [plan.approach(), most ?? record.faultsATurn, record];
    // Neighbours in the list are alike, so one test would detect several, and one failure say little.
    const stride = Math.max(1, Math.floor(places.length / count));
    const tasks = places
      .filter((_, i) => i % stride === 0)
      .slice(0, count)
      .map((place): Attempt => ({ ...approach, place, finding: findings[place], effort }));
    let [work, successes, failures] = [0, 0, 0];
    await this.scheduler.inOrder(
      tasks,
      ({ place }) => !findings[place].settled,
      (report, { place }) => {
        const { reason, class: name } = findings[place];
        const finding = Object.assign(findings[place], report.finding);
        levelOf[place] = report.exhausted ? LEVELS : level + 1;
        work += plan.weight * report.work;
        if (finding.settled || finding.reason !== reason || finding.class !== name) successes++;
        else failures++;
        return this.onReport(report);
      },
    );
    record.waste = wasteAfter(record.waste, work, successes);
    const wanted = successes > failures ? 2 * record.faultsATurn : record.faultsATurn / 2;
    record.faultsATurn = Math.min(MOST_A_TURN, Math.max(FEWEST_A_TURN, wanted));
  }

  private next(): { level: number; places: number[]; cost: number } {
    const { list, levelOf, plan } = this;
    const waiting = this.levels.map((): number[] => []);
    for (const place of list.open) if (plan.suits(list.findings[place])) waiting[levelOf[place]]?.push(place);
    const costs = this.levels.map(({ waste, effort }, i) =>
      waiting[i].length > 0 ? waste + plan.weight * effort : Infinity,
    );
    const level = costs.indexOf(Math.min(...costs));
    return { level, places: waiting[level], cost: costs[level] };
  }
}
