import type { Circuit } from "../../circuit/circuit.js";
import type { Budget } from "../../support/budget.js";
import type { Finding } from "../decide.js";
import type { Engine } from "../duel.js";
import { explicitEngine } from "../explicit/duel.js";
import type { FaultEntry } from "../fault-lists.js";
import { fewStates } from "../grade/choose.js";
import { ExplicitGrader } from "../grade/explicit-grader.js";
import { SymbolicGrader } from "../grade/symbolic-grader.js";
import { type Lineup, stateCount } from "../model/lineup.js";
import { mostFlipflops } from "../model/listed-states.js";
import { symbolicEngine } from "../symbolic/engine.js";
import { perform } from "../work.js";
import { compactTests } from "./compact.js";
import { Docket, type Screen } from "./docket.js";
import { exactRound } from "./exact-rounds.js";
import { RandomTests } from "./random-tests.js";
import { exactScreen, TernaryScreen } from "./screens.js";

export type EngineName = "explicit" | "symbolic";

export interface Brief {
  readonly lineup: Lineup;
  /** The same suspects as faults of a netlist, where they are that. */
  readonly netlist?: { readonly circuit: Circuit; readonly faults: readonly FaultEntry[]; readonly start: string };
  readonly prefix: readonly string[];
  readonly single: boolean;
  readonly engine?: EngineName;
}

export interface Outcome {
  readonly findings: readonly Finding[];
  /** Enough sequences to detect all the detectable faults. */
  readonly tests: readonly (readonly string[])[];
}

/** The rest is kept for the evidence. */
const SHARE_OF_BUDGET_FOR_VERDICTS = 0.9;
const STEPS_TO_PREPARE = 20_000_000;
const FIRST_RATION = 500_000;
const RATION_GROWTH = 8;

export async function engineFor(lineup: Lineup, explicit: boolean, budget: Budget): Promise<Engine | undefined> {
  const progress = { task: "studying the good circuit", done: 0 };
  const listed = explicit ? await perform(explicitEngine(lineup.good, STEPS_TO_PREPARE), budget, progress) : undefined;
  return listed ?? perform(symbolicEngine(lineup.good, mostFlipflops(lineup), STEPS_TO_PREPARE), budget, progress);
}

/** Finds the initial states for which each partial test works. */
async function replayPartialTests(docket: Docket, budget: Budget): Promise<void> {
  const grader = new SymbolicGrader(docket.lineup);
  for (const [place, finding] of docket.findings.entries()) {
    if (finding.class !== "partial" || !finding.test) continue;
    finding.exposure =
      (await perform(grader.exposure(finding.test, place), budget, docket.progress("replaying partial tests"))) ??
      finding.exposure;
  }
}

/** Classifies the suspects of a sequential circuit, from cheap methods to dear ones. */
export async function runCampaign(brief: Brief, whole: Budget): Promise<Outcome> {
  const { lineup, netlist, prefix, single } = brief;
  const budget = whole.within(whole.secondsLeft * SHARE_OF_BUDGET_FOR_VERDICTS);
  const explicit = brief.engine ? brief.engine === "explicit" : fewStates(lineup);
  const shortest = lineup.suspects.length === 1 || (mostFlipflops(lineup) <= 4 && lineup.suspects.length <= 64);
  const docket = new Docket(lineup, { prefix, single, shortest }, budget);

  const grader = explicit ? new ExplicitGrader(lineup) : new SymbolicGrader(lineup);
  const ternary =
    !explicit && netlist ? new TernaryScreen(netlist.circuit, netlist.faults, netlist.start, docket) : undefined;
  let screenWithin = (budget: Budget): Screen => ternary?.within(budget) ?? exactScreen(grader, docket, budget);
  if (!shortest) await new RandomTests(docket, screenWithin(budget)).run(explicit ? 8 : 1024);

  const engine = docket.open.length > 0 ? await engineFor(lineup, explicit, budget) : undefined;
  if (engine && ternary && ternary.neverKnown > 0 && stateCount(lineup.good) > 1) {
    screenWithin = (budget) => exactScreen(grader, docket, budget);
    if (!shortest) await new RandomTests(docket, screenWithin(budget)).run(256);
  }
  const hopeless = new Set<number>();
  for (
    let steps = FIRST_RATION;
    engine && !budget.spent && docket.open.some((place) => !hopeless.has(place));
    steps *= RATION_GROWTH
  ) {
    await exactRound(docket, engine, steps, hopeless, shortest ? undefined : screenWithin(budget));
  }
  await replayPartialTests(docket, whole);
  const tests = await compactTests(docket, screenWithin(whole), whole);
  return { findings: docket.findings, tests };
}
