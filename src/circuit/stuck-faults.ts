import type { Cover } from "./cover.js";
import { coversEverything, withBit } from "./cube.js";
import type { StuckFault } from "./fault.js";
import { lowerGate, wordLogic } from "./lower.js";
import { faninsOf, fanoutsOf, isTie, type Netlist, Op } from "./netlist.js";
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

/** Visits both stuck-at faults of every stem, and of every branch where a net goes to several places. */
function forEachFault(netlist: Netlist, visit: (site: Site, value: 0 | 1, onlyWay?: Site) => void): void {
  const { start, sinks, pins } = fanoutsOf(netlist);
  const outputSites = new Map<number, Site[]>();
  netlist.outputs.forEach((net, output) =>
    outputSites.set(net, [...(outputSites.get(net) ?? []), { at: "output", net, output }]),
  );
  for (let net = 0; net < netlist.names.length; net++) {
    if (isTie(netlist, net)) continue;
    const branches: Site[] = [];
    for (let i = start[net]; i < start[net + 1]; i++) branches.push({ at: "pin", net, sink: sinks[i], pin: pins[i] });
    branches.push(...(outputSites.get(net) ?? []));
    for (const value of [0, 1] as const) {
      visit({ at: "stem", net }, value, branches.length === 1 ? branches[0] : undefined);
      if (branches.length > 1) for (const site of branches) visit(site, value, site);
    }
  }
}

function isCollapsed(netlist: Netlist, way: Site | undefined, value: 0 | 1): way is Site & { at: "pin" } {
  return way?.at === "pin" && controls(netlist, way.sink, way.pin, value);
}

/** Collapsing drops a fault on a gate's input that equals one on its output; nothing is merged across a flip-flop. */
export function stuckFaults(netlist: Netlist, { collapsed }: { readonly collapsed: boolean }): StuckFault[] {
  const faults: StuckFault[] = [];
  forEachFault(netlist, (site, value, way) => {
    if (!collapsed || !isCollapsed(netlist, way, value)) faults.push(stuckAt(netlist, site, value));
  });
  return faults;
}

export interface CollapsedFault {
  readonly fault: StuckFault;
  /** The faults that collapsing dropped in its favour. */
  readonly equivalents: readonly StuckFault[];
}

/** The collapsed faults in the order of `stuckFaults`, each with those that it stands for. */
export function collapsedFaults(netlist: Netlist): CollapsedFault[] {
  const kept: { fault: StuckFault; equivalents: StuckFault[] }[] = [];
  /** By stem fault, as twice the net plus the value: its row, or the later stem fault that it equals. */
  const ofStem = new Map<number, (typeof kept)[number] | number>();
  const dropped: [fault: StuckFault, stem: number][] = [];
  forEachFault(netlist, (site, value, way) => {
    const fault = stuckAt(netlist, site, value);
    if (isCollapsed(netlist, way, value)) {
      const pins = Array.from(faninsOf(netlist, way.sink), () => value);
      const stem = 2 * way.sink + (lowerGate<number>(wordLogic, netlist, way.sink, pins) & 1);
      dropped.push([fault, stem]);
      if (site.at === "stem") ofStem.set(2 * site.net + value, stem);
    } else {
      kept.push({ fault, equivalents: [] });
      if (site.at === "stem") ofStem.set(2 * site.net + value, kept[kept.length - 1]);
    }
  });
  for (const [stem, next] of [...ofStem].reverse())
    if (typeof next === "number") ofStem.set(stem, ofStem.get(next) ?? next);
  for (const [fault, stem] of dropped) (ofStem.get(stem) as (typeof kept)[number]).equivalents.push(fault);
  return kept;
}
