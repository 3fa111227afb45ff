import { alarmNames } from "../circuit/alarms.js";
import { holdNotes, resetStateNotes } from "../circuit/assumptions.js";
import { type Circuit, completed, isCircuit, makeCircuit, renamed } from "../circuit/circuit.js";
import { faultText } from "../circuit/fault.js";
import { refuseUpsets } from "../circuit/fault-models.js";
import { type Goal, GOALS, type Operation } from "../circuit/redesign.js";
import { startState } from "../circuit/start.js";
import { settingOf } from "../classify/setting.js";
import { compare } from "../compare/compare.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { didYouMean, listed } from "../support/words.js";
import { RedesignProblem, operationOn, type Redesigned, unchanged } from "./problem.js";
import { removeRedundancy } from "./redundancy.js";
import { insertScan } from "./scan.js";
import { steerFlipflops } from "./steer.js";
import { addTransitions } from "./transitions.js";

export interface RedesignOptions extends AnalysisOptions, Operation {
  /** Default: `"partial"`. */
  readonly goal?: Goal;
  /** The faults that are not to be partial. Default: a table's transition faults, or a netlist's stuck-at faults. */
  readonly faults?: "stuck" | "transition";
}

const SUFFIXES: Readonly<Record<Goal, string>> = { partial: "testable", scan: "scan", redundant: "lean" };

function checkRequest(circuit: Circuit, { goal = "partial", faults }: RedesignOptions): void {
  if (!isCircuit(circuit)) throw new InputError("redesign needs a circuit");
  if (!GOALS.includes(goal))
    throw new InputError(
      `goal is ${listed(
        GOALS.map((name) => `"${name}"`),
        "or",
      )}`,
      { subject: "goal", hint: didYouMean(String(goal), GOALS) },
    );
  if (faults !== undefined && faults !== "stuck" && faults !== "transition")
    throw new InputError('faults is "stuck" or "transition" here', { subject: "faults" });
  if (faults === "transition" && !circuit.table)
    throw new InputError(`transition faults need a state table, and ${circuit.name} is a netlist`, {
      subject: "faults",
    });
  if (faults === "transition" && goal !== "partial")
    throw new InputError(`goal = "${goal}" works on gates, so transition faults do not apply`, { subject: "faults" });
  refuseUpsets([circuit.faults], "redesigning", "redesign the circuit without it, and inject it into the result");
}

/** The circuit as a plain machine: complete, with its lasting faults as part of the design and its alarms by name. */
function subjectOf(original: Circuit): { circuit: Circuit; notes: string[] } {
  const { faults, flipflops, open, name } = original;
  const whole = flipflops.length > 0 ? completed(original) : original;
  const named = alarmNames(original);
  const alarms = named.length > 0 ? named : original.alarms;
  const notes = [
    ...(open && !whole.open ? [`The open outputs of ${name} are 0 here.`] : []),
    ...(faults.length > 0 ? [`What was injected is now part of the design: ${listed(faults.map(faultText))}.`] : []),
  ];
  return { circuit: makeCircuit({ ...whole, faults: [], protection: undefined, alarms }), notes };
}

async function reach(goal: Goal, faults: RedesignOptions["faults"], problem: RedesignProblem): Promise<Redesigned> {
  const { circuit, operation } = problem;
  if (goal === "redundant") return removeRedundancy(problem);
  if (circuit.flipflops.length === 0) return unchanged(circuit, "one initial state");
  if (goal === "scan") return insertScan(problem);
  if (operation.start === undefined) return faults === "transition" ? addTransitions(problem) : steerFlipflops(problem);
  if (!startState(circuit, operation.start).includes("x")) return unchanged(circuit, "one initial state");
  throw new InputError('goal = "partial" takes a start that is wholly known or wholly unknown', {
    subject: "start",
    hint: "leave it out, and the circuit may wake in any state",
  });
}

/** Added logic is idle by construction. The prover, which shares nothing with the construction, must agree. */
async function checkIdle(original: Circuit, changed: Circuit, options: AnalysisOptions): Promise<void> {
  const { verdict } = await compare(original, changed, { ...options, start: "unknown", budget: Infinity });
  if (verdict !== "equivalent") throw new Error(`the redesign of ${original.name} is not idle with its inputs at 0`);
}

/**
 * A circuit that does what `original` does and is easier to test: with no partial fault, with a scan chain, or without
 * redundant logic. Its `added` ports are new, and with the inputs among them at 0 it is the original.
 */
export async function redesign(original: Circuit, options: RedesignOptions = {}): Promise<Circuit> {
  checkRequest(original, options);
  const { goal = "partial", faults: model, start, powerup, hold, ...analysis } = options;
  const faults = model ?? (original.table && goal === "partial" ? "transition" : "stuck");
  const budget = Budget.of(analysis);
  const { circuit: subject, notes: assumed } = subjectOf(original);
  const { mode, prefix, held } = settingOf([subject], { start, powerup, hold });
  const given = { start: mode === "reset" ? start : undefined, powerup: prefix.length > 0 ? prefix : undefined, hold };
  const found = await reach(goal, faults, new RedesignProblem(subject, given, budget));
  const { changes, proof, kept } = found;
  if (changes.length > 0 && goal !== "redundant") await checkIdle(subject, found.circuit, analysis);
  const circuit = changes.length > 0 ? renamed(found.circuit, `${subject.name}_${SUFFIXES[goal]}`) : found.circuit;
  const notes = [
    ...assumed,
    ...found.notes,
    ...(goal === "redundant" ? resetStateNotes(subject, start) : []),
    ...(goal === "scan" ? [] : holdNotes(subject, held)),
  ];
  const operation = operationOn(circuit, found.operation ?? given);
  return makeCircuit({
    ...circuit,
    added: circuit.added ?? [],
    notes: [...circuit.notes, ...notes],
    redesign: {
      goal,
      faults,
      changes,
      proof,
      kept,
      operation,
      netlist: circuit.netlist,
      original: { circuit: original, operation: given },
    },
  });
}
