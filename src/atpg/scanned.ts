import { type Circuit, makeCircuit } from "../circuit/circuit.js";
import type { Fault } from "../circuit/fault.js";
import { type Netlist, nextStateNets, Op, sourceCount } from "../circuit/netlist.js";
import { withClosedOutputs, withSourcesAsInputs } from "../circuit/scan.js";

export type TargetFaults = readonly (readonly Fault[])[];

/**
 * The netlist with each flip-flop cut into an input and an output, and the faults as they read there. The
 * flip-flop's name stays with the input, and its pin goes to a buffer, so that every fault site survives.
 */
export function scanned(
  netlist: Netlist,
  faults: TargetFaults,
  open?: Netlist,
): { circuit: Circuit; faults: TargetFaults } {
  if (netlist.flipflopCount === 0) return { circuit: makeCircuit({ netlist, open }), faults };
  const flipflops = netlist.names.slice(netlist.inputCount, sourceCount(netlist));
  const buffers = new Map<string | undefined, string>();
  const cut = withSourcesAsInputs(netlist, flipflops, (builder, handles, i) => {
    const buffer = builder.freshName(`${flipflops[i]}_next`);
    buffers.set(flipflops[i], buffer);
    return builder.gate(buffer, Op.Buf, [handles[nextStateNets(netlist)[i]]]);
  });
  const moved = (fault: Fault): Fault => {
    const sink = "sink" in fault ? buffers.get(fault.sink) : undefined;
    return sink === undefined ? fault : ({ ...fault, sink } as Fault);
  };
  const circuit = makeCircuit({ netlist: cut, open: open && withClosedOutputs(open, flipflops) });
  return { circuit, faults: faults.map((parts) => parts.map(moved)) };
}
