import type { Cover } from "./cover.js";
import { coversEverything, withBit } from "./cube.js";
import type { StuckFault } from "./fault.js";
import { madeFor } from "./fault-origin.js";
import { lowerGate, wordLogic } from "./lower.js";
import { faninsOf, fanoutsOf, isTie, type Netlist, netNamed, Op } from "./netlist.js";
import { stuckAt } from "./sites.js";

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

/** In place of a gate, for a fault that collapsing keeps. */
const KEPT = -1;

/**
 * Visits both stuck-at faults of every stem, and of every branch where a net goes to several places. With `keptOnly`
 * it passes over those that collapsing drops; else it tells for each the gate that it is dropped at, or `KEPT`.
 */
function forEachFault(netlist: Netlist, keptOnly: boolean, visit: (fault: StuckFault, gate: number) => void): void {
  const { names } = netlist;
  const { start, sinks, pins } = fanoutsOf(netlist);
  const outputsOf = new Array<number[] | undefined>(names.length);
  netlist.outputs.forEach((net, output) => (outputsOf[net] ??= []).push(output));
  for (let fault = 0; fault < 2 * names.length; fault++) {
    const net = fault >> 1;
    const value = (fault & 1) as 0 | 1;
    if (isTie(netlist, net)) continue;
    const first = start[net];
    const end = start[net + 1];
    const outputs = outputsOf[net];
    const branches = end - first + (outputs?.length ?? 0);
    const gate =
      branches === 1 && end > first && controls(netlist, sinks[first], pins[first], value) ? sinks[first] : KEPT;
    if (!keptOnly || gate === KEPT) visit(madeFor(netlist, { kind: "stuck", net: names[net], value }), gate);
    if (branches < 2) continue;
    for (let at = first; at < end; at++) {
      const sink = sinks[at];
      const dropped = controls(netlist, sink, pins[at], value);
      if (keptOnly && dropped) continue;
      const entersTwice = (at > first && sinks[at - 1] === sink) || (at + 1 < end && sinks[at + 1] === sink);
      const branch = entersTwice
        ? stuckAt(netlist, { at: "pin", net, sink, pin: pins[at] }, value)
        : madeFor(netlist, { kind: "stuck", net: names[net], sink: names[sink], value });
      visit(branch, dropped ? sink : KEPT);
    }
    if (outputs) for (const output of outputs) visit(stuckAt(netlist, { at: "output", net, output }, value), KEPT);
  }
}

/** Collapsing drops a fault on a gate's input that equals one on its output; nothing is merged across a flip-flop. */
export function stuckFaults(netlist: Netlist, { collapsed }: { readonly collapsed: boolean }): StuckFault[] {
  const faults: StuckFault[] = [];
  forEachFault(netlist, collapsed, (fault) => faults.push(fault));
  return faults;
}

export interface CollapsedFault {
  readonly fault: StuckFault;
  /** The faults that collapsing dropped in its favour. */
  readonly equivalents: readonly StuckFault[];
}

/** The fault on the output of `gate` that a controlling value on a pin equals, as twice the net plus the value. */
function forcedStem(netlist: Netlist, gate: number, value: number): number {
  const pins = Array.from(faninsOf(netlist, gate), () => value);
  return 2 * gate + (lowerGate<number>(wordLogic, netlist, gate, pins) & 1);
}

/** The faults that collapsing drops, each with the stem fault that it equals, as twice the net plus the value. */
export function droppedFaults(netlist: Netlist): [fault: StuckFault, stem: number][] {
  const dropped: [StuckFault, number][] = [];
  forEachFault(netlist, false, (fault, gate) => {
    if (gate !== KEPT) dropped.push([fault, forcedStem(netlist, gate, fault.value)]);
  });
  return dropped;
}

/** The collapsed faults in the order of `stuckFaults`, each with those that it stands for. */
export function collapsedFaults(netlist: Netlist): CollapsedFault[] {
  const kept: { fault: StuckFault; equivalents: StuckFault[] }[] = [];
  /** By stem fault, as twice the net plus the value: its row, or the later stem fault that it equals. */
  const ofStem = new Map<number, (typeof kept)[number] | number>();
  const dropped: [fault: StuckFault, stem: number][] = [];
  forEachFault(netlist, false, (fault, gate) => {
    const { value } = fault;
    let standIn: (typeof kept)[number] | number = { fault, equivalents: [] };
    if (gate === KEPT) kept.push(standIn);
    else {
      standIn = forcedStem(netlist, gate, value);
      dropped.push([fault, standIn]);
    }
    if (fault.sink === undefined && !fault.output) ofStem.set(2 * netNamed(netlist, fault.net) + value, standIn);
  });
  for (const [stem, next] of [...ofStem].reverse())
    if (typeof next === "number") ofStem.set(stem, ofStem.get(next) ?? next);
  for (const [fault, stem] of dropped) (ofStem.get(stem) as (typeof kept)[number]).equivalents.push(fault);
  return kept;
}
