// What a probe on a net reads.
import { bridgeGate } from "./bridge.js";
import { type Circuit, makeCircuit } from "./circuit.js";
import { findNet, type Netlist, Op, sourceCount } from "./netlist.js";
import { withClosedOutputs } from "./scan.js";

/**
 * For each net, the net whose value its readers get. That is another for a stuck input or flip-flop, for a bridged
 * net, and for a flip-flop with an asynchronous set or reset.
 */
export function wiresOf({ netlist, faults, design }: Circuit): Int32Array {
  const wires = Int32Array.from(netlist.names.keys());
  const redirect = (from?: number, to: number = -1): void => {
    if (from !== undefined && to >= 0) wires[from] = to;
  };
  for (const fault of faults) {
    if (fault.kind !== "stuck" || fault.sink !== undefined || fault.output) continue;
    const net = findNet(netlist, fault.net) ?? Infinity;
    if (net < sourceCount(netlist)) redirect(net, netlist.ops.indexOf(fault.value ? Op.Tie1 : Op.Tie0));
  }
  const joined = new Set<number>();
  for (const fault of faults) {
    if (fault.kind !== "bridge") continue;
    const ends = [fault.net, fault.other].flatMap((name) => findNet(netlist, name) ?? []);
    const sides = ends.map((net) => wires[net]);
    const short = bridgeGate(netlist, fault, sides[0]);
    for (const net of ends) joined.add(net);
    for (const net of joined) if (sides.includes(wires[net])) redirect(net, short);
  }
  for (const { flipflop, settled } of design?.asynchronous ?? [])
    redirect(findNet(netlist, flipflop), wires[findNet(netlist, settled) ?? -1]);
  return wires;
}

/** The circuit with a buffer and an output for each of `nets`, after its own. Its nets keep their numbers. */
export function withProbes(circuit: Circuit, nets: readonly number[]): Circuit {
  if (nets.length === 0) return circuit;
  const { netlist, open } = circuit;
  const wires = wiresOf(circuit);
  let stem = "probe ";
  while (netlist.names.some((name) => name.startsWith(stem))) stem += " ";
  const names = nets.map((_, i) => stem + i);
  const probed: Netlist = {
    ...netlist,
    names: netlist.names.concat(names),
    ops: Uint8Array.from([...netlist.ops, ...nets.map(() => Op.Buf)]),
    faninStart: Int32Array.from([...netlist.faninStart, ...nets.map((_, i) => netlist.fanins.length + i + 1)]),
    fanins: Int32Array.from([...netlist.fanins, ...nets.map((net) => wires[net])]),
    covers: netlist.covers.concat(nets.map(() => undefined)),
    outputs: Int32Array.from([...netlist.outputs, ...nets.map((_, i) => netlist.names.length + i)]),
    outputNames: netlist.outputNames.concat(names),
  };
  return makeCircuit({ ...circuit, netlist: probed, open: open && withClosedOutputs(open, names), table: undefined });
}
