import { editNetlist } from "../../circuit/apply.js";
import { bridgedNets } from "../../circuit/bridge.js";
import { flipRow } from "../../circuit/cover.js";
import type { NetlistEdit } from "../../circuit/fault.js";
import { type Logic, lowerCover, lowerGate } from "../../circuit/lower.js";
import { coverOfGate, faninsOf, fanoutCone, isMacro, type Netlist, netNamed } from "../../circuit/netlist.js";
import { siteOf } from "../../circuit/sites.js";

/** What the readers of a net, or one output, get in place of the good value. */
export interface Change<T> {
  readonly at: "net" | "output";
  readonly place: number;
  readonly value: T;
}

/**
 * A single fault in combinational logic, as values that follow from the good ones: with no loop, nothing that it
 * reads depends on it. Only a bridge has two changes, and no pattern excites both.
 */
export function changesOf<T>(
  logic: Logic<T>,
  netlist: Netlist,
  fault: NetlistEdit,
  good: (net: number) => T,
): Change<T>[] {
  const pinsOf = (net: number): T[] => Array.from(faninsOf(netlist, net), (fanin) => good(fanin));
  if (fault.kind === "flip") {
    const net = netNamed(netlist, fault.macro);
    const value = lowerCover(logic, flipRow(coverOfGate(netlist, net), fault.row), pinsOf(net));
    return [{ at: "net", place: net, value }];
  }
  if (fault.kind === "bridge") {
    const [net, other] = bridgedNets(netlist, fault);
    const [a, b] = [good(net), good(other)];
    if (fault.mode === "over") return [{ at: "net", place: other, value: a }];
    const value = fault.mode === "and" ? logic.and(a, b) : logic.not(logic.and(logic.not(a), logic.not(b)));
    return [net, other].map((place) => ({ at: "net", place, value }));
  }
  const site = siteOf(netlist, fault);
  const value =
    fault.kind === "rewire" ? good(netNamed(netlist, fault.to)) : fault.value ? logic.not(logic.zero) : logic.zero;
  if (site.at === "stem") return [{ at: "net", place: site.net, value }];
  if (site.at === "output") return [{ at: "output", place: site.output, value }];
  const pins = pinsOf(site.sink).with(site.pin - netlist.faninStart[site.sink], value);
  return [{ at: "net", place: site.sink, value: lowerGate(logic, netlist, site.sink, pins) }];
}

function isSound(netlist: Netlist, fault: NetlistEdit): boolean {
  const reaches = (from: number, to: number): boolean => from <= to && fanoutCone(netlist, from)[to] === 1;
  if (fault.kind === "flip") {
    const net = netNamed(netlist, fault.macro);
    return isMacro(netlist, net) && /^[01]*$/.test(fault.row) && fault.row.length === faninsOf(netlist, net).length;
  }
  if (fault.kind === "bridge") {
    const [net, other] = bridgedNets(netlist, fault);
    return !reaches(other, net) && (fault.mode === "over" || !reaches(net, other));
  }
  const site = siteOf(netlist, fault);
  return fault.kind === "stuck" || site.at !== "pin" || !reaches(site.sink, netNamed(netlist, fault.to));
}

/** Refuses a fault that `inject` would refuse, in its words. `changesOf` takes that for granted. */
export function checkEdit(netlist: Netlist, fault: NetlistEdit): void {
  if (!isSound(netlist, fault)) editNetlist(netlist, [fault]);
}
