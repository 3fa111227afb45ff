// Which instances of the source stay as they are, and which nets of the flat logic they then drive.
import type { DesignInstance } from "../../../circuit/design.js";
import { faninsOf, Op } from "../../../circuit/netlist.js";
import { type Flipflop, pinsOf, type Wiring } from "./wiring.js";

/** A bit of an instance's port, which has a net's value or its complement. */
export interface Driver {
  readonly instance: DesignInstance;
  readonly port: number;
  readonly bit: number;
  readonly inverted: boolean;
}

export interface Hierarchy {
  readonly kept: readonly DesignInstance[];
  /** Why each instance without a protected register is flattened all the same. */
  readonly flattened: ReadonlyMap<DesignInstance, string>;
  readonly drivers: ReadonlyMap<number, Driver>;
  /** What is left to write: the flip-flops outside those instances, and by net whether something reads it. */
  readonly flipflops: readonly Flipflop[];
  readonly needed: Uint8Array;
}

export const isWithin = (name: string, { path }: DesignInstance): boolean => name.startsWith(`${path}.`);

function inputNets({ ports }: DesignInstance, { netOf }: Wiring): (number | undefined)[] {
  return ports.flatMap(({ direction, nets }) =>
    direction === "output" ? [] : nets.map((net) => (net === undefined ? net : netOf(net))),
  );
}

function obstacleTo(instance: DesignInstance, wiring: Wiring): string | undefined {
  if (instance.settable?.every(({ value }) => value !== undefined) !== true) return "its parameters are not all known";
  if (instance.ports.some(({ direction }) => direction === "inout")) return "it has an inout port";
  return inputNets(instance, wiring).includes(undefined)
    ? "what drives one of its inputs was optimized away"
    : undefined;
}

/**
 * The nets on an instance's outputs that follow from its own inputs and state. Flattening has merged equal nets and
 * cancelled inverters, so an output may be a mere input or constant, and its reader may sit behind an inverter.
 */
function drivenBy(instance: DesignInstance, wiring: Wiring): [number, Driver][] {
  const { logic, netOf } = wiring;
  const withUninverted = (net: number): number[] =>
    logic.ops[net] === Op.Not ? [net, faninsOf(logic, net)[0]] : [net];
  const inputs = new Set((inputNets(instance, wiring) as number[]).flatMap(withUninverted));
  const isState = (net: number): boolean => net < logic.inputCount && isWithin(logic.names[net], instance);
  const isOwn = (root: number): boolean => {
    const cone = new Set([root]);
    for (const net of cone) {
      if (isState(net) || (inputs.has(net) && net !== root)) continue;
      if (inputs.has(net) || net < logic.inputCount) return false;
      for (const pin of faninsOf(logic, net)) cone.add(pin);
    }
    return cone.size > 1 || isState(root);
  };
  return instance.ports.flatMap(({ direction, nets }, port) =>
    nets.flatMap((signal, bit) => {
      const net = direction === "output" && signal !== undefined ? netOf(signal) : undefined;
      return (net === undefined ? [] : withUninverted(net))
        .filter(isOwn)
        .map((each): [number, Driver] => [each, { instance, port, bit, inverted: each !== net }]);
    }),
  );
}

/** `outputs` are the nets that the ports of the top need. `decoded` are written apart from the logic. */
export function hierarchyOf(
  instances: readonly DesignInstance[],
  wiring: Wiring,
  outputs: readonly number[],
  decoded: ReadonlySet<number | undefined>,
): Hierarchy {
  const { logic, latches } = wiring;
  const flattened = new Map<DesignInstance, string>();
  const latchPins = new Map(latches.map(({ output, enable, data }) => [output, [enable, data]]));
  for (;;) {
    const kept: DesignInstance[] = [];
    for (const instance of instances) {
      if (instance.changed || flattened.has(instance) || kept.some((outer) => isWithin(instance.path, outer))) continue;
      const obstacle = obstacleTo(instance, wiring);
      if (obstacle) flattened.set(instance, obstacle);
      else kept.push(instance);
    }
    const claims = kept.flatMap((instance) => drivenBy(instance, wiring));
    const drivers = new Map(claims.sort(([, a], [, b]) => Number(b.inverted) - Number(a.inverted)));
    const owners = new Map(
      wiring.flipflops.map(({ output }) => [output, kept.find((instance) => isWithin(logic.names[output], instance))]),
    );
    const flipflops = wiring.flipflops.filter(({ output }) => !owners.get(output));
    const needed = new Uint8Array(logic.names.length);
    const pending = [outputs, flipflops.flatMap(pinsOf), kept.flatMap((each) => inputNets(each, wiring))].flat();
    const before = flattened.size;
    for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
      const [seen, owner] = [needed[net], owners.get(net)];
      needed[net] = 1;
      if (seen || drivers.has(net) || decoded.has(net)) continue;
      if (owner) flattened.set(owner, `${logic.names[net]} is needed outside it`);
      for (const pin of latchPins.get(net) ?? faninsOf(logic, net)) pending.push(pin);
    }
    if (flattened.size === before) return { kept, flattened, drivers, flipflops, needed };
  }
}
