import { Random } from "../../support/random.js";
import type { Sequence } from "../product-machine.js";
import type { Scheduler } from "./scheduler.js";
import type { FaultList, SimulateFaults } from "./fault-list.js";
import { wasteAfter, type Method } from "./methods.js";

const TRIALS_A_TURN = 16;
const LENGTHS = [1024, 4096];
const MODELS_A_TRIAL = 6;
const MOST_FAULTS_A_TRIAL = 1024;
const MOST_BARREN_TURNS = 500;
/** A shorter test is not worth compacting. */
const LONG_TEST = 32;
const EFFORT_TO_COMPACT = 1500;

/** A search for long tests that is guided by fault simulation: what has detected a hard fault is compacted and varied. */
export class GuidedTests implements Method {
  /** The effort that it has spent in vain of late. */
  waste: number = 0;
  /** Compacted tests without the power-up sequence, the latest last. */
  private readonly models: Sequence[] = [];
  private readonly random: Random = new Random();
  private barrenTurns: number = 0;

  constructor(
    private readonly list: FaultList,
    private readonly scheduler: Scheduler,
    private readonly simulate: SimulateFaults,
  ) {}

  get cost(): number {
    return this.barrenTurns < MOST_BARREN_TURNS && this.list.undecided.length > 0 ? this.waste : Infinity;
  }

  /** Takes a test of a hard fault as a model. */
  learn(test: Sequence): void {
    const { length } = this.list.goal.prefix;
    if (test.length > length) this.models.push(test.slice(length));
  }

  async turn(): Promise<void> {
    const { list, random, models } = this;
    const { undecided } = list;
    const parts = Math.ceil(undecided.length / MOST_FAULTS_A_TRIAL);
    // The latest are those of the hardest faults.
    const model = (): Sequence => models[models.length - 1 - random.below(1 + random.below(models.length))];
    const trials = Array.from({ length: TRIALS_A_TURN }, () => {
      const part = random.below(Math.max(1, parts));
      return {
        kind: "guided" as const,
        seed: random.word(),
        length: random.pick(LENGTHS),
        models: Array.from({ length: Math.min(models.length, MODELS_A_TRIAL) }, model),
        places: undecided.filter((_, i) => i % parts === part),
      };
    });
    let [work, successes] = [0, 0];
    for (const report of await this.scheduler.all(trials)) {
      work += report?.work ?? 0;
      for (const test of report?.tests ?? []) {
        if ((await list.tryTest(this.simulate, test)) === 0) continue;
        this.learn(test);
        successes++;
      }
    }
    this.barrenTurns = successes > 0 ? 0 : this.barrenTurns + 1;
    this.waste = wasteAfter(this.waste, work, successes);
  }
}

/** Compacts the longest tests, as far as a fixed effort goes. Each new test also serves the faults that had longer ones. */
export async function shortenTests(
  list: FaultList,
  scheduler: Scheduler,
  simulate: SimulateFaults,
): Promise<Sequence[]> {
  const { findings, goal } = list;
  const lengthOf = (place: number): number => findings[place].test?.length ?? 0;
  const long = [...findings.keys()]
    .filter((place) => findings[place].class === "detectable")
    .filter((place) => lengthOf(place) > goal.prefix.length + LONG_TEST)
    .sort((a, b) => lengthOf(b) - lengthOf(a));
  const tests: Sequence[] = [];
  let work = 0;
  await scheduler.inOrder(
    long.map((place) => ({ kind: "shorten" as const, place, finding: { ...findings[place] } })),
    ({ place, finding }) => work < EFFORT_TO_COMPACT && findings[place].test === finding.test,
    async (report, { place }) => {
      work += report.work;
      const [test] = report.tests ?? [];
      if (!test || test.length === lengthOf(place)) return;
      const longer = long.filter((other) => lengthOf(other) > test.length);
      await list.tryTest(simulate, test, longer);
      tests.push(test);
    },
  );
  return tests.reverse();
}
