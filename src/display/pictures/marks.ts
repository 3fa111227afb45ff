import { type Fault, faultText } from "../../circuit/fault.js";
import { faninsOf, findNet, isTie, type Netlist } from "../../circuit/netlist.js";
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

export function markedFaults({
  circuit,
  faults = circuit.faults,
  candidates = [],
}: Scene): (readonly [Mark, readonly Fault[]])[] {
  return [["candidate", candidates.flat()] as const, ["fault", faults] as const].filter(([, list]) => list.length > 0);
}

export function legendOf(scene: Scene): (readonly [Mark, string])[] {
  return markedFaults(scene)
    .reverse()
    .map(([mark, faults]) => {
      return [
        mark,
        `${mark === "fault" ? "Fault" : "Candidate"}${faults.length > 1 ? "s" : ""}: ${listed(
          faults.map((fault) => shortened(faultText(fault), 60)),
          "and",
          3,
        )}`,
      ];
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
