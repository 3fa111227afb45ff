import type { Cover } from "./cover.js";
import { coversEverything, withBit } from "./cube.js";
import type { StuckFault } from "./fault.js";
import { fanoutsOf, isTie, type Netlist, Op } from "./netlist.js";
import { type Site, stuckAt } from "./sites.js";

/** Whether `value` on a pin settles the gate's output, whatever the other pins hold. */
function controls(netlist: Netlist, gate: number, pin: number, value: 0 | 1): boolean {
  const op = netlist.ops[gate];
  if (op === Op.Cover) {
    const position = pin - netlist.faninStart[gate];
    const left = (netlist.covers[gate] as Cover).cubes.filter((cube) => cube[position] !== String(1 - value));
    return left.length === 0 || coversEverything(left.map((cube) => withBit(cube, position, "-")));
  }
  if (op === Op.FlipFlop) return false;
  if (netlist.faninStart[gate + 1] - netlist.faninStart[gate] === 1) return true;
  return value === 0 ? op === Op.And || op === Op.Nand : op === Op.Or || op === Op.Nor;
}

/**
 * Both stuck-at faults of every stem, and of every branch where a net goes to several places. Collapsing
 * drops a fault on a gate's input that equals one on its output; nothing is merged across a flip-flop.
 */
export function stuckFaults(netlist: Netlist, { collapsed }: { readonly collapsed: boolean }): StuckFault[] {
  const { start, sinks, pins } = fanoutsOf(netlist);
  const outputSites = new Map<number, Site[]>();
  netlist.outputs.forEach((net, output) =>
    outputSites.set(net, [...(outputSites.get(net) ?? []), { at: "output", net, output }]),
  );
  const faults: StuckFault[] = [];
  for (let net = 0; net < netlist.names.length; net++) {
    if (isTie(netlist, net)) continue;
    const branches: Site[] = [];
    for (let i = start[net]; i < start[net + 1]; i++) branches.push({ at: "pin", net, sink: sinks[i], pin: pins[i] });
    branches.push(...(outputSites.get(net) ?? []));
    for (const value of [0, 1] as const) {
      const kept = branches.filter(
        (site) => !(collapsed && site.at === "pin" && controls(netlist, site.sink, site.pin, value)),
      );
      if (branches.length !== 1 || kept.length === 1) faults.push(stuckAt(netlist, { at: "stem", net }, value));
      if (branches.length > 1) for (const site of kept) faults.push(stuckAt(netlist, site, value));
    }
  }
  return faults;
}
