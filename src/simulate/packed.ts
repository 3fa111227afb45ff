import { type Circuit, startState } from "../circuit/circuit.js";
import type { Netlist } from "../circuit/netlist.js";
import type { Vectors } from "../circuit/vectors.js";
import { plainNets, plainTrace } from "./plain/simulate.js";
import { possibleStates, traceStateSets } from "./state-sets.js";
import { finish, type Steps } from "./steps.js";
import type { Trace } from "./trace.js";

/** Outputs and states, cycle by cycle. `start` is as the user gives it; open outputs are unknown, and upsets act. */
export function traceSteps(circuit: Circuit, patterns: Vectors, start?: string): Steps<Trace> {
  const bits = startState(circuit, start);
  const states = possibleStates(circuit, patterns, bits);
  return states ? traceStateSets(circuit, patterns, states) : plainTrace(circuit, patterns, bits);
}

export function simulateOutputs(circuit: Circuit, patterns: Vectors, start?: string): Vectors {
  return finish(traceSteps(circuit, patterns, start)).outputs;
}

/** Every net (signal n is net n) in one cycle for each vector of `sources`: the inputs, then the flip-flops. */
export function simulateNets(netlist: Netlist, sources: Vectors): Vectors {
  return finish(plainNets(netlist, sources));
}
