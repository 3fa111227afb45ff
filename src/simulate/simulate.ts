import { type Circuit, isCircuit } from "../circuit/circuit.js";
import { withPadsSeen } from "../circuit/pads.js";
import { patternNotes, type PatternOptions, patternSteps } from "../circuit/patterns.js";
import { matchedHold, matchNotes, matchPorts } from "../circuit/ports.js";
import { type Responses, responsesName, responsesOn } from "../circuit/responses.js";
import { otherStart, stateText } from "../circuit/start.js";
import { selectSignals, unpackVectors, type Vectors } from "../circuit/vectors.js";
import { isWorkload } from "../circuit/workload.js";
import { popcount } from "../support/bits.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { addLazyFields, lazy } from "../support/memo.js";
import { type Tagged, tagged, withHidden } from "../support/tag.js";
import { probedNets, probedTrace, probeNotes, type Probes } from "./probes.js";
import { rowsOf, type SimulationRow } from "./rows.js";
import { heldNotes, sequenceNotes, uncheckedNotes } from "./simulation-notes.js";
import { mismatches, setBits, type Trace } from "./trace.js";

export interface SimulateOptions extends Omit<AnalysisOptions, "budget">, PatternOptions {
  /** `"reset"`, `"unknown"`, a state's name, or bits. Default: the declared power-up values, else unknown. */
  readonly start?: string;
  /** A second circuit that gets the same patterns, or recorded responses, which bring their own. The outputs are compared. */
  readonly against?: Circuit | Responses;
  /** Inner nets and registers, to be shown beside the ports. */
  readonly probe?: string | readonly string[];
}

/** One circuit's part in a simulation, packed, with its ports in its own order. */
export interface Run extends Trace {
  readonly circuit: Circuit;
  readonly inputs: Vectors;
  readonly probes?: Probes;
}

/** Lists have one entry for each pattern or cycle, with `x` for an unknown bit. */
export interface Simulation extends Tagged<"Simulation"> {
  readonly patterns: readonly string[];
  readonly outputs: readonly string[];
  /** The state during each cycle: its name if it has one, else its bits. */
  readonly states: readonly string[];
  readonly rows: readonly SimulationRow[];
  /** What was assumed, and what was not compared. */
  readonly notes: readonly string[];
  /** With `against`: in how many patterns some output is known on both sides and differs. */
  readonly errors?: number;
  /** Those patterns, from 1. */
  readonly failing?: readonly number[];
  /** The other side's matched outputs, in the order of the circuit's. */
  readonly otherOutputs?: readonly string[];
  readonly otherRows?: readonly SimulationRow[];
  readonly otherStates?: readonly string[];
  /** The circuit's run, then that of a second circuit. Not enumerable. */
  readonly runs: readonly Run[];
  /** `otherOutputs`, packed, and the name of the responses that they were taken from. Not enumerable. */
  readonly compared?: { readonly outputs: Vectors; readonly source?: string };
}

function statesOf({ circuit, states }: Run): string[] {
  return unpackVectors(states).map((bits) => stateText(circuit, bits));
}

type Fields = Record<string, () => unknown>;

function result(runs: readonly Run[], notes: readonly string[], compared?: Simulation["compared"]): Simulation {
  const [own, other] = runs;
  const { circuit, inputs } = own;
  const failing = lazy(() => (compared ? mismatches(compared.outputs, own.outputs) : new Uint32Array()));
  const fields: Fields = {
    patterns: () => unpackVectors(inputs),
    outputs: () => unpackVectors(own.outputs),
    states: () => statesOf(own),
    ...(compared && {
      errors: () => failing().reduce((sum, word) => sum + popcount(word), 0),
      failing: () => setBits(failing()).map((index) => index + 1),
      otherOutputs: () => unpackVectors(compared.outputs),
      ...(other && { otherStates: () => statesOf(other) }),
      otherRows: () => rowsOf(circuit, inputs, compared.outputs, other?.probes),
    }),
    rows: () => rowsOf(circuit, inputs, own.outputs, own.probes),
    notes: () => notes,
  };
  const simulation = withHidden({}, { runs, compared });
  addLazyFields(simulation, fields);
  return tagged("Simulation", simulation) as Simulation;
}

/** Applies patterns to a circuit, one a cycle, in three values. */
export async function simulate(circuit: Circuit, options: SimulateOptions = {}): Promise<Simulation> {
  const budget = Budget.of(options, Infinity);
  const { against, start, hold, patterns } = options;
  const probe = [options.probe ?? []].flat();
  const probed = probedNets(circuit, probe, true);
  const run = async (subject: Circuit, inputs: Vectors, from?: string): Promise<Run> => {
    const nets = subject === circuit ? probed : probedNets(subject, probe, false);
    return { circuit: subject, inputs, ...(await budget.finish(probedTrace(subject, inputs, nets, from))) };
  };
  const ownNotes = [...heldNotes(hold), ...probeNotes(probed)];

  if (against && !isCircuit(against)) {
    const source = responsesName(against);
    if (patterns !== undefined && patterns !== against)
      throw new InputError(`${isWorkload(against) ? "a workload" : "a response log"} brings its own patterns`, {
        subject: "patterns",
      });
    const seen = await budget.finish(responsesOn(circuit, against, hold));
    const own = await run(circuit, seen.inputs, start);
    const outputs = isWorkload(against) ? withPadsSeen(circuit, own, seen.outputs) : seen.outputs;
    const differs = mismatches(outputs, own.outputs).some((word) => word !== 0);
    const notes = [
      ...seen.notes,
      ...sequenceNotes(circuit, against),
      ...ownNotes,
      ...uncheckedNotes(own, outputs, source),
    ];
    return result([own], differs ? [...notes, ...(seen.doubts ?? [])] : notes, { outputs, source });
  }

  const match = against && matchPorts(circuit, against);
  const applied = against ? { ...options, hold: matchedHold(circuit, against, hold) } : options;
  const own = await run(circuit, await budget.finish(patternSteps(circuit, applied)), start);
  const notes = [...patternNotes(circuit, applied), ...sequenceNotes(circuit, patterns), ...ownNotes];
  if (!against || !match) return result([own], notes);
  // A place past the last signal reads as 0, which is what an added input is to be.
  const feeding = against.inputs.map(() => circuit.inputs.length);
  match.inputs.forEach((place, input) => (feeding[place] = input));
  const other = await run(against, selectSignals(own.inputs, feeding), otherStart(circuit, against, start));
  return result([own, other], [...matchNotes(circuit, against, hold), ...notes], {
    outputs: selectSignals(other.outputs, match.outputs),
  });
}
