// A bridge or a rewire may read a net that comes later in the circuit, and many of them in one netlist would close
// loops. So they read such nets from a second, fault-free copy of the logic, and from copies of the few gates on the
// way that the same fault changes.
import { tieMark } from "../../circuit/edits.js";
import { levelsOf, type Netlist, sourceCount } from "../../circuit/netlist.js";
import { type Changes, driversOf, type Short } from "./changes.js";
import type { FaultyGates } from "./faulty-gates.js";
import { type GateList, ONE } from "./gate-list.js";

const ON_PATH = -1;

/** The nets that a fault reads before their turn, or that it shorts. */
function netsAhead(netlist: Netlist, { pins, shorts }: Changes): number[] {
  const late = [...pins.values()].filter(({ sink, driver }) => sink >= sourceCount(netlist) && driver >= sink);
  return [...shorts.keys(), ...late.map(({ driver }) => driver)];
}

/** What the readers of each of `netsAhead` see under one fault, or nothing if it closes a loop. `good` is by net. */
export function readAhead(
  gates: GateList,
  faulty: FaultyGates,
  good: readonly number[],
  changes: Changes,
): Map<number, number> | undefined {
  const { netlist } = faulty;
  const { fanins, faninStart } = netlist;
  // Rewires that close a loop are refused even where a bridge would open it again.
  if (changes.shorts.size > 0 && changes.pins.size > 0)
    if (!readAhead(gates, faulty, good, { ...changes, shorts: new Map() })) return undefined;
  const wanted = netsAhead(netlist, changes);
  const levels = levelsOf(netlist);
  let [firstChanged, lowestChanged] = [Infinity, Infinity];
  for (const net of changes.nets) {
    firstChanged = Math.min(firstChanged, net);
    lowestChanged = Math.min(lowestChanged, levels[net]);
  }
  const driven = new Map<number, number>();
  const drivenAt = (net: number): number | undefined =>
    net < firstChanged || levels[net] < lowestChanged ? good[net] : driven.get(net);
  const shortAt = (net: number): Short => changes.shorts.get(net) ?? net;
  const signalOf = (short: Short): number => {
    if (typeof short !== "number") return gates[short.mode](signalOf(short.sides[0]), signalOf(short.sides[1]));
    return short < 0 ? tieMark(short) : (drivenAt(short) as number);
  };
  const readBy = (net: number): Short[] => {
    const shorts: Short[] = [];
    for (let pin = faninStart[net]; net >= sourceCount(netlist) && pin < faninStart[net + 1]; pin++)
      shorts.push(shortAt(changes.pins.get(pin)?.driver ?? fanins[pin]));
    return shorts;
  };
  // Depth first. A net is on the stack to be opened, and then as its complement to be finished.
  const stack = wanted.map(shortAt).flatMap(driversOf);
  for (let top = stack.pop(); top !== undefined; top = stack.pop()) {
    if (top < 0) {
      const net = ~top;
      const pins = readBy(net).map(signalOf);
      const same = !changes.nets.has(net) && pins.every((pin, i) => pin === good[fanins[faninStart[net] + i]]);
      driven.set(net, same ? good[net] : faulty.drive(net, pins, [{ changes, on: ONE }]));
    } else if (drivenAt(top) === ON_PATH) return undefined;
    else if (drivenAt(top) === undefined) {
      driven.set(top, ON_PATH);
      stack.push(~top);
      for (const short of readBy(top)) for (const driver of driversOf(short)) if (driver >= 0) stack.push(driver);
    }
  }
  return new Map(wanted.map((net) => [net, signalOf(shortAt(net))]));
}
