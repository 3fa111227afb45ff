import type { Budget } from "../../support/budget.js";
import { InputError } from "../../support/errors.js";
import { grouped } from "../../support/words.js";
import type { Finding } from "../decide.js";
import { fewStates } from "../grade/choose.js";
import { type FaultDomain, startsAnywhere } from "../model/fault-domain.js";
import { MOST_LISTED_FLIPFLOPS, mostFlipflops } from "../model/listed-states.js";
import type { Engine } from "../product-machine.js";
import type { Lemma } from "../sat/lemmas.js";
import { openingOf } from "../sat/opening.js";
import { Scheduler } from "./scheduler.js";
import { FaultList, type SimulateFaults } from "./fault-list.js";
import { GuidedTests, shortenTests } from "./guided-tests.js";
import { Attempts, type Method, type Plan, takeTurns } from "./methods.js";
import { RandomTests } from "./random-tests.js";
import { FaultSimulations } from "./fault-simulations.js";
import type { EngineName } from "./tasks.js";
import { TaskHandler } from "./task-handler.js";

export type { EngineName };

export interface SearchProblem {
  readonly domain: FaultDomain;
  /** The power-up sequence. */
  readonly prefix: readonly string[];
  readonly single: boolean;
  readonly engine?: EngineName;
}

/** What the caller adds to a search. */
export interface Stages {
  /** May settle faults by other means, once short random tests have taken the easy ones. */
  prune?(list: FaultList): Promise<void>;
  /** Comes after the verdicts, with the best kind of fault simulation that is affordable. */
  compact?(list: FaultList, simulate: SimulateFaults): Promise<void>;
}

/** The rest is kept for compacting the tests. */
const SHARE_OF_BUDGET_FOR_VERDICTS = 0.9;
/** The longest random sequences at each stage. The explicit engine soon beats them, and its tests are shorter. */
const LONGEST = { explicit: 8, beforeScan: 64, ternary: 1024, exact: 256 };
/** The explicit engine sees combinational redundancy itself, and for this many faults sooner than SAT gets started. */
const MOST_FAULTS_WITHOUT_SCAN = 1000;
const FIRST_EFFORT = { explicit: 50, symbolic: 250, separation: 120, partial: 40 };
/** Where there is an engine, the other methods wait until it has spent this much in vain. */
const HEAD_START = 1600;
/** Each lemma slows every later proof a little. */
const MOST_LEMMAS = 2000;
/** An engine finds most partial tests sooner than SAT, and proves more. */
const WEIGHT_OF_SAT_BESIDE_AN_ENGINE = 4;

/** A teacher's example: few enough faults that each can have its own shortest test. */
function isTiny(domain: FaultDomain): boolean {
  return domain.mutants.length <= 128 && mostFlipflops(domain) <= (domain.mutants.length === 1 ? 8 : 4);
}

function checkEngine({ domain, engine }: SearchProblem): void {
  const width = mostFlipflops(domain);
  if (engine !== "explicit" || width <= MOST_LISTED_FLIPFLOPS) return;
  const message = `the explicit engine lists the states of up to ${MOST_LISTED_FLIPFLOPS} flip-flops, and there are ${grouped(width)}`;
  throw new InputError(message, { subject: "engine", hint: "leave it out, and the engine is chosen to suit" });
}

const enginePlan = (kind: EngineName): Plan => ({
  approach: () => ({ kind }),
  suits: () => true,
  firstEffort: FIRST_EFFORT[kind],
  penalty: 0,
  weight: 1,
});

/** Finds a test, a partial test or a proof for each mutant. Cheap methods meet every one before dear ones meet any. */
export class TestSearch {
  readonly list: FaultList;
  private readonly explicit: boolean;
  private readonly engineGiven: boolean;
  private readonly handler: TaskHandler;
  private readonly simulations: FaultSimulations;
  private scheduler: Scheduler;
  /** The best kind of fault simulation that is affordable. */
  private simulate: SimulateFaults;
  private guided?: GuidedTests;
  /** By their text. */
  private readonly lemmas: Map<string, Lemma> = new Map();

  constructor(
    problem: SearchProblem,
    private readonly whole: Budget,
  ) {
    checkEngine(problem);
    const { domain, prefix, single, engine } = problem;
    const goal = { prefix, single, shortest: isTiny(domain) };
    this.list = new FaultList(domain, goal, whole.within(whole.secondsLeft * SHARE_OF_BUDGET_FOR_VERDICTS));
    this.engineGiven = engine !== undefined;
    this.explicit = engine ? engine === "explicit" : fewStates(domain);
    this.handler = new TaskHandler(domain, { recipe: domain.recipe, goal, explicit: this.explicit });
    this.scheduler = this.schedulerFor(this.list.budget);
    const graded: SimulateFaults = (sequence, places) => this.scheduler.grade(sequence, places);
    this.simulations = new FaultSimulations(this.list, graded, this.handler.simulator());
    this.simulate = this.explicit ? this.simulations.exact : this.simulations.ternary;
  }

