import type { NetlistBuilder } from "../circuit/builder.js";
import type { Circuit } from "../circuit/circuit.js";
import { netsOnPins } from "../circuit/edited-design.js";
import {
  faninCone,
  faninsOf,
  fanoutsOf,
  logicOf,
  netNamed,
  nextStateNets,
  Op,
  sourceCount,
} from "../circuit/netlist.js";

/** The gates that only turn the data pins of the flip-flops `bits` into their next values. */
function clockingGates({ netlist, design }: Circuit, bits: ReadonlySet<number>): Uint8Array {
  const next = nextStateNets(netlist);
  const { start } = fanoutsOf(netlist);
  const needed = faninCone(netlist, [
    ...netlist.outputs,
    ...next.filter((_, bit) => !bits.has(bit)),
    ...[...netlist.names.keys()].filter((net) => start[net] === start[net + 1]),
    ...(design?.flipflops ?? []).flatMap(netsOnPins).map((name) => netNamed(netlist, name)),
    ...(design?.asynchronous ?? []).map(({ settled }) => netNamed(netlist, settled)),
  ]);
  return needed.map((isNeeded) => 1 - isNeeded);
}

/**
 * Adds the machine's gates on the given sources, and gives each net's handle. The flip-flops `replaced` have their edges
 * and controls elsewhere now: their sources are settled already, and their next values are not made.
 */
export function copyLogic(
  builder: NetlistBuilder,
  machine: Circuit,
  sources: readonly number[],
  replaced: ReadonlySet<number>,
): number[] {
  const { netlist, design } = machine;
  if (replaced.size === 0) return builder.copyGates(netlist, sources);
  const stored = new Map(design?.asynchronous.map(({ flipflop, settled }) => [settled, netNamed(netlist, flipflop)]));
  const [handles, unneeded] = [[...sources], clockingGates(machine, replaced)];
  for (let net = sourceCount(netlist); net < netlist.names.length; net++) {
    const [name, flipflop] = [netlist.names[net], stored.get(netlist.names[net])];
    if (unneeded[net]) continue;
    const pins = Array.from(faninsOf(netlist, net), (pin) => handles[pin]);
    handles[net] =
      flipflop !== undefined && replaced.has(flipflop - netlist.inputCount)
        ? builder.gate(name, Op.Buf, [handles[flipflop]])
        : builder.gate(name, logicOf(netlist, net), pins);
  }
  return handles;
}
