import { InputError } from "../support/errors.js";
import { listed, plural } from "../support/words.js";
import { type Cover, flipRow } from "./cover.js";
import type { FlipFault, NetlistEdit, RewireFault, StuckFault } from "./fault.js";
import { coverOfGate, faninsOf, findNet, isMacro, type Netlist, netNamed } from "./netlist.js";
import { type Site, siteOf } from "./sites.js";

/** In place of a net: the constant that a pin is tied to. It is its own inverse. */
export const tieMark = (value: number): number => -1 - value;

/** What flips, rewires and stuck-at faults change in a netlist, in numbers. */
export interface Edits {
  /** By macro: its new function, and the rows that were flipped. */
  readonly flips: Map<number, { readonly cover: Cover; readonly rows: readonly string[] }>;
  /** By index of `fanins`: the pin's gate or flip-flop, and the net or `tieMark` that now drives it. */
  readonly pins: Map<number, { readonly sink: number; readonly driver: number }>;
  /** By index of `outputs`: the new driver. */
  readonly outputs: Map<number, number>;
  readonly stuckStems: Map<number, 0 | 1>;
}

function flip(netlist: Netlist, { flips }: Edits, { macro, row }: FlipFault): void {
  const net = netNamed(netlist, macro);
  if (!isMacro(netlist, net))
    throw new InputError(`${macro} is not a macro, so it has no truth table`, { subject: macro });
  const pins = Array.from(faninsOf(netlist, net), (fanin) => netlist.names[fanin]);
  if (row.length !== pins.length || /[^01]/.test(row)) {
    const hint = pins.length === 0 ? undefined : `a row has one bit for each of ${listed(pins)}`;
    throw new InputError(`${macro} has ${plural(pins.length, "input")}, so it has no row ${row}`, {
      subject: row,
      hint,
    });
  }
  const { cover, rows } = flips.get(net) ?? { cover: coverOfGate(netlist, net), rows: [] };
  flips.set(net, { cover: flipRow(cover, row), rows: [...rows, row] });
}

export function editedFanins(netlist: Netlist, { pins }: Edits): Int32Array {
  const fanins = netlist.fanins.slice();
  for (const [pin, { driver }] of pins) fanins[pin] = driver;
  return fanins;
}

function locate(netlist: Netlist, edits: Edits, fault: RewireFault | StuckFault): Site {
  const net = netNamed(netlist, fault.net);
  const sink = fault.sink === undefined ? undefined : findNet(netlist, fault.sink);
  const madeEarlier =
    sink !== undefined &&
    !faninsOf(netlist, sink).includes(net) &&
    [...edits.pins.values()].some((pin) => pin.sink === sink && pin.driver === net);
  return siteOf(madeEarlier ? { ...netlist, fanins: editedFanins(netlist, edits) } : netlist, fault);
}

/**
 * The faults happen at once, so that two rewires can swap pins; a branch that only an earlier fault of the list made
 * is understood too. Bridges are left out: they join the nets of the edited netlist.
 */
export function editsOf(netlist: Netlist, faults: readonly NetlistEdit[]): Edits {
  const edits: Edits = { flips: new Map(), pins: new Map(), outputs: new Map(), stuckStems: new Map() };
  for (const fault of faults) {
    if (fault.kind === "flip") flip(netlist, edits, fault);
    if (fault.kind !== "rewire" && fault.kind !== "stuck") continue;
    const site = locate(netlist, edits, fault);
    const driver = fault.kind === "rewire" ? netNamed(netlist, fault.to) : tieMark(fault.value);
    if (site.at === "pin") edits.pins.set(site.pin, { sink: site.sink, driver });
    else if (site.at === "output") edits.outputs.set(site.output, driver);
    else if (fault.kind === "stuck") edits.stuckStems.set(site.net, fault.value);
  }
  return edits;
}
