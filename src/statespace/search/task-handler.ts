import { FaultSimulator } from "../../simulate/fault-simulator.js";
import type { ItemHandler, Job } from "../../simulate/threads/job.js";
import { Effort } from "../../solve/race.js";
import type { Budget } from "../../support/budget.js";
import { lazy } from "../../support/memo.js";
import type { Steps } from "../../support/steps.js";
import { decide, type Finding, partialFinding } from "../decide.js";
import { explicitEngine } from "../explicit/product-machine.js";
import { ExplicitGrader } from "../grade/explicit-grader.js";
import { gradeApproximately, NODE_LIMITS } from "../grade/approximate.js";
import type { ExactObservation, Grader } from "../grade/grader.js";
import { SymbolicGrader } from "../grade/symbolic-grader.js";
import { tryVariation } from "../guided/guided-search.js";
import { PairLanes } from "../model/pair-lanes.js";
import { shortened } from "../guided/shorten.js";
import type { DomainRecipe, FaultDomain } from "../model/fault-domain.js";
import { mostFlipflops } from "../model/listed-states.js";
import { faultDomainsOf } from "../model/mutants.js";
import type { Engine, Sequence } from "../product-machine.js";
import { BDD_STEPS_A_STEP, withinSteps } from "../step-limit.js";
import type { Lemma } from "../sat/lemmas.js";
import { EFFORT_FOR_ALL_PROPOSALS, partialTestBySat } from "../sat/partial-test.js";
import { Separator } from "../sat/separation.js";
import { symbolicEngine } from "../symbolic/engine.js";
import type { Hit } from "./fault-list.js";
import type { SearchSetup, Attempt, EngineName, Report, Task } from "./tasks.js";

const STEPS_TO_PREPARE = 8_000_000;
/** A fault that takes more to simulate is better left to an engine. */
const STEPS_TO_GRADE_A_FAULT = 400_000;
const EFFORT_FOR_AMPLE_NODES = 500;
/** The caller reports the progress of the whole in its place. */
const PROGRESS = { task: "classifying faults", done: 0 };

/** One thread's engines and simulators, each made when a task first needs it. */
export class TaskHandler {
  /** Only for faults of a netlist. */
  readonly simulator: () => FaultSimulator | undefined;
  private readonly symbolicGrader: () => SymbolicGrader;
  private readonly grader: () => Grader;
  /** With the size of its diagrams before any fault. */
  private readonly engines: Map<EngineName, { engine?: Engine; mark: number }> = new Map();
  private separator?: Separator;

  constructor(
    readonly domain: FaultDomain,
    readonly setup: SearchSetup,
  ) {
    this.simulator = lazy(() => domain.faults && new FaultSimulator(domain.good.circuit, domain.faults));
    this.symbolicGrader = lazy(() => new SymbolicGrader(domain));
    this.grader = setup.explicit ? lazy(() => new ExplicitGrader(domain)) : this.symbolicGrader;
  }

  /** What the budget cuts off keeps what it had found. */
  readonly perform: ItemHandler<Task, Report> = async (task: Task, budget: Budget) => {
    const { domain, setup } = this;
    if (task.kind === "guided")
      return tryVariation(domain, this.simulator() as FaultSimulator, setup.goal.prefix, task, budget);
    if (task.kind === "grade")
      return (await budget.run(this.grade(task.sequence, task.places), PROGRESS)) ?? { work: 0 };
    const finding = { ...task.finding };
    const steps =
      "effort" in task
        ? this.attempt(task, finding)
        : task.kind === "shorten"
          ? this.shorten(task.place, finding)
          : this.findStates(task.place, finding);
    return { work: 0, ...(await budget.run(steps, PROGRESS)), finding };
  };

  /** Nothing if the good circuit is too much for it. */
  *engine(name: EngineName): Steps<Engine | undefined> {
    const { domain, engines } = this;
    if (!engines.has(name)) {
      const engine = yield* name === "explicit"
        ? explicitEngine(domain.good, STEPS_TO_PREPARE)
        : symbolicEngine(domain.good, mostFlipflops(domain), STEPS_TO_PREPARE);
      engines.set(name, { engine, mark: engine?.bdd.size ?? 0 });
    }
    const { engine, mark = 0 } = engines.get(name) ?? {};
    engine?.bdd.rewind(mark);
    return engine;
  }

