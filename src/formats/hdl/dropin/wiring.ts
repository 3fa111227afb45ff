// A design as hardware again: logic between ports, latches and flip-flops that have clock pins and asynchronous ones.
import { NetlistBuilder } from "../../../circuit/builder.js";
import type { Circuit } from "../../../circuit/circuit.js";
import type { Design, Signal } from "../../../circuit/design.js";
import { faninsOf, findNet, logicOf, type Netlist, netNamed, Op, sourceCount } from "../../../circuit/netlist.js";

/** Numbers are nets of the logic. */
export interface Flipflop {
  readonly output: number;
  readonly clock: number;
  readonly falling: boolean;
  readonly isGated: boolean;
  readonly data: number;
  readonly controls: readonly { readonly signal: number; readonly active: 0 | 1; readonly value: number }[];
  readonly powerup: string;
}

export interface Latch {
  readonly output: number;
  readonly enable: number;
  readonly transparent: 0 | 1;
  readonly data: number;
}

export interface Wiring {
  /** Combinational. Its inputs are the bits of the ports, and the outputs of the flip-flops and latches. */
  readonly logic: Netlist;
  readonly flipflops: readonly Flipflop[];
  readonly latches: readonly Latch[];
  /** Nothing where mapping has dissolved it. */
  netOf(signal: Signal): number | undefined;
}

export function wiringOf({ netlist }: Circuit, design: Design): Wiring {
  const builder = new NetlistBuilder(netlist.name);
  const portBits = design.ports.flatMap(({ direction, bits }) => (direction === "output" ? [] : bits));
  const ports = new Map(portBits.map((bit) => [bit, builder.input(bit)]));
  for (const name of netlist.names) builder.net(name);
  const levels = [Op.Const0, Op.Const1].map((op, level) => builder.gate(builder.freshName(`level${level}`), op, []));
  // Only next values read the input of an edge, and a flip-flop takes its own when that edge occurs.
  const edges = new Set(design.edges.map(({ input }) => input));
  const handles = netlist.names
    .slice(0, sourceCount(netlist))
    .map((name) => (edges.has(name) ? levels[1] : (ports.get(name) ?? builder.input(name))));
  const stored = new Map(design.asynchronous.map(({ flipflop, settled }) => [settled, builder.net(flipflop)]));
  for (let net = handles.length; net < netlist.names.length; net++) {
    const [name, pins] = [netlist.names[net], Array.from(faninsOf(netlist, net), (pin) => handles[pin])];
    handles.push(stored.get(name) ?? builder.gate(name, logicOf(netlist, net), pins));
  }

  const periphery: (number | undefined)[] = [];
  const handleOf = (signal: Signal): number | undefined =>
    typeof signal === "number" ? periphery[signal] : handles[findNet(netlist, signal) ?? -1];
  const latches: Latch[] = [];
  for (const { name, pins: signals, logic, transparent } of design.periphery ?? []) {
    const pins = signals.flatMap((signal) => handleOf(signal) ?? []);
    if (pins.length < signals.length) periphery.push(undefined);
    else if (logic !== undefined) periphery.push(builder.gate(builder.freshName(name), logic, pins));
    else if (transparent === undefined) periphery.push(ports.get(name));
    else {
      const output = builder.input(builder.freshName(name));
      latches.push({ output, enable: pins[0], transparent, data: pins[1] });
      periphery.push(output);
    }
  }

  const logic = builder.build();
  const numbered = (handle: number): number => netNamed(logic, builder.nameOf(handle));
  const netOf = (signal: Signal): number | undefined => {
    const handle = handleOf(signal);
    return handle === undefined ? undefined : numbered(handle);
  };
  const known = (signal: Signal): number => netOf(signal) as number;
  const flipflops = design.flipflops.map(({ flipflop, edge, clock, data, controls }, bit): Flipflop => {
    const root = design.edges[edge ?? 0];
    return {
      output: known(flipflop),
      clock: clock ? known(clock.signal) : root ? netNamed(logic, root.clock) : numbered(levels[0]),
      falling: (clock ?? root)?.falling ?? false,
      isGated: clock !== undefined,
      data: known(data),
      controls: controls.map(({ signal, active, value }) => {
        return {
          signal: known(signal),
          active,
          value: typeof value === "string" ? known(value) : numbered(levels[value]),
        };
      }),
      powerup: netlist.powerup[bit],
    };
  });
  return {
    logic,
    flipflops,
    latches: latches.map(({ output, enable, transparent, data }) => {
      return { output: numbered(output), enable: numbered(enable), transparent, data: numbered(data) };
    }),
    netOf,
  };
}

export function pinsOf({ clock, data, controls }: Flipflop): number[] {
  return [clock, data, ...controls.flatMap(({ signal, value }) => [signal, value])];
}
