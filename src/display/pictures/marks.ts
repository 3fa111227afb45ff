import { type Fault, faultText } from "../../circuit/fault.js";
import { faninsOf, findNet, isMacro, isTie, type Netlist } from "../../circuit/netlist.js";
import { formulaOf } from "../../explain/gate-functions.js";
import { listed } from "../../support/words.js";
import type { Scene } from "../view.js";
import { type Mark, shortened } from "./svg.js";

/** Where a scene's faults and candidates sit. A fault wins over a candidate at the same place. */
export interface Marks {
  readonly nets: Map<number, Mark>;
  readonly pins: Map<number, Mark>;
  readonly outputs: Map<number, Mark>;
  /** The nets that the picture must show. */
  readonly focus: number[];
}

const NOUNS = {
  unknown: "Undecided fault",
  redundant: "Redundant fault",
  partial: "Partial fault",
  candidate: "Candidate",
  fault: "Fault",
} as const;

/** Weakest first. */
export function markedFaults(scene: Scene): (readonly [keyof typeof NOUNS, readonly Fault[]])[] {
  const { circuit, faults = circuit.faults, candidates = [], classes } = scene;
  const lists = { ...classes, candidate: candidates.flat(), fault: faults };
  return (Object.keys(NOUNS) as (keyof typeof NOUNS)[])
    .map((mark) => [mark, lists[mark] ?? []] as const)
    .filter(([, list]) => list.length > 0);
}

export function legendOf(scene: Scene): (readonly [Mark, string])[] {
  const legend = markedFaults(scene)
    .reverse()
    .map(([mark, faults]): readonly [Mark, string] => {
      const texts = faults.map((fault) => shortened(faultText(fault), 60));
      return [mark, `${NOUNS[mark]}${faults.length > 1 ? "s" : ""}: ${listed(texts, "and", 3)}`];
    });
  return scene.highlight?.nets.length ? [...legend, ["highlight", scene.highlight.meaning]] : legend;
}

/** The gates and flip-flops that `reference` lacks, or has with other pins or another function. */
export function changedNets(netlist: Netlist, reference: Netlist): number[] {
  const textOf = (side: Netlist, net: number): string => {
    const pins = Array.from(faninsOf(side, net), (fanin) => side.names[fanin]);
    return JSON.stringify([pins, isMacro(side, net) ? formulaOf(side, net) : side.ops[net]]);
  };
  return [...netlist.names.keys()].filter((net) => {
    const twin = findNet(reference, netlist.names[net]);
    return twin === undefined || textOf(netlist, net) !== textOf(reference, twin);
  });
}

/** The position among `drivers` of a branch, which is found by its new driver if the fault is already built in. */
function branchAt(netlist: Netlist, drivers: Int32Array, fault: Fault & { kind: "stuck" | "rewire" }): number {
  if (fault.pin !== undefined) return fault.pin - 1;
  const before = drivers.indexOf(findNet(netlist, fault.net) ?? -1);
  if (before >= 0) return before;
  return fault.kind === "rewire"
    ? drivers.lastIndexOf(findNet(netlist, fault.to) ?? -1)
    : drivers.findIndex((net) => isTie(netlist, net));
}

export function marksOf(scene: Scene): Marks {
  const { netlist } = scene.circuit;
  const marks: Marks = { nets: new Map(), pins: new Map(), outputs: new Map(), focus: [] };
  for (const net of scene.highlight?.nets ?? []) {
    marks.focus.push(net);
    marks.nets.set(net, "highlight");
  }
  for (const [mark, faults] of markedFaults(scene)) {
    for (const fault of faults) {
      if (fault.kind === "transition") continue;
      const isBranch = fault.kind === "rewire" || fault.kind === "stuck";
      const name = "net" in fault ? fault.net : fault.kind === "flip" ? fault.macro : fault.flipflop;
      const net = findNet(netlist, isBranch ? (fault.sink ?? name) : name);
      if (net === undefined) continue;
      const other = fault.kind === "bridge" ? findNet(netlist, fault.other) : undefined;
      if (other !== undefined) {
        marks.focus.push(other);
        marks.nets.set(other, mark);
      }
      marks.focus.push(net);
      if (isBranch && fault.output) marks.outputs.set(branchAt(netlist, netlist.outputs, fault), mark);
      else if (!isBranch || fault.sink === undefined) marks.nets.set(net, mark);
      else {
        const position = branchAt(netlist, faninsOf(netlist, net), fault);
        if (position < 0) marks.nets.set(net, mark);
        else marks.pins.set(netlist.faninStart[net] + position, mark);
      }
    }
  }
  return marks;
}
