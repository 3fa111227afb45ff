import { type Circuit, completed } from "../circuit/circuit.js";
import { type FaultEntry, partsOf, refuseUpsets } from "../circuit/fault-models.js";
import { faultUnderHold, type Held, heldPatterns, holding } from "../circuit/held-circuit.js";
import { alignPorts, matchedHold, matchNotes } from "../circuit/ports.js";
import { otherStart } from "../circuit/start.js";
import type { FaultClass } from "../statespace/decide.js";
import { domainOfPair } from "../statespace/model/fault-domain.js";
import { faultDomainsOf, faultsFrom } from "../statespace/model/mutants.js";
import { Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { memoized } from "../support/memo.js";
import { tagged, withHidden } from "../support/tag.js";
import type { Classification, ClassifiedFault, Verdict } from "./classification.js";
import { classifyCombinational, classifyCombinationalPair } from "./combinational.js";
import { withoutPrefixes } from "./compact.js";
import { machineFacts, rowsOf } from "./evidence.js";
import { classifyMutants } from "./sequential.js";
import { type ClassifyOptions, notesOn, type Setting, settingOf } from "./setting.js";

export type { ClassifyOptions };

export interface ClassifyAgainstOptions extends Omit<ClassifyOptions, "faults"> {
  /** The faulty circuit. */
  readonly against: Circuit;
}

const UPSET_HINT = 'classify the circuit without it, with faults = "upset"';

function modeFields({ mode, prefix }: Setting): Pick<Classification, "mode" | "powerup"> {
  return { mode, powerup: prefix.length > 0 ? prefix : null };
}

/** Turns a row that was found on the held circuit into one that replays. Rows that shared a test still do. */
function replayable(held: Held): (row: ClassifiedFault, fault: FaultEntry) => ClassifiedFault {
  const real = memoized((test: readonly string[]) => heldPatterns(test, held));
  return (row, fault) => ({
    ...row,
    fault,
    test: row.test && real(row.test),
    ...(row.freeTest && { freeTest: real(row.freeTest) }),
  });
}

async function classifySequential(
  circuit: Circuit,
  faults: readonly FaultEntry[],
  setting: Setting,
  budget: Budget,
): Promise<Pick<Classification, "tests" | "machine"> & { rows: ClassifiedFault[] }> {
  const rows = new Array<ClassifiedFault>(faults.length);
  const domains = faultDomainsOf(circuit, faults.map(partsOf), setting.start);
  let tests: (readonly string[])[] = [];
  for (const { domain, places } of domains) {
    const own = places.map((place) => faults[place]);
    const problem = { ...setting, domain };
    const outcome = await classifyMutants(problem, budget);
    rowsOf(problem, own, outcome.findings).forEach((row, i) => (rows[places[i]] = row));
    tests = tests.concat(outcome.tests);
  }
  // Section VI: tests, then partial tests, then partial tests for what only the power-up sequence hides.
  const partial = rows.flatMap((row) => (row.class === "partial" && row.test ? [row.test] : []));
  const all = new Set([...tests, ...partial, ...rows.flatMap(({ freeTest }) => (freeTest ? [freeTest] : []))]);
  const ordered = Array.from(all, (test) => heldPatterns(test, setting.held));
  const needed = new Set(withoutPrefixes(ordered));
  const facts = domains.length === 1 ? await machineFacts(domains[0].domain, budget) : null;
  const machine = facts?.synchronizing
    ? { ...facts, synchronizing: heldPatterns(facts.synchronizing, setting.held) }
    : facts;
  return { rows, tests: ordered.filter((test) => needed.has(test)), machine };
}

async function classifyAll(original: Circuit, options: ClassifyOptions): Promise<Classification> {
  const budget = Budget.of(options);
  const setting = settingOf([original], options);
  const { held, mode, start } = setting;
  const faults = faultsFrom(original, options.faults, start);
  refuseUpsets([original.faults, ...faults], "classifying", UPSET_HINT);
  const targets = faults.map((entry) => faultUnderHold(original, partsOf(entry), held));
  const { rows: found, ...evidence } =
    mode === "combinational"
      ? { ...(await classifyCombinational(original, targets, held, budget)), machine: null }
      : await classifySequential(holding(completed(original), held), targets, setting, budget);
  const real = replayable(held);
  const rows = found.map((row, place) => real(row, faults[place]));
  const count = (name: FaultClass): number => rows.filter((row) => row.class === name).length;
  const fields = {
    ...modeFields(setting),
    total: rows.length,
    detectable: count("detectable"),
    partial: count("partial"),
    redundant: count("redundant"),
    unknown: count("unknown"),
    undetectable: rows.filter(({ reason }) => reason === "undetectable").length,
    undecided: rows.filter(({ reason }) => reason === "undecided").length,
    faults: rows,
    ...evidence,
    notes: notesOn([original], faults.flat(), setting),
  };
  return tagged("Classification", withHidden(fields, { circuit: original, hold: options.hold }));
}

async function classifyPair(circuit: Circuit, faulty: Circuit, options: ClassifyOptions): Promise<Verdict> {
  if (options.faults !== undefined)
    throw new InputError("classify takes a faulty circuit or faults, not both", { subject: "faults" });
  const budget = Budget.of(options);
  const setting = settingOf([circuit, faulty], { ...options, hold: matchedHold(circuit, faulty, options.hold) });
  refuseUpsets([circuit.faults, faulty.faults], "classifying", UPSET_HINT);
  const fault = faulty.faults.filter((injected) => !circuit.faults.includes(injected));
  const [first, second] = alignPorts(circuit, faulty, setting.held).map((aligned) => holding(aligned, setting.held));
  const faultyStart = otherStart(circuit, faulty, setting.start);
  let row: ClassifiedFault;
  if (setting.mode === "combinational") row = await classifyCombinationalPair(first, second, fault, budget);
  else {
    const problem = {
      ...setting,
      domain: domainOfPair(completed(first), completed(second), setting.start, faultyStart),
    };
    [row] = rowsOf(problem, [fault], (await classifyMutants(problem, budget)).findings);
  }
  const notes = [...notesOn([circuit, faulty], fault, setting), ...matchNotes(circuit, faulty, options.hold)];
  const fields = { ...replayable(setting.held)(row, fault), ...modeFields(setting), notes };
  return tagged("Verdict", withHidden(fields, { circuit, faulty }));
}

/**
 * Whether a tester can always see each fault (detectable), only from some initial states (partial), or never
 * (redundant), with the sequence that shows it. What the budget cuts off is `unknown`.
 */
export function classify(circuit: Circuit, options: ClassifyAgainstOptions): Promise<Verdict>;
export function classify(circuit: Circuit, options?: ClassifyOptions): Promise<Classification>;
export async function classify(
  circuit: Circuit,
  options: ClassifyOptions & Partial<ClassifyAgainstOptions> = {},
): Promise<Classification | Verdict> {
  return options.against ? classifyPair(circuit, options.against, options) : classifyAll(circuit, options);
}
