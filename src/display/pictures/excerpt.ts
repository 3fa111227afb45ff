import { faninsOf, fanoutsOf, type Netlist, sourceCount } from "../../circuit/netlist.js";

/** A gate shows no more pins than this. */
export const MOST_PINS = 12;
const MOST_FANOUTS_FOLLOWED = 3;

/**
 * The nets worth drawing, with at most `limit` gates: all if they fit, else the focus, a path from it to an
 * output (sensitized if there is one), and what lies nearest to those.
 */
export function excerptOf(
  netlist: Netlist,
  focus: readonly number[],
  sensitized: Uint8Array | undefined,
  limit: number,
): Set<number> {
  const firstGate = sourceCount(netlist);
  const wires = Math.max(netlist.fanins.length / 4, firstGate / 2, netlist.outputs.length / 2);
  if (Math.max(netlist.names.length - firstGate, wires) <= limit) return new Set(netlist.names.keys());

  const { start, sinks } = fanoutsOf(netlist);
  const sinksOf = (net: number): Int32Array => sinks.subarray(start[net], start[net + 1]);
  const chosen = new Set<number>();
  // A wide gate takes the room of several.
  let room = limit / 2;
  const add = (net: number): void => {
    if (room <= 0 || chosen.has(net)) return;
    chosen.add(net);
    room -= Math.max(1, Math.min(MOST_PINS, faninsOf(netlist, net).length) / 3);
  };
  focus.forEach(add);
  for (const root of focus) {
    for (let net: number | undefined = root; net !== undefined && room > 0;) {
      add(net);
      net =
        net !== root && net < firstGate
          ? undefined
          : sinksOf(net).find((sink) => sensitized?.[sink] === 1 && sink > (net as number));
    }
  }
  if (chosen.size === 0) add(netlist.outputs[0] ?? netlist.names.length - 1);
  for (const net of chosen) {
    faninsOf(netlist, net).subarray(0, MOST_PINS).forEach(add);
    if (focus.length > 0) sinksOf(net).subarray(0, MOST_FANOUTS_FOLLOWED).forEach(add);
  }
  return chosen;
}
