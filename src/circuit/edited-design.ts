import type { Design, DesignFlipflop } from "./design.js";
import { findNet, type Netlist, nextStateNets } from "./netlist.js";

/** The nets on a flip-flop's data pin, clock gate and asynchronous controls. */
export function netsOnPins({ data, gate, controls }: DesignFlipflop): string[] {
  const pins = [data, gate, ...controls.flatMap(({ signal, value }) => [signal, value])];
  return pins.filter((pin) => typeof pin === "string");
}

/**
 * The design as it reads in a netlist that was made from its own. A flip-flop that is not `intact`, or whose nets are
 * gone, is a plain one there: its clock gates and asynchronous controls are part of the logic.
 */
export function designIn(design: Design, netlist: Netlist, intact: (flipflop: string) => boolean): Design {
  const exists = (name: string): boolean => findNet(netlist, name) !== undefined;
  const known = new Map(design.flipflops.map((entry) => [entry.flipflop, entry]));
  const flipflops = Array.from(nextStateNets(netlist), (next, bit) => {
    const flipflop = netlist.names[netlist.inputCount + bit];
    const entry = known.get(flipflop);
    if (entry && netsOnPins(entry).every(exists) && intact(flipflop)) return entry;
    return { flipflop, data: netlist.names[next], controls: [], edge: design.edges.length === 1 ? 0 : entry?.edge };
  });
  const stillStored = new Set(flipflops.map(({ flipflop }) => flipflop));
  const asynchronous = design.asynchronous.filter(
    ({ flipflop, settled }) => stillStored.has(flipflop) && intact(flipflop) && exists(settled),
  );
  const wires = design.wires && Object.fromEntries(Object.entries(design.wires).filter(([, net]) => exists(net)));
  return { ...design, flipflops, asynchronous, wires, conditions: design.conditions?.filter(exists) };
}
