import { NetlistBuilder } from "../../circuit/builder.js";
import { type Circuit, makeCircuit } from "../../circuit/circuit.js";
import type { Fault } from "../../circuit/fault.js";
import { type Netlist, nextStateNets, Op, sourceCount } from "../../circuit/netlist.js";

export type FaultList = readonly (readonly Fault[])[];

/**
 * The netlist with each flip-flop cut into an input and an output, and the faults as they read there. The
 * flip-flop's name stays with the input, and its pin goes to a buffer, so that every fault site survives.
 */
export function scanned(netlist: Netlist, faults: FaultList, open?: Netlist): { circuit: Circuit; faults: FaultList } {
  if (netlist.flipflopCount === 0) return { circuit: makeCircuit({ netlist, open }), faults };
  const builder = new NetlistBuilder(netlist.name);
  const sources = netlist.names.slice(0, sourceCount(netlist)).map((name) => builder.input(name));
  const handles = builder.copyGates(netlist, sources);
  netlist.outputs.forEach((net, i) => builder.output(netlist.outputNames[i], handles[net]));
  const buffers = new Map<string | undefined, string>();
  nextStateNets(netlist).forEach((next, i) => {
    const flipflop = netlist.names[netlist.inputCount + i];
    const buffer = builder.freshName(`${flipflop}_next`);
    buffers.set(flipflop, buffer);
    builder.output(buffer, builder.gate(buffer, Op.Buf, [handles[next]]));
  });
  const moved = (fault: Fault): Fault => {
    const sink = "sink" in fault ? buffers.get(fault.sink) : undefined;
    return sink === undefined ? fault : ({ ...fault, sink } as Fault);
  };
  const circuit = makeCircuit({ netlist: builder.build(), open: open && neverOpen(open, netlist.flipflopCount) });
  return { circuit, faults: faults.map((parts) => parts.map(moved)) };
}

/** `open` with `count` more outputs, which are 0. */
function neverOpen(open: Netlist, count: number): Netlist {
  const builder = new NetlistBuilder(open.name);
  const sources = open.names.slice(0, open.inputCount).map((name) => builder.input(name));
  const handles = builder.copyGates(open, sources);
  open.outputs.forEach((net, i) => builder.output(open.outputNames[i], handles[net]));
  const never = builder.gate(builder.freshName("never"), Op.Const0, []);
  for (let i = 0; i < count; i++) builder.output(builder.freshName(`never_${i}`), never);
  return builder.build();
}
