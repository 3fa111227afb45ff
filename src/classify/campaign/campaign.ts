import { withinBudget } from "../../simulate/steps.js";
import type { Budget } from "../../support/budget.js";
import { InputError } from "../../support/errors.js";
import { lazy } from "../../support/memo.js";
import { grouped } from "../../support/words.js";
import type { Finding } from "../decide.js";
import type { Engine } from "../duel.js";
import { explicitEngine } from "../explicit/duel.js";
import { fewStates } from "../grade/choose.js";
import { ExplicitGrader } from "../grade/explicit-grader.js";
import { SymbolicGrader } from "../grade/symbolic-grader.js";
import { type Lineup, startsAnywhere } from "../model/lineup.js";
import { MOST_LISTED_FLIPFLOPS, mostFlipflops } from "../model/listed-states.js";
import { symbolicEngine } from "../symbolic/engine.js";
import { compactTests } from "./compact.js";
import { Docket, type Screen } from "./docket.js";
import { RandomTests } from "./random-tests.js";
import { ExactRounds, SatRounds, scanRound } from "./rounds.js";
import { Screens } from "./screens.js";

export type EngineName = "explicit" | "symbolic";

export interface Brief {
  readonly lineup: Lineup;
  /** The power-up sequence. */
  readonly prefix: readonly string[];
  readonly single: boolean;
  readonly engine?: EngineName;
}

export interface Outcome {
  readonly findings: readonly Finding[];
  /** Enough sequences to detect all the detectable faults. */
  readonly tests: readonly (readonly string[])[];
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

async function engineFor(docket: Docket, explicit: boolean): Promise<Engine | undefined> {
  const [{ lineup, budget }, progress] = [docket, docket.progress()];
  const listed = explicit
    ? await withinBudget(explicitEngine(lineup.good, STEPS_TO_PREPARE), budget, progress)
    : undefined;
  return listed ?? withinBudget(symbolicEngine(lineup.good, mostFlipflops(lineup), STEPS_TO_PREPARE), budget, progress);
}

/** A teacher's example: few enough faults that each can have its own shortest test. */
function isTiny(lineup: Lineup): boolean {
  return lineup.suspects.length <= 128 && mostFlipflops(lineup) <= (lineup.suspects.length === 1 ? 8 : 4);
}

class Campaign {
  private readonly docket: Docket;
  private readonly explicit: boolean;
  private readonly engineGiven: boolean;
  private readonly symbolicGrader: () => SymbolicGrader;
  private readonly screens: Screens;
  /** The best kind of fault simulation that is affordable. */
  private screen: Screen;

  constructor(
    { lineup, prefix, single, engine }: Brief,
    private readonly whole: Budget,
  ) {
    const budget = whole.within(whole.secondsLeft * SHARE_OF_BUDGET_FOR_VERDICTS);
    this.docket = new Docket(lineup, { prefix, single, shortest: isTiny(lineup) }, budget);
    this.engineGiven = engine !== undefined;
    this.explicit = engine ? engine === "explicit" : fewStates(lineup);
    this.symbolicGrader = lazy(() => new SymbolicGrader(lineup));
    this.screens = new Screens(this.docket, this.explicit ? new ExplicitGrader(lineup) : this.symbolicGrader());
    this.screen = this.explicit ? this.screens.exact : this.screens.ternary;
  }

  async run(): Promise<Outcome> {
    const { docket, explicit, screens } = this;
    const { lineup, goal, findings } = docket;
    if (!goal.shortest) await this.settleEasyFaults();
    const engine = docket.open.length > 0 ? await engineFor(docket, explicit) : undefined;
    if (engine && (explicit || (startsAnywhere(lineup.good) && screens.neverKnown > 0))) {
      // Three values may be unable to initialize this circuit, but it is small enough to be followed exactly.
      this.screen = screens.exact;
      const opening = startsAnywhere(lineup.good) ? engine.homing : [];
      if (!goal.shortest && engine.homes) await new RandomTests(docket, this.screen, opening).run(LONGEST.exact);
    }
    await this.settleHardFaults(engine);
    // From here on no engine can take a fault in place of simulation.
    screens.leastSampleHits = 1;
    const tests = await compactTests(docket, this.screen, this.whole);
    // These partial tests came with one state each, so the search for the others could wait until last.
    for (const [place, { exposure }] of findings.entries())
      if (exposure && exposure.share === undefined) await this.findStates(place);
    return { findings, tests };
  }

  private async settleEasyFaults(): Promise<void> {
    const randomTests = new RandomTests(this.docket, this.screen);
    await randomTests.run(this.explicit ? LONGEST.explicit : LONGEST.beforeScan);
    if (!this.explicit || this.docket.open.length > MOST_FAULTS_WITHOUT_SCAN) await scanRound(this.docket);
    if (!this.explicit) await randomTests.run(LONGEST.ternary);
  }

  private async settleHardFaults(engine: Engine | undefined): Promise<void> {
    const { docket } = this;
    const [exact, sat] = [engine ? [new ExactRounds(docket, engine)] : [], new SatRounds(docket, this.screens)];
    for (let round = 0; round < MOST_ROUNDS && !docket.budget.spent; round++) {
      const scale = RATION_GROWTH ** round;
      if (round === 1 && this.explicit && !this.engineGiven && docket.open.length > 0) {
        // Few states can still split the inputs into too many classes, which diagrams do not mind.
        const symbolic = await engineFor(docket, false);
        if (symbolic) exact.unshift(new ExactRounds(docket, symbolic));
      }
      const steps = round === 0 && this.explicit ? FIRST_RATION.explicitSteps : scale * FIRST_RATION.steps;
      for (const rounds of exact) await rounds.run(steps, (place) => this.followUp(place));
      if (sat.useful && (round > 0 || !this.explicit)) await sat.run(scale * FIRST_RATION.effort);
    }
  }

  private async followUp(place: number): Promise<void> {
    const { docket } = this;
    const { class: name, test = [], exposure } = docket.findings[place];
    if (name === "detectable" && !docket.goal.shortest) await docket.tryTest(this.screen, test);
    if (name === "partial" && !exposure) await this.findStates(place);
  }

  /** Finds the faulty initial states for which a partial test works. */
  private async findStates(place: number): Promise<void> {
    const finding = this.docket.findings[place];
    const work = this.symbolicGrader().exposure(finding.test ?? [], place);
    finding.exposure = (await withinBudget(work, this.whole, this.docket.progress())) ?? finding.exposure;
  }
}

/** Classifies the suspects of a sequential circuit. Cheap methods meet every fault before dear ones meet any. */
export function runCampaign(brief: Brief, budget: Budget): Promise<Outcome> {
  const width = mostFlipflops(brief.lineup);
  if (brief.engine === "explicit" && width > MOST_LISTED_FLIPFLOPS) {
    const message = `the explicit engine lists the states of up to ${MOST_LISTED_FLIPFLOPS} flip-flops, and there are ${grouped(width)}`;
    throw new InputError(message, { subject: "engine", hint: "leave it out, and the engine is chosen to suit" });
  }
  return new Campaign(brief, budget).run();
}