  async run({ prune, compact }: Stages = {}): Promise<void> {
    const { list, simulations } = this;
    try {
      if (!list.goal.shortest) await this.settleEasyFaults(prune);
      if (list.open.length > 0) await this.settleHardFaults();
      this.scheduler.close();
      this.scheduler = this.schedulerFor(this.whole);
      // From here on no engine can take a fault in place of simulation.
      simulations.leastSampleHits = 1;
      await compact?.(list, this.simulate);
      await this.findAllStates();
    } finally {
      this.scheduler.close();
    }
  }

  private schedulerFor(budget: Budget): Scheduler {
    return new Scheduler(this.handler, budget, () => this.list.progress());
  }

  private async settleEasyFaults(prune: Stages["prune"]): Promise<void> {
    const { list, explicit } = this;
    const randomTests = new RandomTests(list, this.simulate);
    await randomTests.run(explicit ? LONGEST.explicit : LONGEST.beforeScan);
    if (!explicit || list.open.length > MOST_FAULTS_WITHOUT_SCAN) await prune?.(list);
    if (explicit) return;
    await randomTests.run(LONGEST.ternary);
    if (!list.domain.faults || list.findings.every((finding) => !finding.test)) return;
    this.guided = new GuidedTests(list, this.scheduler, this.simulate);
    for (const test of await shortenTests(list, this.scheduler, this.simulate)) this.guided.learn(test);
  }

  private async settleHardFaults(): Promise<void> {
    const { list, explicit, simulations, guided } = this;
    const { domain, goal } = list;
    const listing = explicit ? await this.engine("explicit") : undefined;
    const engine = listing ?? (await this.engine("symbolic"));
    const anywhere = startsAnywhere(domain.good);
    if (engine && (explicit || (anywhere && simulations.neverKnown > 0))) {
      // Three values may be unable to initialize this circuit, but it is small enough to be followed exactly.
      this.simulate = simulations.exact;
      const opening = anywhere ? engine.homing : [];
      if (!goal.shortest && engine.homes) await new RandomTests(list, this.simulate, opening).run(LONGEST.exact);
    }
    const methods: Method[] = [];
    if (listing) {
      const attempts = this.attempts(enginePlan("explicit"));
      await attempts.turn(Infinity);
      if (list.open.length === 0) return;
      // Few states can still split the inputs into too many classes, which diagrams do not mind.
      if (!this.engineGiven && (await this.engine("symbolic"))) methods.push(this.attempts(enginePlan("symbolic")));
      methods.push(attempts);
    } else if (engine) methods.push(this.attempts(enginePlan("symbolic")));
    if (guided) methods.push(Object.assign(guided, { waste: engine ? HEAD_START : 0 }));
    for (const plan of await this.satPlans(engine)) methods.push(this.attempts(plan));
    await takeTurns(methods, list.budget);
  }

  private async satPlans(engine: Engine | undefined): Promise<Plan[]> {
    const { domain, goal, budget } = this.list;
    const { good, mutants } = domain;
    if (good.named || mutants[0].named) return [];
    const anywhere = startsAnywhere(good) && mutants.every(startsAnywhere);
    const opening = anywhere ? await budget.run(openingOf(good, goal.prefix, engine), this.list.progress()) : [];
    if (!opening) return [];
    // Where three values cannot initialize a circuit, its sets of pairs are large, and SAT goes first.
    const penalty = engine && (this.explicit || this.simulations.neverKnown === 0) ? HEAD_START : 0;
    const unknownAnd = (reason: Finding["reason"]) => (finding: Finding) =>
      finding.class === "unknown" && finding.reason === reason;
    return [
      {
        approach: () => ({ kind: "separation", opening, lemmas: [...this.lemmas.values()] }),
        suits: unknownAnd(undefined),
        firstEffort: FIRST_EFFORT.separation,
        penalty,
        weight: 1,
      },
      {
        approach: () => ({ kind: "partial test" }),
        suits: unknownAnd("undetectable"),
        firstEffort: FIRST_EFFORT.partial,
        penalty,
        weight: engine ? WEIGHT_OF_SAT_BESIDE_AN_ENGINE : 1,
      },
    ];
  }

  private engine(name: EngineName): Promise<Engine | undefined> {
    return this.list.budget.run(this.handler.engine(name), this.list.progress());
  }

  private attempts(plan: Plan): Attempts {
    const { list } = this;
    return new Attempts(plan, list, this.scheduler, async ({ tests = [], lemmas = [] }) => {
      if (this.lemmas.size < MOST_LEMMAS) for (const lemma of lemmas) this.lemmas.set(String(lemma), lemma);
      for (const test of tests) {
        this.guided?.learn(test);
        if (!list.goal.shortest) await list.tryTest(this.simulate, test);
      }
    });
  }

  /** Some partial tests come with one state each. The search for the others can wait until last. */
  private async findAllStates(): Promise<void> {
    const { findings } = this.list;
    const tasks = findings.flatMap((finding, place) =>
      finding.class === "partial" && finding.exposure?.share === undefined
        ? { kind: "find states" as const, place, finding }
        : [],
    );
    for (const [i, report] of (await this.scheduler.all(tasks)).entries())
      tasks[i].finding.exposure = report?.finding?.exposure ?? tasks[i].finding.exposure;
  }
}
