import { branchText, type FlipFault, type RewireFault, type StuckFault } from "../circuit/fault.js";
import type { Netlist } from "../circuit/netlist.js";
import { branchOf, type Site, stuckAt } from "../circuit/sites.js";

/** The faults that `locate` proposes. */
export type NetlistFault = FlipFault | RewireFault | StuckFault;

/**
 * A fault in the model's numbers, which stay fixed during a search. `pin` counts from 0 within the macro `net`.
 * An output's `net` is its driver in the model. A `source` may be one of the two constants, which follow the model's last net.
 */
export type Edit =
  | { readonly at: "row"; readonly net: number; readonly row: string }
  | { readonly at: "pin"; readonly net: number; readonly pin: number; readonly source: number }
  | { readonly at: "stem"; readonly net: number; readonly value: 0 | 1 }
  | { readonly at: "output"; readonly net: number; readonly output: number; readonly source: number };

export type Edits = readonly Edit[];

/** Which edits a search may make. Stuck stems count as wires. */
export interface Scope {
  readonly rows: boolean;
  readonly wires: boolean;
}

/** The numbers that stand for 0 and for 1 as sources. */
export function constantNets(model: Netlist): [zero: number, one: number] {
  return [model.names.length, model.names.length + 1];
}

/** The place that an edit changes. A set of edits has at most one for each place. */
export function placeOf(edit: Edit): string {
  switch (edit.at) {
    case "row":
      return `${edit.net}[${edit.row}]`;
    case "pin":
      return `${edit.net}:${edit.pin}`;
    case "stem":
      return `${edit.net}`;
    case "output":
      return `>${edit.output}`;
  }
}

/** Equal for equal sets, in whatever order. */
export function keyOf(edits: Edits): string {
  return edits
    .map((edit) => placeOf(edit) + (edit.at === "row" ? "" : `=${edit.at === "stem" ? edit.value : edit.source}`))
    .sort()
    .join();
}

/** Whether the edit only gives a pin or an output the driver that it has in the model. */
function restores(model: Netlist, edit: Edit): boolean {
  if (edit.at === "pin") return edit.source === model.fanins[model.faninStart[edit.net] + edit.pin];
  return edit.at === "output" && edit.source === edit.net;
}

/** `edits` and then `more`. A second flip of a row undoes the first, and a wire keeps only its last source. */
export function withEdits(model: Netlist, edits: Edits, more: Edits): Edits {
  for (const edit of more) {
    const others = edits.filter((other) => other.net !== edit.net || placeOf(other) !== placeOf(edit));
    const undoes = edit.at === "row" ? others.length < edits.length : restores(model, edit);
    edits = undoes ? others : [...others, edit];
  }
  return edits;
}

export function faultOf(model: Netlist, edit: Edit): NetlistFault {
  if (edit.at === "row") return { kind: "flip", macro: model.names[edit.net], row: edit.row };
  if (edit.at === "stem") return stuckAt(model, edit, edit.value);
  const pin = edit.at === "pin" ? model.faninStart[edit.net] + edit.pin : -1;
  const site: Site = edit.at === "output" ? edit : { at: "pin", net: model.fanins[pin], sink: edit.net, pin };
  const { value, ...branch } = stuckAt(model, site, edit.source === constantNets(model)[1] ? 1 : 0);
  return edit.source < model.names.length
    ? { ...branch, kind: "rewire", to: model.names[edit.source] }
    : { ...branch, value };
}

export function faultsOf(model: Netlist, edits: Edits): NetlistFault[] {
  return edits.map((edit) => faultOf(model, edit));
}

/** Pin `pin` (from 0) of the macro `net`, as a fault names it: `g3->g5`. */
export function pinText(model: Netlist, net: number, pin: number): string {
  return branchText(branchOf(model, net, model.faninStart[net] + pin));
}
