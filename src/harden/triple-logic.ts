// Three copies of the logic and of the voters, around flip-flops that are tripled already.
import { NetlistBuilder } from "../circuit/builder.js";
import { withSuffix } from "../circuit/buses.js";
import type { CircuitParts } from "../circuit/circuit.js";
import { faninsOf, logicOf, type Netlist, netNamed, nextStateNets, Op, sourceCount } from "../circuit/netlist.js";
import { rewired } from "./carried-over.js";
import { MAJORITY } from "./storage.js";

const COPIES = ["a", "b", "c"];
const ALL_COPIES = 0b111;

export interface Tripled {
  readonly parts: CircuitParts;
  /** The buffers through which the second and third copy read what all share. */
  readonly barriers: readonly string[];
}

/** Marks the nets that a flip-flop without copies reaches within a cycle. */
function exposedNets(netlist: Netlist, copyOf: readonly number[]): Uint8Array {
  const exposed = new Uint8Array(netlist.names.length).fill(
    1,
    netlist.inputCount + copyOf.length,
    sourceCount(netlist),
  );
  for (let net = sourceCount(netlist); net < exposed.length; net++)
    exposed[net] = Number(faninsOf(netlist, net).some((pin) => exposed[pin]));
  return exposed;
}

/**
 * `copyOf` gives the copy, 0 to 2, of each of the first flip-flops. Each gets its own copy of the logic before it. Each
 * output that depends on no other flip-flop is tripled too, and voted on.
 */
export function tripleLogic(parts: CircuitParts, copyOf: readonly number[]): Tripled {
  const { netlist, design } = parts;
  const { names, inputCount } = netlist;
  const [firstGate, next] = [sourceCount(netlist), nextStateNets(netlist)];
  // The settled value of a flip-flop is part of that flip-flop, so all copies read the same one.
  const owners = new Map<number, number>();
  for (const { flipflop, settled } of design?.asynchronous ?? []) {
    const copy = copyOf.at(netNamed(netlist, flipflop) - inputCount);
    if (copy !== undefined) owners.set(netNamed(netlist, settled), copy);
  }
  const exposed = exposedNets(netlist, copyOf);
  const voted = new Set(netlist.outputs.filter((net) => net >= firstGate && !exposed[net]));
  /** By net, a bit for each copy that has it. */
  const wanted = new Uint8Array(names.length);
  next.forEach((net, bit) => (wanted[net] |= 1 << (copyOf[bit] ?? 0)));
  netlist.outputs.forEach((net) => (wanted[net] |= voted.has(net) ? ALL_COPIES : 1));
  for (let net = names.length - 1; net >= firstGate; net--) {
    const owner = owners.get(net);
    wanted[net] = owner === undefined ? wanted[net] || 1 : 1 << owner;
    for (const pin of faninsOf(netlist, net)) wanted[pin] |= wanted[net];
  }

  const builder = new NetlistBuilder(netlist.name);
  for (const taken of [names, netlist.outputNames]) for (const name of taken) builder.net(name);
  const outputNames = new Set(netlist.outputNames);
  const isShared = (net: number): boolean => net < firstGate || owners.has(net);
  const images = COPIES.map(() => names.map((name) => builder.net(name)));
  const barriers = COPIES.map(() => new Map<number, number>());
  const read = (net: number, copy: number): number => {
    if (copy === 0 || !isShared(net)) return images[copy][net];
    const stem = withSuffix(names[net], `for_${COPIES[copy]}`);
    if (!barriers[copy].has(net))
      barriers[copy].set(net, builder.gate(builder.freshName(stem), Op.Buf, [images[0][net]]));
    return barriers[copy].get(net) as number;
  };
  for (let net = firstGate; net < names.length; net++) {
    for (let copy = 0; copy < COPIES.length; copy++) {
      if (!((wanted[net] >> copy) & 1)) continue;
      const pins = Array.from(faninsOf(netlist, net), (pin) => (owners.has(net) ? images[copy][pin] : read(pin, copy)));
      const keepsName = !(voted.has(net) && outputNames.has(names[net])) && (wanted[net] & ((1 << copy) - 1)) === 0;
      const name = keepsName ? names[net] : builder.freshName(withSuffix(names[net], COPIES[copy]));
      images[copy][net] = builder.gate(name, logicOf(netlist, net), pins);
    }
  }
  const voters = new Map<number, number>();
  netlist.outputs.forEach((net, i) => {
    if (!voted.has(net) || voters.has(net)) return;
    const name = outputNames.has(names[net])
      ? names[net]
      : builder.freshName(withSuffix(netlist.outputNames[i], "voter"));
    voters.set(
      net,
      builder.gate(
        name,
        MAJORITY,
        images.map((image) => image[net]),
      ),
    );
  });
  for (const name of names.slice(0, inputCount)) builder.input(name);
  next.forEach((net, bit) =>
    builder.flipflop(names[inputCount + bit], images[copyOf[bit] ?? 0][net], netlist.powerup[bit]),
  );
  netlist.outputs.forEach((net, i) => builder.output(netlist.outputNames[i], voters.get(net) ?? images[0][net]));

  const inCopy = (copy: number) => (name: string) => builder.nameOf(images[copy][netNamed(netlist, name)]);
  const versionsOf = (net: number): string[] =>
    COPIES.map((_, copy) => builder.nameOf(barriers[copy].get(net) ?? images[copy][net]));
  return {
    parts: {
      ...parts,
      netlist: builder.build(),
      design: design && {
        ...design,
        flipflops: design.flipflops.map((entry, bit) => rewired(entry, inCopy(copyOf[bit] ?? 0))),
        conditions: design.conditions?.flatMap((name) => versionsOf(netNamed(netlist, name))),
      },
    },
    barriers: barriers.flatMap((buffers) => Array.from(buffers.values(), (buffer) => builder.nameOf(buffer))),
  };
}
