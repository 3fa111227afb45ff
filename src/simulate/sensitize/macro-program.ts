import { faninCone, faninsOf, levelsOf, type Netlist, sourceCount } from "../../circuit/netlist.js";
import { type Adjacency, adjacency } from "../adjacency.js";
import { Selects } from "./selects.js";

/** A combinational netlist as selects on numbered slots: the zeros, the inputs, the gates, then scratch. */
export interface MacroProgram {
  /** By net. */
  readonly slots: Int32Array;
  readonly inputCount: number;
  readonly slotCount: number;
  readonly selects: Int32Array;
  /** Slot s is computed by the words of `selects` from `selectStart[s]` up to `selectStart[s + 1]`. */
  readonly selectStart: Int32Array;
  /** By slot, without the gates that reach no output. */
  readonly fanouts: Adjacency;
  /** The slot of each output. */
  readonly outputs: Int32Array;
}

/** Each output's cone in turn, the shallowest first: a change that is seen early need not be followed further. */
function shallowConesFirst(netlist: Netlist): number[] {
  const { fanins, faninStart } = netlist;
  const levels = levelsOf(netlist);
  const order = Array.from({ length: sourceCount(netlist) }, (_, net) => net);
  const placed = new Uint8Array(levels.length).fill(1, 0, order.length);
  const nextPin = faninStart.slice();
  for (const root of [...netlist.outputs.toSorted((a, b) => levels[a] - levels[b]), ...levels.keys()]) {
    for (const path = placed[root] ? [] : [root]; path.length > 0;) {
      const net = path[path.length - 1];
      if (nextPin[net] < faninStart[net + 1]) {
        const fanin = fanins[nextPin[net]++];
        if (!placed[fanin]) path.push(fanin);
        continue;
      }
      placed[net] = 1;
      order.push(net);
      path.pop();
    }
  }
  return order;
}

export function compileMacros(netlist: Netlist): MacroProgram {
  const order = shallowConesFirst(netlist);
  const gates = order.slice(netlist.inputCount);
  const slots = new Int32Array(order.length);
  order.forEach((net, i) => (slots[net] = i + 1));
  const selects = new Selects(order.length + 1);
  const selectStart = new Int32Array(order.length + 2);
  for (const net of gates) {
    selects.addGate(netlist, net, slots);
    selectStart[slots[net] + 1] = selects.words.length;
  }
  const live = faninCone(netlist, netlist.outputs);
  const fanouts = adjacency(order.length + 1, (add) => {
    for (const net of gates) if (live[net]) for (const fanin of faninsOf(netlist, net)) add(slots[fanin], slots[net]);
  });
  return {
    slots,
    inputCount: netlist.inputCount,
    slotCount: selects.slotCount,
    selects: Int32Array.from(selects.words),
    selectStart,
    fanouts,
    outputs: netlist.outputs.map((net) => slots[net]),
  };
}
