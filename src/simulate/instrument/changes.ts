import { struckNet } from "../../circuit/apply.js";
import { bridgedNets } from "../../circuit/bridge.js";
import { type Edits, editsOf } from "../../circuit/edits.js";
import { type BridgeFault, type Fault, isNetlistEdit, isTransient } from "../../circuit/fault.js";
import type { Netlist } from "../../circuit/netlist.js";
import { flipflopNamed } from "../../circuit/sites.js";
import { addTo } from "../../support/multimap.js";

/** What the readers of a net see: the driver of one net, or those of several, joined by bridges. */
export type Short = number | { readonly mode: "and" | "or"; readonly sides: readonly [Short, Short] };

/** All that one fault, single or multiple, does to a netlist. The maps are by net, and cycles count from 0. */
export interface Changes extends Edits {
  readonly shorts: ReadonlyMap<number, Short>;
  readonly upset: ReadonlyMap<number, readonly number[]>;
  readonly glitch: ReadonlyMap<number, readonly number[]>;
  readonly powerup: ReadonlyMap<number, string>;
  /** The nets whose driver, pins or readers are changed. */
  readonly nets: ReadonlySet<number>;
}

export const driversOf = (short: Short): number[] =>
  typeof short === "number" ? [short] : short.sides.flatMap(driversOf);

/** As `withBridges` joins them. */
function shortsOf(netlist: Netlist, bridges: readonly BridgeFault[]): Map<number, Short> {
  const shorts = new Map<number, Short>();
  const groups = new Map<number, readonly number[]>();
  for (const bridge of bridges) {
    const ends = bridgedNets(netlist, bridge);
    const [first, second] = ends.map((net) => shorts.get(net) ?? net);
    if (first === second) continue;
    const short: Short = bridge.mode === "over" ? first : { mode: bridge.mode, sides: [first, second] };
    const group = ends.flatMap((net) => groups.get(net) ?? net);
    for (const net of group) {
      shorts.set(net, short);
      groups.set(net, group);
    }
  }
  return shorts;
}

/** Transition faults are passed over. Power-up faults count only if `powersUp`. */
export function changesOf(netlist: Netlist, faults: readonly Fault[], powersUp: boolean): Changes {
  const edits = editsOf(netlist, faults.filter(isNetlistEdit));
  const bridges = faults.filter((fault) => fault.kind === "bridge");
  const shorts = shortsOf(netlist, bridges);
  const strikes = { upset: new Map<number, number[]>(), glitch: new Map<number, number[]>() };
  const powerup = new Map<number, string>();
  for (const fault of faults) {
    if (isTransient(fault)) {
      addTo(strikes[fault.kind], struckNet(netlist, fault), fault.cycle - 1);
    } else if (fault.kind === "powerup") {
      const net = netlist.inputCount + flipflopNamed(netlist, fault.flipflop);
      if (powersUp) powerup.set(net, fault.value);
    }
  }
  const nets = new Set<number>();
  for (const changed of [edits.flips, edits.stuckStems, shorts, strikes.upset, strikes.glitch, powerup])
    for (const net of changed.keys()) nets.add(net);
  for (const { sink } of edits.pins.values()) nets.add(sink);
  return { ...edits, ...strikes, shorts, powerup, nets };
}
