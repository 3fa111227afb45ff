import type { Budget } from "../../support/budget.js";
import { InputError } from "../../support/errors.js";
import { lazy } from "../../support/memo.js";
import { grouped } from "../../support/words.js";
import { explicitEngine } from "../explicit/product-machine.js";
import { fewStates } from "../grade/choose.js";
import { ExplicitGrader } from "../grade/explicit-grader.js";
import { SymbolicGrader } from "../grade/symbolic-grader.js";
import { type FaultDomain, startsAnywhere } from "../model/fault-domain.js";
import { MOST_LISTED_FLIPFLOPS, mostFlipflops } from "../model/listed-states.js";
import type { Engine } from "../product-machine.js";
import { symbolicEngine } from "../symbolic/engine.js";
import { FaultList, type Screen } from "./fault-list.js";
import { RandomTests } from "./random-tests.js";
import { ExactRounds, SatRounds } from "./rounds.js";
import { Screens } from "./screens.js";

export type EngineName = "explicit" | "symbolic";

export interface SearchProblem {
  readonly domain: FaultDomain;
  /** The power-up sequence. */
  readonly prefix: readonly string[];
  readonly single: boolean;
  readonly engine?: EngineName;
}

/** The rest is kept for compacting the tests. */
const SHARE_OF_BUDGET_FOR_VERDICTS = 0.9;
/** The longest random sequences at each stage. The explicit engine soon beats them, and its tests are shorter. */
const LONGEST = { explicit: 8, beforeScan: 64, ternary: 1024, exact: 256 };
/** The explicit engine sees combinational redundancy itself, and for this many faults sooner than SAT gets started. */
const MOST_FAULTS_WITHOUT_SCAN = 1000;
const STEPS_TO_PREPARE = 8_000_000;
const FIRST_RATION = { steps: 1_000_000, explicitSteps: 200_000, effort: 40 };
const RATION_GROWTH = 6;
/** Past this no method has anything new to try. */
const MOST_ROUNDS = 10;

async function engineFor(list: FaultList, explicit: boolean): Promise<Engine | undefined> {
  const [{ domain, budget }, progress] = [list, list.progress()];
  const listed = explicit ? await budget.run(explicitEngine(domain.good, STEPS_TO_PREPARE), progress) : undefined;
  return listed ?? budget.run(symbolicEngine(domain.good, mostFlipflops(domain), STEPS_TO_PREPARE), progress);
}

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

/** Finds a test, a partial test or a proof for each mutant. Cheap methods meet every one before dear ones meet any. */
export class TestSearch {
  readonly list: FaultList;
  private readonly explicit: boolean;
  private readonly engineGiven: boolean;
  private readonly symbolicGrader: () => SymbolicGrader;
  private readonly screens: Screens;
  /** The best kind of fault simulation that is affordable. */
  screen: Screen;

  constructor(
    problem: SearchProblem,
    private readonly whole: Budget,
  ) {
    checkEngine(problem);
    const { domain, prefix, single, engine } = problem;
    const budget = whole.within(whole.secondsLeft * SHARE_OF_BUDGET_FOR_VERDICTS);
    this.list = new FaultList(domain, { prefix, single, shortest: isTiny(domain) }, budget);
    this.engineGiven = engine !== undefined;
    this.explicit = engine ? engine === "explicit" : fewStates(domain);
    this.symbolicGrader = lazy(() => new SymbolicGrader(domain));
    this.screens = new Screens(this.list, this.explicit ? new ExplicitGrader(domain) : this.symbolicGrader());
    this.screen = this.explicit ? this.screens.exact : this.screens.ternary;
  }

  /** `prune` may settle faults by other means, once short random tests have taken the easy ones. */
  async run(prune?: (list: FaultList) => Promise<void>): Promise<void> {
    const { list, explicit, screens } = this;
    const { domain, goal } = list;
    if (!goal.shortest) await this.settleEasyFaults(prune);
    const engine = list.open.length > 0 ? await engineFor(list, explicit) : undefined;
    if (engine && (explicit || (startsAnywhere(domain.good) && screens.neverKnown > 0))) {
      // Three values may be unable to initialize this circuit, but it is small enough to be followed exactly.
      this.screen = screens.exact;
      const opening = startsAnywhere(domain.good) ? engine.homing : [];
      if (!goal.shortest && engine.homes) await new RandomTests(list, this.screen, opening).run(LONGEST.exact);
    }
    await this.settleHardFaults(engine);
    // From here on no engine can take a fault in place of simulation.
    screens.leastSampleHits = 1;
  }

  /** Some partial tests come with one state each. The search for the others can wait until last. */
  async findAllStates(): Promise<void> {
    for (const [place, { exposure }] of this.list.findings.entries())
      if (exposure && exposure.share === undefined) await this.findStates(place);
  }

  private async settleEasyFaults(prune?: (list: FaultList) => Promise<void>): Promise<void> {
    const randomTests = new RandomTests(this.list, this.screen);
    await randomTests.run(this.explicit ? LONGEST.explicit : LONGEST.beforeScan);
    if (!this.explicit || this.list.open.length > MOST_FAULTS_WITHOUT_SCAN) await prune?.(this.list);
    if (!this.explicit) await randomTests.run(LONGEST.ternary);
  }

  private async settleHardFaults(engine: Engine | undefined): Promise<void> {
    const { list } = this;
    const [exact, sat] = [engine ? [new ExactRounds(list, engine)] : [], new SatRounds(list, this.screens)];
    for (let round = 0; round < MOST_ROUNDS && !list.budget.spent; round++) {
      const scale = RATION_GROWTH ** round;
      if (round === 1 && this.explicit && !this.engineGiven && list.open.length > 0) {
        // Few states can still split the inputs into too many classes, which diagrams do not mind.
        const symbolic = await engineFor(list, false);
        if (symbolic) exact.unshift(new ExactRounds(list, symbolic));
      }
      const steps = round === 0 && this.explicit ? FIRST_RATION.explicitSteps : scale * FIRST_RATION.steps;
      for (const rounds of exact) await rounds.run(steps, (place) => this.followUp(place));
      if (sat.useful && (round > 0 || !this.explicit)) await sat.run(scale * FIRST_RATION.effort);
    }
  }

  private async followUp(place: number): Promise<void> {
    const { list } = this;
    const { class: name, test = [], exposure } = list.findings[place];
    if (name === "detectable" && !list.goal.shortest) await list.tryTest(this.screen, test);
    if (name === "partial" && !exposure) await this.findStates(place);
  }

  /** Finds the faulty initial states for which a partial test works. */
  private async findStates(place: number): Promise<void> {
    const finding = this.list.findings[place];
    const work = this.symbolicGrader().exposure(finding.test ?? [], place);
    finding.exposure = (await this.whole.run(work, this.list.progress())) ?? finding.exposure;
  }
}
