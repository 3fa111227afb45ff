import { type Circuit, isCircuit, startState } from "../../circuit/circuit.js";
import { type FaultEntry, type Faults, faultsOf, refuseUpsets } from "../../circuit/fault-models.js";
import { isNetlistEdit, type StuckFault } from "../../circuit/fault.js";
import { patternNotes, type PatternOptions, patternSteps } from "../../circuit/patterns.js";
import { collapsedFaults } from "../../circuit/stuck-faults.js";
import { unpackVectors, type Vectors, zeroVectors } from "../../circuit/vectors.js";
import { sliceVectors } from "../../circuit/vector-lists.js";
import { heldNotes, sequenceNotes } from "../../simulate/simulation-notes.js";
import { type AnalysisOptions, Budget } from "../../support/budget.js";
import { InputError } from "../../support/errors.js";
import { lazy } from "../../support/memo.js";
import { groupedBy } from "../../support/multimap.js";
import type { Steps } from "../../support/steps.js";
import { type Tagged, tagged, withHidden } from "../../support/tag.js";
import { plural } from "../../support/words.js";
import { checkEdit } from "../combinational/changes.js";
import { type Experiment, isExhaustive, singleOf } from "../experiment.js";
import { type DiagnosticTests, generateDiagnosticTests } from "./generate.js";
import { pairsWithin } from "./partition.js";
import { type FaultTable, tabulate } from "./tabulate.js";

export interface DictionaryOptions extends AnalysisOptions, PatternOptions {
  /** Default: a table's transition faults, or a netlist's collapsed stuck-at faults. */
  readonly faults?: Faults;
  /** As for `simulate`. */
  readonly start?: string;
  /** What is recorded of each pattern: every output, or only whether one fails. Default: `"full"`. */
  readonly responses?: "full" | "pass-fail";
  /** Adds patterns to the given ones, if any, until no more faults can be detected or told apart. */
  readonly generate?: boolean;
}

export interface DictionaryRow {
  readonly fault: FaultEntry;
  readonly detected: boolean;
  /** Its place in `groups`, from 0. */
  readonly group: number | null;
  /** The patterns that it fails, from 1. */
  readonly failing: readonly number[];
  /** With collapsed stuck-at faults: the others that it stands for. */
  readonly equivalents?: readonly StuckFault[];
}

export interface Dictionary extends Tagged<"Dictionary"> {
  readonly total: number;
  readonly detected: number;
  /** The detected faults, in groups that respond alike. */
  readonly groups: readonly (readonly FaultEntry[])[];
  /** The pairs of faults within groups. */
  readonly pairs: number;
  /** Those of them that are not proved equivalent. */
  readonly unknown: number;
  /** The mean size of a group. At 1, a response names its fault. */
  readonly resolution: number | null;
  readonly faults: readonly DictionaryRow[];
  /** The patterns that the dictionary is of. */
  readonly tests: readonly string[];
  readonly responses: "full" | "pass-fail";
  /** The budget ran out. The result holds for `tests`, which may be fewer than were asked for. */
  readonly cutoff: boolean;
  readonly notes: readonly string[];
  /** Not enumerable: what was simulated, and how many of its patterns, for displays. */
  readonly basis: { readonly experiment: Experiment; readonly patterns: number; readonly generated: boolean };
}

function* checked(circuit: Circuit, faults: readonly FaultEntry[]): Steps<true> {
  for (const [done, entry] of faults.entries()) {
    const fault = singleOf(entry);
    if (fault && isNetlistEdit(fault) && circuit.flipflops.length === 0) checkEdit(circuit.netlist, fault);
    if (done % 64 === 0) yield;
  }
  return true;
}

function checkGeneration(
  circuit: Circuit,
  faults: readonly FaultEntry[],
  given: Vectors,
  { hold }: DictionaryOptions,
): void {
  const subject = "generate";
  if (circuit.flipflops.length > 0) {
    throw new InputError(
      `${circuit.name} has ${plural(circuit.flipflops.length, "flip-flop")}, and distinguishing tests are generated for combinational logic`,
      { subject, hint: "load it with scan = true, or give patterns, such as the tests of classify" },
    );
  }
  if (hold) throw new InputError("generated tests set every input, so none can be held", { subject: "hold" });
  if (given.unknown) throw new InputError("tests are added only to patterns without x", { subject });
  refuseUpsets(faults, "generating tests", "give patterns instead");
}

