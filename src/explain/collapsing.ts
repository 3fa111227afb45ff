import type { Circuit } from "../circuit/circuit.js";
import type { StuckFault } from "../circuit/fault.js";
import { stuckAt } from "../circuit/sites.js";
import { type CollapsedFault, collapsedFaults, droppedFaults } from "../circuit/stuck-faults.js";
import { addTo } from "../support/multimap.js";
import { type Tagged, tagged, withHidden } from "../support/tag.js";
import { gateName } from "./gate-functions.js";

export interface CollapsingStep {
  readonly step: number;
  readonly macro: string;
  readonly gate: string;
  /** Faults on the macro's pins, each of which forces its output, and so equals `into`. */
  readonly dropped: readonly StuckFault[];
  readonly into: StuckFault;
  /** How many faults remain. */
  readonly left: number;
}

export interface Collapsing extends Tagged<"Collapsing"> {
  readonly circuit: Circuit;
  readonly total: number;
  readonly left: number;
  readonly steps: readonly CollapsingStep[];
  readonly faults: readonly CollapsedFault[];
}

/** How all stuck-at faults become the collapsed list, gate by gate from the inputs. */
export function explainCollapsing(circuit: Circuit): Collapsing {
  const { netlist } = circuit;
  const [faults, merges] = [collapsedFaults(netlist), droppedFaults(netlist)];
  const byStem = new Map<number, StuckFault[]>();
  for (const [fault, stem] of merges) addTo(byStem, stem, fault);
  const total = faults.length + merges.length;
  let left = total;
  const steps = [...byStem]
    .sort(([a], [b]) => a - b)
    .map(([stem, dropped], i) => {
      const net = stem >> 1;
      const into = stuckAt(netlist, { at: "stem", net }, (stem & 1) as 0 | 1);
      left -= dropped.length;
      return { step: i + 1, macro: netlist.names[net], gate: gateName(netlist, net), dropped, into, left };
    });
  return tagged("Collapsing", withHidden({ total, left, steps, faults }, { circuit }));
}
