import type { Budget } from "../../support/budget.js";
import type { Finding } from "../decide.js";
import type { Scheduler } from "./scheduler.js";
import type { FaultList } from "./fault-list.js";
import type { Approach, Attempt, Report } from "./tasks.js";

/** A way to settle faults, which takes turns with others. Effort is counted, so the turns are the same everywhere. */
export interface Method {
  /** The effort that it has spent in vain of late, and would stake on one more fault. Infinite if it has none to try. */
  readonly debt: number;
  turn(): Promise<void>;
}

/** Each success halves a debt. */
export function debtAfter(debt: number, work: number, successes: number): number {
  return (debt + work) / 2 ** successes;
}

/** The method that owes least goes next, so each circuit spends its time on what works for it. */
export async function takeTurns(methods: readonly Method[], budget: Budget): Promise<void> {
  while (!budget.spent) {
    const debts = methods.map(({ debt }) => debt);
    if (Math.min(...debts) === Infinity) return;
    await methods[debts.indexOf(Math.min(...debts))].turn();
  }
}

export interface Plan {
  /** Asked anew for each turn. */
  approach(): Approach;
  /** Which open faults it can take further. */
  suits(finding: Finding): boolean;
  readonly firstEffort: number;
  readonly debt: number;
  /** How many times its work counts, for an approach that is seldom the one needed. */
  readonly weight: number;
}

const EFFORT_GROWTH = 6;
/** Past this no approach has anything new to try. */
const LEVELS = 10;
const [FEWEST_A_TURN, MOST_A_TURN] = [4, 256];

/**
 * One approach, on fault after fault. A fault that outlasts its effort moves up a level, and each level has a debt of its
 * own: so a few faults get a large effort early, and what those teach may spare the others.
 */
export class Attempts implements Method {
  /** By place. */
  private readonly levelOf: Uint8Array;
  private readonly levels: { effort: number; debt: number; faultsATurn: number }[];

  constructor(
    private readonly plan: Plan,
    private readonly list: FaultList,
    private readonly scheduler: Scheduler,
    private readonly onReport: (report: Report) => Promise<void>,
  ) {
    this.levelOf = new Uint8Array(list.findings.length);
    this.levels = Array.from({ length: LEVELS }, (_, level) => ({
      effort: plan.firstEffort * EFFORT_GROWTH ** level,
      debt: plan.debt,
      faultsATurn: FEWEST_A_TURN,
    }));
  }

  get debt(): number {
    // Where the first effort gets nowhere, more is unlikely to: other methods come first.
    const { level, debt } = this.next();
    return level === 0 ? debt : debt + Math.max(0, this.levels[0].debt - this.plan.debt);
  }

  /** `most` overrides the number of faults. */
  async turn(most?: number): Promise<void> {
    const { plan, levelOf } = this;
    const { findings } = this.list;
    const { level, places } = this.next();
    const account = this.levels[level];
    const [approach, count, { effort }] = [plan.approach(), most ?? account.faultsATurn, account];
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
        levelOf[place] = report.hopeless ? LEVELS : level + 1;
        work += plan.weight * report.work;
        if (finding.settled || finding.reason !== reason || finding.class !== name) successes++;
        else failures++;
        return this.onReport(report);
      },
    );
    account.debt = debtAfter(account.debt, work, successes);
    const wanted = successes > failures ? 2 * account.faultsATurn : account.faultsATurn / 2;
    account.faultsATurn = Math.min(MOST_A_TURN, Math.max(FEWEST_A_TURN, wanted));
  }

  private next(): { level: number; places: number[]; debt: number } {
    const { list, levelOf, plan } = this;
    const waiting = this.levels.map((): number[] => []);
    for (const place of list.open) if (plan.suits(list.findings[place])) waiting[levelOf[place]]?.push(place);
    const debts = this.levels.map(({ debt, effort }, i) =>
      waiting[i].length > 0 ? debt + plan.weight * effort : Infinity,
    );
    const level = debts.indexOf(Math.min(...debts));
    return { level, places: waiting[level], debt: debts[level] };
  }
}