function notesOf(circuit: Circuit, inputs: Vectors, options: DictionaryOptions, made?: DiagnosticTests): string[] {
  const { undecided = 0, untabulated = 0 } = made ?? {};
  const unknowns = inputs.unknown !== undefined || startState(circuit, options.start).includes("x");
  return [
    ...(options.generate && options.patterns === undefined ? [] : patternNotes(circuit, options)),
    ...sequenceNotes(circuit, options.patterns),
    ...heldNotes(options.hold),
    ...(unknowns
      ? [
          "Some values are unknown. A response is the output bits that are sure to fail, and a chip may fail others too.",
        ]
      : []),
    ...(undecided > 0 ? [`For ${plural(undecided, "fault")} it is not settled whether a test exists.`] : []),
    ...(untabulated > 0
      ? [`A test was found for ${plural(untabulated, "more fault")}, but the budget ran out before it was tabulated.`]
      : []),
  ];
}

function rowsOf(
  circuit: Circuit,
  faults: readonly FaultEntry[],
  groups: readonly number[][],
  table: FaultTable,
  collapsed: boolean,
): DictionaryRow[] {
  const groupOf = new Map(groups.flatMap((group, number) => group.map((place) => [place, number] as const)));
  const classes = collapsed ? collapsedFaults(circuit.netlist) : undefined;
  return faults.map((fault, place) => ({
    fault,
    detected: groupOf.has(place),
    group: groupOf.get(place) ?? null,
    // Spelt out on each reading: all of them together can be hundreds of millions of numbers.
    get failing() {
      return table.failing(place).map((pattern) => pattern + 1);
    },
    ...(classes && { equivalents: classes[place].equivalents }),
  }));
}

/** How each fault responds to the patterns, and so which faults they tell apart. */
export async function dictionary(circuit: Circuit, options: DictionaryOptions = {}): Promise<Dictionary> {
  if (!isCircuit(circuit)) throw new InputError("a dictionary needs a circuit");
  const { start, generate = false, responses = "full" } = options;
  if (responses !== "full" && responses !== "pass-fail")
    throw new InputError(`responses is "full" or "pass-fail", not "${String(responses)}"`, { subject: "responses" });
  refuseUpsets(circuit.faults, "a dictionary", "give it among the faults instead");
  const budget = Budget.of(options);
  const [faults, passFail] = [faultsOf(circuit, options.faults), responses === "pass-fail"];
  const none = zeroVectors(circuit.inputs.length, 0);
  const isChecked = !Array.isArray(options.faults) || (await budget.run(checked(circuit, faults)));
  const given = generate && options.patterns === undefined ? none : await budget.run(patternSteps(circuit, options));
  if (generate) checkGeneration(circuit, faults, given ?? none, options);
  const subject = { circuit, faults, passFail, start };
  const made =
    generate && isChecked && given ? await generateDiagnosticTests(subject, unpackVectors(given), budget) : undefined;
  // Where the check or the patterns were cut off the budget is spent, and the table stays empty.
  const table = made?.table ?? (await tabulate(subject, given ?? none, budget));
  const { experiment, complete } = table;
  const { inputs } = experiment;
  const groups = table.groups();
  const [detected, pairs] = [groups.reduce((sum, { length }) => sum + length, 0), pairsWithin(groups)];
  const proved =
    complete && circuit.flipflops.length === 0 && isExhaustive(inputs)
      ? pairs
      : pairsWithin(groupedBy(groups.flat(), (place) => made?.leaders[place] ?? place));
  const collapsed = (options.faults ?? (circuit.table ? "transition" : "stuck")) === "stuck";
  const rows = lazy(() => rowsOf(circuit, faults, groups, table, collapsed));
  const tests = lazy(() => unpackVectors(sliceVectors(inputs, 0, table.patterns)));
  const result = tagged("Dictionary", {
    total: faults.length,
    detected,
    groups: groups.map((group) => group.map((place) => faults[place])),
    pairs,
    unknown: pairs - proved,
    resolution: groups.length === 0 ? null : detected / groups.length,
    get faults() {
      return rows();
    },
    get tests() {
      return tests();
    },
    responses,
    cutoff: !complete || (made !== undefined && (pairs > proved || made.undecided > 0)),
    notes: given ? notesOf(circuit, given, options, made) : [],
  });
  return withHidden(result, { basis: { experiment, patterns: table.patterns, generated: generate } });
}
