import { alarmNames } from "../circuit/alarms.js";
import type { Circuit } from "../circuit/circuit.js";
import type { AsynchronousFlipflop, Design, DesignFlipflop, Signal } from "../circuit/design.js";
import { designIn } from "../circuit/edited-design.js";
import type { Netlist } from "../circuit/netlist.js";

/** The flip-flop with its pins on other nets. */
export function rewired(entry: DesignFlipflop, rename: (net: string) => string): DesignFlipflop {
  const { gate, data, controls } = entry;
  return {
    ...entry,
    gate: gate === undefined ? gate : rename(gate),
    data: rename(data),
    controls: controls.map(({ signal, active, value }) => ({
      signal: rename(signal),
      active,
      value: typeof value === "string" ? rename(value) : value,
    })),
  };
}

/** What takes the place of some of a machine's flip-flops. */
export interface Replacement {
  /** For each of those, the net that the logic now reads. */
  readonly standIns: ReadonlyMap<string, string>;
  readonly flipflops: readonly DesignFlipflop[];
  readonly asynchronous: readonly AsynchronousFlipflop[];
  readonly conditions: readonly string[];
}

/** The machine's design as it reads in the `netlist` around it. */
export function designAround(
  { design, outputs }: Circuit,
  netlist: Netlist,
  replacement: Replacement,
): Design | undefined {
  if (!design) return undefined;
  const { standIns, flipflops, asynchronous, conditions } = replacement;
  const rename = (net: string): string => standIns.get(net) ?? net;
  const moved = (signal: Signal): Signal => (typeof signal === "string" ? rename(signal) : signal);
  const stays = ({ flipflop }: { flipflop: string }): boolean => !standIns.has(flipflop);
  const added = netlist.outputNames.slice(outputs.length);
  const replaced = [...standIns.keys()];
  const around: Design = {
    ...design,
    ports: [...design.ports, ...added.map((name) => ({ name, direction: "output" as const, bits: [name] }))],
    flipflops: [...flipflops, ...design.flipflops.filter(stays).map((entry) => rewired(entry, rename))],
    asynchronous: [...asynchronous, ...design.asynchronous.filter(stays)],
    periphery: design.periphery?.map((part) => ({ ...part, pins: part.pins.map(moved) })),
    conditions: [...(design.conditions ?? []).map(rename), ...conditions],
    instances: design.instances?.map((instance) => ({
      ...instance,
      ports: instance.ports.map((port) => ({
        ...port,
        nets: port.nets.map((net) => (net === undefined ? net : moved(net))),
      })),
      changed: instance.changed || replaced.some((flipflop) => flipflop.startsWith(`${instance.path}.`)),
    })),
    wires: design.wires && Object.fromEntries(Object.entries(design.wires).map(([wire, net]) => [wire, rename(net)])),
  };
  return designIn(around, netlist, () => true);
}

/** The error flag alone is an alarm by its name and place; beside others, all are declared. */
export function alarmsAround(machine: Circuit, { outputNames }: Netlist, hasErrorFlag: boolean): Circuit["alarms"] {
  const [own, added] = [alarmNames(machine), outputNames.slice(machine.outputs.length)];
  const isPlain = added.length === 0 || (added.length === 1 && hasErrorFlag && !machine.alarms && own.length === 0);
  return isPlain ? machine.alarms : [...own, ...added];
}
