import { type Circuit, startState } from "../circuit/circuit.js";
import { type Netlist, sourceCount } from "../circuit/netlist.js";
import type { Vectors } from "../circuit/vectors.js";
import { lazy, memoized } from "../support/memo.js";
import { finish, type Steps } from "../support/steps.js";
import { compile, mayBeUnknown, type Program } from "./program.js";
import { runProgram } from "./run-program.js";
import { possibleStates, traceStateSets } from "./state-sets.js";
import { signalRange, type Simulated, type Trace, trimmed } from "./trace.js";

/** In two values, and in three. */
const programsOf = memoized((circuit: Simulated): (() => Program)[] =>
  [false, true].map((ternary) => lazy(() => compile(circuit, { ternary, states: true }).program)),
);

/** The trace of the netlist itself, from the bits `start`. */
export function* netlistTrace(circuit: Simulated, patterns: Vectors, start: string): Steps<Trace> {
  const values = yield* runProgram(programsOf(circuit)[Number(mayBeUnknown(patterns, start))](), patterns, start);
  const outputs = circuit.netlist.outputs.length;
  return {
    outputs: trimmed(signalRange(values, 0, outputs)),
    states: trimmed(signalRange(values, outputs, values.width)),
  };
}

/** Outputs and states, cycle by cycle. `start` is as the user gives it; open outputs are unknown, and upsets act. */
export function traceSteps(circuit: Circuit, patterns: Vectors, start?: string): Steps<Trace> {
  const bits = startState(circuit, start);
  const states = possibleStates(circuit, patterns, bits);
  return states ? traceStateSets(circuit, patterns, states) : netlistTrace(circuit, patterns, bits);
}

export function simulateOutputs(circuit: Circuit, patterns: Vectors, start?: string): Vectors {
  return finish(traceSteps(circuit, patterns, start)).outputs;
}

const withEveryNetAnOutput = memoized((netlist: Netlist): Simulated => {
  const outputs = Int32Array.from(netlist.names.keys());
  return { netlist: { ...netlist, inputCount: sourceCount(netlist), flipflopCount: 0, outputs }, faults: [] };
});

/** Every net (signal n is net n) in one cycle for each vector of `sources`: the inputs, then the flip-flops. */
export function simulateNets(netlist: Netlist, sources: Vectors): Vectors {
  return finish(netlistTrace(withEveryNetAnOutput(netlist), sources, "")).outputs;
}
