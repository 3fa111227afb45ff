import type { Design } from "./design.js";
import { findNet, type Netlist, nextStateNets } from "./netlist.js";

/**
 * The design as it reads in a netlist that was made from its own. A flip-flop that is not `intact`, or whose nets are
 * gone, is a plain one there: its clock gates and asynchronous controls are part of the logic.
 */
export function designIn(design: Design, netlist: Netlist, intact: (flipflop: string) => boolean): Design {
  const exists = (name: unknown): boolean => typeof name !== "string" || findNet(netlist, name) !== undefined;
  const known = new Map(design.flipflops.map((entry) => [entry.flipflop, entry]));
  const flipflops = Array.from(nextStateNets(netlist), (next, bit) => {
    const flipflop = netlist.names[netlist.inputCount + bit];
    const entry = known.get(flipflop);
    const nets = entry && [entry.data, entry.gate, ...entry.controls.flatMap(({ signal, value }) => [signal, value])];
    if (entry && nets?.every(exists) && intact(flipflop)) return entry;
    return { flipflop, data: netlist.names[next], controls: [], edge: design.edges.length === 1 ? 0 : entry?.edge };
  });
  const stillStored = new Set(flipflops.map(({ flipflop }) => flipflop));
  const asynchronous = design.asynchronous.filter(
    ({ flipflop, settled }) => stillStored.has(flipflop) && intact(flipflop) && exists(settled),
  );
  const wires = design.wires && Object.fromEntries(Object.entries(design.wires).filter(([, net]) => exists(net)));
  return { ...design, flipflops, asynchronous, wires, conditions: design.conditions?.filter(exists) };
}
