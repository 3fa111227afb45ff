import { NetlistBuilder } from "../circuit/builder.js";
import { type Circuit, completed, makeCircuit } from "../circuit/circuit.js";
import { type Netlist, nextStateNets, Op, sourceCount } from "../circuit/netlist.js";
import type { AnalysisOptions } from "../support/budget.js";
import { type Encoding, withEncoding } from "../synthesize/encodings.js";
import { FreshNames } from "./names.js";

export interface AdaptOptions extends Omit<AnalysisOptions, "budget"> {
  /** The codes of a state table's states. Default: those that the file gives, else binary. */
  readonly encoding?: Encoding;
  /** Makes open outputs 0. */
  readonly complete?: boolean;
  /** Cuts each flip-flop `q` into an input `q` and an output `q_next`, which follow the circuit's own ports. */
  readonly scan?: boolean;
  /** Maps the logic onto macros of at most this many inputs. */
  readonly lut?: number;
}

/** `netlist` with all its sources as inputs, and with more outputs, whose nets `netOf` gives. */
function combinational(
  netlist: Netlist,
  added: readonly string[],
  netOf: (builder: NetlistBuilder, handles: readonly number[], output: number) => number,
): Netlist {
  const builder = new NetlistBuilder(netlist.name);
  const sources = netlist.names.slice(0, sourceCount(netlist)).map((name) => builder.input(name));
  const handles = builder.copyGates(netlist, sources);
  netlist.outputs.forEach((net, i) => builder.output(netlist.outputNames[i], handles[net]));
  added.forEach((name, i) => builder.output(name, netOf(builder, handles, i)));
  return builder.build();
}

function scanned(circuit: Circuit): Circuit {
  const { netlist, open, flipflops, namedInputs, namedOutputs, notes } = circuit;
  if (flipflops.length === 0) return circuit;
  // Only ports count, so that two versions of a circuit get the same names whatever nets they have inside.
  const fresh = new FreshNames(circuit.inputs, flipflops, circuit.outputs);
  const added = flipflops.map((name) => fresh.take(`${name}_next`));
  const next = nextStateNets(netlist);
  return makeCircuit({
    netlist: combinational(netlist, added, (_, handles, i) => handles[next[i]]),
    open: open && combinational(open, added, (builder) => builder.gate(builder.freshName("never"), Op.Const0, [])),
    namedInputs,
    namedOutputs,
    notes,
  });
}

/** The circuit in the form that the options ask for. */
export async function adapt(circuit: Circuit, options: AdaptOptions): Promise<Circuit> {
  const { encoding, complete, scan, lut, signal, onProgress } = options;
  if (encoding !== undefined) circuit = withEncoding(circuit, encoding);
  if (complete) circuit = completed(circuit);
  if (scan) circuit = scanned(circuit);
  if (lut === undefined) return circuit;
  const { mapToLuts } = await import("../synthesize/map.js");
  return mapToLuts(circuit, lut, { signal, onProgress });
}
