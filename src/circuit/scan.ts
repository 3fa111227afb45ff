import { NetlistBuilder } from "./builder.js";
import { type Netlist, Op, sourceCount } from "./netlist.js";

/** `netlist` with all its sources as inputs, and with more outputs, whose nets `netOf` gives. */
export function withSourcesAsInputs(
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

/** The logic of `Circuit.open` for a circuit that has gained outputs, which are never open. */
export function withClosedOutputs(open: Netlist, added: readonly string[]): Netlist {
  return withSourcesAsInputs(open, added, (builder) => builder.gate(builder.freshName("never"), Op.Const0, []));
}
