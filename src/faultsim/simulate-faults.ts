import { holdNotes, powerupNotes, resetStateNotes } from "../circuit/assumptions.js";
import { type Circuit, startState } from "../circuit/circuit.js";
import { type FaultEntry, type Faults, partsOf, refuseUpsets } from "../circuit/fault-models.js";
import { heldBits } from "../circuit/hold.js";
import { isPatternFile, patternNotes, type PatternOptions, patternSteps } from "../circuit/patterns.js";
import { unpackVectors, type Vectors } from "../circuit/vectors.js";
import { UNDETECTED } from "../simulate/fault-simulator.js";
import { fewStates } from "../statespace/grade/choose.js";
import { type Observation, OBSERVATIONS } from "../statespace/grade/grader.js";
import { faultDomainsOf, faultsFrom } from "../statespace/model/mutants.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { lazy } from "../support/memo.js";
import type { Steps } from "../support/steps.js";
import { type Tagged, tagged, withHidden } from "../support/tag.js";
import { grouped, plural } from "../support/words.js";
import { gradeExactly, gradeInThreeValues } from "./grade.js";
import { type CurvePoint, curveOf, type Tally } from "./tally.js";

export interface FaultSimulationOptions extends PatternOptions, AnalysisOptions {
  readonly faults?: Faults;
  /** `"reset"`, `"unknown"`, a state's name or bits. Default: the declared values, else unknown. */
  readonly start?: string;
  /** Default: `"ternary"`. The other two are exact over all initial states, and have a default budget of 60 seconds. */
  readonly observe?: Observation;
}

export interface GradedFault {
  readonly fault: FaultEntry;
  /** `null` if the work was cut off. */
  readonly detected: boolean | null;
  /** The pattern that showed it, from 1. */
  readonly first: number | null;
  /** Under multiple observation: the percentage of faulty initial states from which it shows. */
  readonly share?: number;
}

export interface FaultSimulation extends Tagged<"FaultSimulation"> {
  readonly circuit: Circuit;
  readonly observe: Observation;
  /** The number of patterns. */
  readonly length: number;
  readonly total: number;
  readonly detected: number;
  readonly unknown: number;
  /** In percent. */
  readonly coverage: number;
  /** The fault detection coefficient, in percent: the mean share of faulty initial states from which a fault shows. */
  readonly coefficient: number;
  readonly faults: readonly GradedFault[];
  /** The measures after each of a spread of lengths. */
  readonly curve: readonly CurvePoint[];
  /** How many flip-flops stayed unknown throughout in three values. */
  readonly neverKnown: number;
  readonly notes: readonly string[];
}

/** Each of several sequences is applied from a fresh power-up. */
function* sequencesOf(circuit: Circuit, options: PatternOptions): Steps<Vectors[]> {
  const { patterns, hold } = options;
  const sequences = isPatternFile(patterns)
    ? patterns.sequences
    : Array.isArray(patterns) && Array.isArray(patterns[0])
      ? patterns
      : undefined;
  if (!sequences || circuit.flipflops.length === 0) return [yield* patternSteps(circuit, options)];
  const all: Vectors[] = [];
  for (const sequence of sequences) {
    const own = isPatternFile(patterns) ? { ...patterns, patterns: sequence } : sequence;
    all.push(yield* patternSteps(circuit, { patterns: own, hold }));
  }
  return all;
}

function notesOn(circuit: Circuit, observe: Observation, neverKnown: number, tally: Tally, spent: boolean): string[] {
  const notes: string[] = [];
  if (observe === "ternary" && neverKnown > 0) {
    notes.push(
      `${grouped(neverKnown)} of ${plural(circuit.flipflops.length, "flip-flop")} never became known, which hides faults from three-valued simulation. ` +
        'If the circuit has a power-up reset, add start = "reset"; if not, observe = "multiple" follows every initial state exactly.',
    );
  }
  const cut = tally.unsure.reduce((count, unsure) => count + unsure, 0);
  if (cut > 0 && spent)
    notes.push("The budget ran out, so the figures are lower bounds, and a fault may show sooner than its row says.");
  else if (cut > 0) {
    notes.push(
      `Exact observation cannot follow ${plural(cut, "fault")}: the decision diagrams grow too large. ` +
        "Their rows hold what a coarser simulation shows, so the figures are lower bounds.",
    );
  }
  return notes;
}

