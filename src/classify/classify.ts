import { type Circuit, completed, startState } from "../circuit/circuit.js";
import { type FaultEntry, type Faults, faultsOf, partsOf, refuseUpsets } from "../circuit/fault-models.js";
import { checkedRows } from "../circuit/patterns.js";
import { alignPorts } from "../circuit/ports.js";
import type { FaultClass } from "../statespace/decide.js";
import type { ExactObservation } from "../statespace/grade/grader.js";
import { domainOfPair, faultDomainsOf } from "../statespace/model/fault-domain.js";
import type { EngineName, SearchProblem } from "../statespace/search/test-search.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { tagged, withHidden } from "../support/tag.js";
import type { Classification, ClassifiedFault, Mode, Verdict } from "./classification.js";
import { classifyCombinational, classifyCombinationalPair } from "./combinational.js";
import { withoutPrefixes } from "./compact.js";
import { completionNotes } from "./completion-notes.js";
import { machineFacts, rowsOf } from "./evidence.js";
import { classifyMutants } from "./sequential.js";

export interface ClassifyOptions extends AnalysisOptions {
  /** Default: a table's transition faults, or a netlist's collapsed stuck-at faults. */
  readonly faults?: Faults;
  /** Synchronization mode: the sequence that operation always begins with. */
  readonly powerup?: readonly string[];
  /** Power-up reset: `"reset"`, a state's name or bits. With neither this nor `powerup`, the mode is free. */
  readonly start?: string;
  /** `"single"` asks for tests under a single observation time, where they exist. The classes stay the same. */
  readonly observe?: ExactObservation;
  /** Default: explicit where states are few. The classes do not depend on it. */
  readonly engine?: EngineName;
}

export interface ClassifyAgainstOptions extends Omit<ClassifyOptions, "faults"> {
  /** The faulty circuit. */
  readonly against: Circuit;
}

type Setting = Pick<SearchProblem, "prefix" | "single" | "engine"> & { readonly mode: Mode; readonly start: string };

const UPSET_HINT = 'classify the circuit without it, with faults = "upset"';

function settingOf(circuits: readonly Circuit[], options: ClassifyOptions): Setting {
  const { powerup, observe = "multiple", engine, start = options.faults === "powerup" ? "reset" : "unknown" } = options;
  const [good] = circuits;
  const sequential = circuits.some(({ flipflops }) => flipflops.length > 0);
  if (observe !== "single" && observe !== "multiple")
    throw new InputError('observe is "single" or "multiple" here', { subject: "observe" });
  if (engine !== undefined && engine !== "explicit" && engine !== "symbolic")
    throw new InputError('engine is "explicit" or "symbolic"', { subject: "engine" });
  const stray = powerup ? "powerup" : engine ? "engine" : undefined;
  if (stray && !sequential)
    throw new InputError(`${good.name} has no flip-flops, so ${stray} does not apply`, { subject: stray });
  if (powerup && start !== "unknown") {
    const hint =
      "powerup is for a circuit that wakes in any state; start and power-up faults are for one with a power-up reset";
    throw new InputError("a power-up sequence and a power-up reset are different modes", { subject: "powerup", hint });
  }
  const prefix = checkedRows(good, powerup ?? [], "powerup");
  if (prefix.some((row) => row.includes("x")))
    throw new InputError("a power-up sequence may hold only 0 and 1", { subject: "powerup" });
  for (const circuit of circuits) startState(circuit, start);
  const mode = !sequential
    ? "combinational"
    : start !== "unknown"
      ? "reset"
      : prefix.length > 0
        ? "synchronization"
        : "free";
  return { mode, start, prefix, single: observe === "single", engine };
}

function modeFields({ mode, prefix }: Setting): Pick<Classification, "mode" | "powerup"> {
  return { mode, powerup: prefix.length > 0 ? prefix : null };
}

function notesOn(circuits: readonly Circuit[], faults: readonly FaultEntry[], { mode }: Setting): string[] {
  const ignored = mode !== "reset" && faults.some((entry) => partsOf(entry).some(({ kind }) => kind === "powerup"));
  return [
    ...(mode === "combinational" ? [] : completionNotes(circuits)),
    ...(ignored ? ['A power-up fault changes nothing where any initial state is allowed; add start = "reset".'] : []),
  ];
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
  const ordered = new Set([...tests, ...partial, ...rows.flatMap(({ freeTest }) => (freeTest ? [freeTest] : []))]);
  const needed = new Set(withoutPrefixes(ordered));
  const machine = domains.length === 1 ? await machineFacts(domains[0].domain, budget) : null;
  return { rows, tests: [...ordered].filter((test) => needed.has(test)), machine };
}

async function classifyAll(original: Circuit, options: ClassifyOptions): Promise<Classification> {
  const budget = Budget.of(options);
  const setting = settingOf([original], options);
  const faults = faultsOf(original, options.faults);
  refuseUpsets([original.faults, ...faults], "classifying", UPSET_HINT);
  const { rows, ...evidence } =
    setting.mode === "combinational"
      ? { ...(await classifyCombinational(original, faults, budget)), machine: null }
      : await classifySequential(completed(original), faults, setting, budget);
  const count = (name: FaultClass): number => rows.filter((row) => row.class === name).length;
  const fields = {
    ...modeFields(setting),
    total: rows.length,
    detectable: count("detectable"),
    partial: count("partial"),
    redundant: count("redundant"),
    unknown: count("unknown"),
    faults: rows,
    ...evidence,
    notes: notesOn([original], faults, setting),
  };
  return tagged("Classification", withHidden(fields, { circuit: original }));
}

async function classifyPair(circuit: Circuit, faulty: Circuit, options: ClassifyOptions): Promise<Verdict> {
  if (options.faults !== undefined)
    throw new InputError("classify takes a faulty circuit or faults, not both", { subject: "faults" });
  const budget = Budget.of(options);
  const setting = settingOf([circuit, faulty], options);
  refuseUpsets([circuit.faults, faulty.faults], "classifying", UPSET_HINT);
  const fault = faulty.faults.filter((injected) => !circuit.faults.includes(injected));
  const [first, second] = alignPorts(circuit, faulty);
  let row: ClassifiedFault;
  if (setting.mode === "combinational") row = await classifyCombinationalPair(first, second, fault, budget);
  else {
    const problem = {
      ...setting,
      domain: domainOfPair(completed(first), completed(second), setting.start, setting.start),
    };
    [row] = rowsOf(problem, [fault], (await classifyMutants(problem, budget)).findings);
  }
  const fields = { ...row, ...modeFields(setting), notes: notesOn([circuit, faulty], [fault], setting) };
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