  private *attempt(task: Attempt, finding: Finding): Steps<Report> {
    const report = yield* task.kind === "separation"
      ? this.separate(task, finding)
      : task.kind === "partial test"
        ? this.findPartialTest(task, finding)
        : this.decide(task, task.kind, finding);
    // Where an engine copes, so will the search for the states, and here it runs beside other tasks.
    if (finding.class === "partial" && task.kind !== "partial test") yield* this.findStates(task.place, finding);
    const isNew = finding.class === "detectable" && finding.test !== task.finding.test;
    return { ...report, tests: isNew ? [finding.test as Sequence] : [] };
  }

  private *decide({ place, effort }: Attempt, name: EngineName, finding: Finding): Steps<Report> {
    const { good, mutants } = this.domain;
    const engine = (yield* this.engine(name)) as Engine;
    const before = engine.bdd.steps;
    const steps = decide(engine, good, mutants[place], this.setup.goal, finding);
    yield* withinSteps(engine.bdd, effort * BDD_STEPS_A_STEP, steps);
    const work = (engine.bdd.steps - before) / BDD_STEPS_A_STEP;
    // It ends early only where a single operation is too much.
    return { work, exhausted: work < effort };
  }

  private *separate(task: Attempt & { kind: "separation" }, finding: Finding): Steps<Report> {
    const { place, effort: most, opening, lemmas } = task;
    const [{ prefix, single }, effort] = [this.setup.goal, new Effort(most)];
    this.separator ??= new Separator(this.domain, prefix, opening, () => this.symbolicGrader().variables);
    const learnt: Lemma[] = [];
    const ample = most >= EFFORT_FOR_AMPLE_NODES;
    const found = yield* this.separator.separate(place, {
      effort,
      nodeLimits: NODE_LIMITS[Number(ample)],
      lemmas,
      learnt,
    });
    if (found === "undetectable") finding.reason = found;
    else if (found) {
      const { test, ternary } = found;
      Object.assign(finding, { class: "detectable", test, settled: ternary || !single });
      if (single && ternary) finding.single = true;
    }
    return { work: effort.spent, exhausted: ample && effort.spent < most, lemmas: learnt };
  }

  private *findPartialTest({ place, effort: most }: Attempt, finding: Finding): Steps<Report> {
    const [{ good, mutants }, effort] = [this.domain, new Effort()];
    const found = yield* effort.on(partialTestBySat(good, mutants[place], this.setup.goal.prefix, most));
    if (typeof found === "string") Object.assign(finding, { class: "redundant", reason: found, settled: true });
    else if (found) Object.assign(finding, partialFinding(found));
    return { work: 1 + effort.spent, exhausted: most >= EFFORT_FOR_ALL_PROPOSALS && effort.spent < most };
  }

  private *shorten(place: number, { test = [] }: Finding): Steps<Report> {
    const [{ good, mutants }, effort] = [this.domain, new Effort()];
    const lanes = new PairLanes(good, mutants[place]);
    const shorter = yield* effort.on(shortened(lanes, test, this.setup.goal.prefix.length));
    return { tests: [shorter ?? test], work: 1 + effort.spent };
  }

  /** Finds the faulty initial states for which a partial test works. */
  private *findStates(place: number, finding: Finding): Steps<Report> {
    finding.exposure = (yield* this.symbolicGrader().exposure(finding.test ?? [], place)) ?? finding.exposure;
    return { work: 0 };
  }

  private *grade(sequence: Sequence, places: readonly number[]): Steps<Report> {
    const { explicit, goal } = this.setup;
    const [observe, hits]: [ExactObservation, Hit[]] = [goal.single ? "single" : "multiple", []];
    const detected = (place: number, cycle: number): unknown => hits.push([place, cycle]);
    if (explicit) {
      yield* this.grader().grade(sequence, places, observe, {
        exposed: (place, cycle, share) => share === 1 && detected(place, cycle),
      });
      return { hits, work: 0 };
    }
    const options = { observe, nodeLimits: NODE_LIMITS[0], mostSteps: STEPS_TO_GRADE_A_FAULT };
    const missed = yield* gradeApproximately(this.domain, this.grader(), sequence, places, options, detected);
    return { hits, missed, work: 0 };
  }
}

export const classifyingJob: Job<SearchSetup, Task, Report> = {
  name: "classifying",
  prepare(setup) {
    const { circuit, faults, start } = setup.recipe as DomainRecipe;
    return new TaskHandler(faultDomainsOf(circuit, faults, start)[0].domain, setup).perform;
  },
};
