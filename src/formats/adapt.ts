import { NetlistBuilder } from "../circuit/builder.js";
import { type Circuit, completed, makeCircuit } from "../circuit/circuit.js";
import { nextStateNets } from "../circuit/netlist.js";

export interface AdaptOptions {
  /** Makes open outputs 0. */
  readonly complete?: boolean;
  /** Cuts each flip-flop `q` into an input `q` and an output `q_next`, which follow the circuit's own ports. */
  readonly scan?: boolean;
}

function scanned(circuit: Circuit): Circuit {
  const { netlist, open, flipflops, namedInputs, namedOutputs, notes } = circuit;
  if (flipflops.length === 0) return circuit;
  const builder = new NetlistBuilder(netlist.name);
  const sources = [...circuit.inputs, ...flipflops].map((name) => builder.input(name));
  const handles = builder.copyGates(netlist, sources);
  netlist.outputs.forEach((net, i) => builder.output(netlist.outputNames[i], handles[net]));
  nextStateNets(netlist).forEach((net, i) => builder.output(builder.freshName(`${flipflops[i]}_next`), handles[net]));
  return makeCircuit({ netlist: builder.build(), open, namedInputs, namedOutputs, notes });
}

/** The circuit in the form that the options ask for. */
export function adapt(circuit: Circuit, options: AdaptOptions): Circuit {
  if (options.complete) circuit = completed(circuit);
  if (options.scan) circuit = scanned(circuit.open ? completed(circuit) : circuit);
  return circuit;
}