/** Grades patterns: which of `faults` they show, and when. */
export async function simulateFaults(circuit: Circuit, options: FaultSimulationOptions = {}): Promise<FaultSimulation> {
  const { observe = "ternary", start = options.faults === "powerup" ? "reset" : undefined } = options;
  if (!OBSERVATIONS.includes(observe))
    throw new InputError('observe is "ternary", "single" or "multiple"', { subject: "observe" });
  const budget = observe === "ternary" ? Budget.of(options, Infinity) : Budget.of(options);
  const faults = faultsFrom(circuit, options.faults, start);
  const sequences = await budget.finish(sequencesOf(circuit, options));
  if (observe !== "ternary" && sequences.some(({ unknown }) => unknown))
    throw new InputError("exact observation needs patterns without x", {
      subject: "patterns",
      hint: 'fill them in, or use observe = "ternary"',
    });
  // From one known state three values are already exact.
  const uncertain = (): boolean =>
    startState(circuit, start).includes("x") ||
    faults.some((entry) => partsOf(entry).some(({ kind }) => kind === "powerup"));
  const exact = observe !== "ternary" && uncertain() ? observe : undefined;
  if (exact)
    refuseUpsets([circuit.faults, ...faults], "exact observation", 'use observe = "ternary", or give a start state');

  const { tally: ternary, neverKnown } = await gradeInThreeValues(circuit, faults, sequences, start, budget);
  const tallies: Partial<Record<Observation, Tally>> = { ternary, [observe]: ternary };
  if (exact) {
    const [domains, rows] = [faultDomainsOf(circuit, faults.map(partsOf), start), sequences.map(unpackVectors)];
    tallies[exact] = await gradeExactly(domains, ternary, rows, exact, budget);
    if (exact === "multiple" && domains.every(({ domain }) => fewStates(domain))) {
      const single = await gradeExactly(domains, ternary, rows, "single", budget);
      if (!budget.spent) tallies.single = single;
    }
  }

  const tally = tallies[observe] as Tally;
  const length = sequences.reduce((sum, { count }) => sum + count, 0);
  const detected = faults.length - tally.undetected().length;
  const percent = (count: number): number => (faults.length === 0 ? 100 : (100 * count) / faults.length);
  const curve = lazy(() => curveOf(tallies, length));
  const rows = lazy(() =>
    faults.map((fault, place): GradedFault => {
      const shown = tally.first[place] !== UNDETECTED;
      const row = {
        fault,
        detected: !shown && tally.unsure[place] ? null : shown,
        first: shown ? tally.first[place] + 1 : null,
      };
      return observe === "multiple" ? { ...row, share: 100 * tally.share[place] } : row;
    }),
  );
  const result = {
    observe,
    length,
    total: faults.length,
    detected,
    unknown: tally.undetected().filter((place) => tally.unsure[place]).length,
    coverage: percent(detected),
    coefficient: percent(tally.share.reduce((sum, share) => sum + share, 0)),
    neverKnown,
    notes: [
      ...notesOn(circuit, observe, neverKnown, tally, budget.spent),
      ...patternNotes(circuit, options),
      ...powerupNotes(circuit, start, faults.flat()),
      ...resetStateNotes(circuit, start),
      ...holdNotes(circuit, heldBits(circuit, options.hold)),
    ],
    get faults() {
      return rows();
    },
    get curve() {
      return curve();
    },
  };
  return tagged("FaultSimulation", withHidden(result, { circuit }));
}
