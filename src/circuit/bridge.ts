import { InputError } from "../support/errors.js";
import { listed } from "../support/words.js";
import { LoopError, NetlistBuilder } from "./builder.js";
import { type BridgeFault, faultText } from "./fault.js";
import { faninsOf, findNet, type Netlist, netNamed, Op } from "./netlist.js";

const WIRED = { and: Op.And, or: Op.Or, over: Op.Buf } as const;

/** The two nets of a bridge. */
export function bridgedNets(netlist: Netlist, fault: BridgeFault): [net: number, other: number] {
  if (fault.net === fault.other)
    throw new InputError(`a bridge joins two nets, and this one names ${fault.net} twice`, { subject: fault.other });
  return [netNamed(netlist, fault.net), netNamed(netlist, fault.other)];
}

/** The fault for a bridge between two nets. A wired AND or OR has no direction, and names the earlier net first. */
export function bridgeOf({ names }: Netlist, net: number, mode: BridgeFault["mode"], other: number): BridgeFault {
  const [first, second] = mode !== "over" && other < net ? [other, net] : [net, other];
  return { kind: "bridge", net: names[first], mode, other: names[second] };
}

const gateStem = ({ net, mode, other }: BridgeFault): string => `${net}_${mode}_${other}`;

/** The gate that `withBridges` made for a bridge. Where its name was taken it has a number, and is known by its first pin. */
export function bridgeGate(netlist: Netlist, bridge: BridgeFault, firstPin: number): number | undefined {
  const stem = gateStem(bridge);
  const plain = findNet(netlist, stem);
  for (let net = plain, suffix = 2; net !== undefined; net = findNet(netlist, `${stem}_${suffix++}`))
    if (faninsOf(netlist, net)[0] === firstPin) return net;
  return plain;
}

/** The user knows the bridges and their nets, not the `gates` that stand for them. */
function loopError({ nets }: LoopError, gates: ReadonlyMap<string, BridgeFault>): InputError {
  const closing = [...gates].flatMap(([gate, bridge]) => (nets.includes(gate) ? [bridge] : []));
  const names = new Set([
    ...closing.flatMap(({ net, other }) => [net, other]),
    ...nets.filter((net) => !gates.has(net)),
  ]);
  return new InputError(
    `${listed(closing.map(faultText))} would close a combinational loop through ${listed([...names])}`,
    { subject: closing[0].other, hint: "a net that depends on the other within one cycle cannot drive it" },
  );
}

/**
 * The netlist with a gate for each bridge, which all readers of both nets then read. A net keeps its name for what its
 * own driver gives. Bridges that share a net join in their order. `stuck` holds the sources that are stuck, by name.
 */
export function withBridges(
  netlist: Netlist,
  bridges: readonly BridgeFault[],
  stuck: ReadonlyMap<string, 0 | 1> = new Map(),
): Netlist {
  const builder = new NetlistBuilder(netlist.name);
  const seen = netlist.names.map((name) => builder.net(name));
  const joined = new Set(bridges.flatMap((bridge) => bridgedNets(netlist, bridge)));
  for (const net of joined) {
    const value = stuck.get(netlist.names[net]);
    if (value !== undefined) seen[net] = builder.gate(builder.freshName(`tie${value}`), value ? Op.Tie1 : Op.Tie0, []);
  }
  const gates = new Map<string, BridgeFault>();
  for (const bridge of bridges) {
    const sides = bridgedNets(netlist, bridge).map((net) => seen[net]);
    const name = builder.freshName(gateStem(bridge));
    gates.set(name, bridge);
    const short = builder.gate(name, WIRED[bridge.mode], bridge.mode === "over" ? [sides[0]] : sides);
    for (const net of joined) if (sides.includes(seen[net])) seen[net] = short;
  }
  builder.copyRewired(netlist, (driver) => seen[driver]);
  try {
    return builder.build();
  } catch (error) {
    throw error instanceof LoopError ? loopError(error, gates) : error;
  }
}
