import { type Circuit, startState, stateText } from "../circuit/circuit.js";
import { type PatternOptions, resolvePatterns } from "../circuit/patterns.js";
import { matchPorts } from "../circuit/ports.js";
import { selectSignals, unpackVectors, type Vectors } from "../circuit/vectors.js";
import { popcount } from "../support/bits.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import { lazy } from "../support/memo.js";
import { type Tagged, tagged, withHidden } from "../support/tag.js";
import { traceSteps } from "./packed.js";
import { mismatches, setBits, type Trace } from "./trace.js";

export interface SimulateOptions extends Omit<AnalysisOptions, "budget">, PatternOptions {
  /** `"reset"`, `"unknown"`, a state's name, or bits. Default: the declared power-up values, else unknown. */
  readonly start?: string;
  /** A second circuit that gets the same patterns, and whose outputs are compared. */
  readonly against?: Circuit;
}

/** One circuit's part in a simulation, packed, with its ports in its own order. */
export interface Run extends Trace {
  readonly circuit: Circuit;
  readonly inputs: Vectors;
}

/** Lists have one entry for each pattern or cycle, with `x` for an unknown bit. */
export interface Simulation extends Tagged<"Simulation"> {
  readonly patterns: readonly string[];
  readonly outputs: readonly string[];
  /** The state during each cycle: its name if it has one, else its bits. */
  readonly states: readonly string[];
  /** With `against`: in how many patterns some output is known on both sides and differs. */
  readonly errors?: number;
  /** Those patterns, from 1. */
  readonly failing?: readonly number[];
  /** The second circuit's matched outputs, in the order of the first one's. */
  readonly otherOutputs?: readonly string[];
  readonly otherStates?: readonly string[];
  /** The circuit's run, then that of `against`. Not enumerable. */
  readonly runs: readonly Run[];
}

function statesOf({ circuit, states }: Run): string[] {
  const rows = unpackVectors(states);
  const names = new Map(circuit.codes?.map(({ state, code }) => [code, state]));
  return names.size === 0 ? rows : rows.map((bits) => names.get(bits) ?? bits);
}

/** Bits that spell a named state mean that state on the other side too, whatever its code there. */
export function otherStart(circuit: Circuit, other: Circuit, start?: string): string | undefined {
  if (start === undefined || other.flipflops.length === 0) return undefined;
  if (start === "reset" || start === "unknown") return start;
  const bits = startState(circuit, start);
  const name = stateText(circuit, bits);
  if (name !== bits && other.states?.includes(name)) return name;
  return bits.length === other.flipflops.length && !other.states ? bits : start;
}

function result(runs: readonly Run[], fields: Record<string, () => unknown>): Simulation {
  const simulation = withHidden({}, { runs });
  for (const [name, compute] of Object.entries(fields))
    Object.defineProperty(simulation, name, { get: lazy(compute), enumerable: true });
  return tagged("Simulation", simulation) as Simulation;
}

/** Applies patterns to a circuit, one a cycle, in three values. */
export async function simulate(circuit: Circuit, options: SimulateOptions = {}): Promise<Simulation> {
  const budget = Budget.of(options, Infinity);
  const run = async (subject: Circuit, inputs: Vectors, start?: string): Promise<Run> => ({
    circuit: subject,
    inputs,
    ...(await budget.finish(traceSteps(subject, inputs, start))),
  });
  const { against, start } = options;
  const match = against && matchPorts(circuit, against);
  const own = await run(circuit, resolvePatterns(circuit, options), start);
  const fields = {
    patterns: () => unpackVectors(own.inputs),
    outputs: () => unpackVectors(own.outputs),
    states: () => statesOf(own),
  };
  if (!against || !match) return result([own], fields);

  const feeding = new Array<number>(match.inputs.length);
  match.inputs.forEach((place, input) => (feeding[place] = input));
  const other = await run(against, selectSignals(own.inputs, feeding), otherStart(circuit, against, start));
  const otherOutputs = selectSignals(other.outputs, match.outputs);
  const failing = mismatches(otherOutputs, own.outputs);
  return result([own, other], {
    ...fields,
    errors: () => failing.reduce((sum, word) => sum + popcount(word), 0),
    failing: () => setBits(failing).map((index) => index + 1),
    otherOutputs: () => unpackVectors(otherOutputs),
    otherStates: () => statesOf(other),
  });
}
