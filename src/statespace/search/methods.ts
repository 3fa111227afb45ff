import type { Budget } from "../../support/budget.js";
import type { Finding } from "../decide.js";
import type { Crew } from "./crew.js";
import type { FaultList } from "./fault-list.js";
import type { Approach, Attempt, Sequence } from "./tasks.js";

/** A way to settle faults, which takes turns with others. Effort is counted, so the turns are the same everywhere. */
export interface Method {
  /** The effort that it has spent in vain of late. */
  debt: number;
  /** The effort that it would give a fault next, or nothing if it has none to try. */
  readonly stake: number | undefined;
  turn(): Promise<{ work: number; successes: number }>;
}

/** The method that owes least goes next, so each circuit spends its time on what works for it. */
export async function takeTurns(methods: readonly Method[], budget: Budget): Promise<void> {
  while (!budget.spent) {
    const costs = methods.map(({ debt, stake }) => debt + (stake ?? Infinity));
    if (Math.min(...costs) === Infinity) return;
    const method = methods[costs.indexOf(Math.min(...costs))];
    const { work, successes } = await method.turn();
    method.debt = (method.debt + work) / 2 ** successes;
  }
}

export interface Plan {
  readonly approach: Approach;
  /** Which open faults it can take further. */
  suits(finding: Finding): boolean;
  readonly firstEffort: number;
  readonly debt: number;
  /** How many times its work counts, for an approach that is seldom the one needed. */
  readonly weight: number;
}

const EFFORT_GROWTH = 6;
const MOST_ATTEMPTS = 10;
const [FEWEST_A_TURN, MOST_A_TURN] = [8, 256];

/** One approach, on each fault in turn, with an effort that grows once all have had it. */
export class Attempts implements Method {
  debt: number;
  /** By place, how many it has had. */
  private readonly made: Uint8Array;
  private faultsATurn: number = FEWEST_A_TURN;

  constructor(
    private readonly plan: Plan,
    private readonly list: FaultList,
    private readonly crew: Crew,
    private readonly onTest: (test: Sequence) => Promise<unknown>,
  ) {
    this.debt = plan.debt;
    this.made = new Uint8Array(list.findings.length);
  }

  get stake(): number | undefined {
    const [place] = this.due();
    return place === undefined ? undefined : this.plan.weight * this.effortFor(place);
  }

  async turn(most: number = this.faultsATurn): Promise<{ work: number; successes: number }> {
    const { plan, made } = this;
    const { findings } = this.list;
    const due = this.due();
    // Neighbours in the list are alike, so one test would detect several, and one failure say little.
    const stride = Math.max(1, Math.floor(due.length / most));
    const tasks = due
      .filter((_, i) => i % stride === 0)
      .slice(0, most)
      .map((place): Attempt => ({ ...plan.approach, place, finding: findings[place], effort: this.effortFor(place) }));
    let [work, successes] = [0, 0];
    await this.crew.inOrder(
      tasks,
      ({ place }) => !findings[place].settled,
      async (report, { place }) => {
        const { reason, class: name } = findings[place];
        const finding = Object.assign(findings[place], report.finding);
        made[place] = report.hopeless ? MOST_ATTEMPTS : made[place] + 1;
        work += plan.weight * report.work;
        if (finding.settled || finding.reason !== reason || finding.class !== name) successes++;
        for (const test of report.tests ?? []) await this.onTest(test);
      },
    );
    const size = 4 * successes >= tasks.length ? 2 * this.faultsATurn : this.faultsATurn / 2;
    this.faultsATurn = Math.min(MOST_A_TURN, Math.max(FEWEST_A_TURN, size));
    return { work, successes };
  }

  private effortFor(place: number): number {
    return this.plan.firstEffort * EFFORT_GROWTH ** this.made[place];
  }

  /** The faults that have had the fewest attempts. */
  private due(): number[] {
    const { list, made } = this;
    const suited = list.open.filter((place) => made[place] < MOST_ATTEMPTS && this.plan.suits(list.findings[place]));
    const fewest = suited.reduce((least, place) => Math.min(least, made[place]), MOST_ATTEMPTS);
    return suited.filter((place) => made[place] === fewest);
  }
}
