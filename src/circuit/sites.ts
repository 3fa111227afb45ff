import { InputError } from "../support/errors.js";
import { listed } from "../support/words.js";
import { madeFor } from "./fault-origin.js";
import { nameText, type RewireFault, type StuckFault } from "./fault.js";
import { faninsOf, findNet, type Netlist, netNamed, Op } from "./netlist.js";
import { originalName, outputBuffers, pinBuffers } from "./split-gates.js";

/** Where a stuck-at or wiring fault sits, in numbers. `pin` is an index of `fanins`, `output` one of `outputs`. */
export type Site =
  | { readonly at: "stem"; readonly net: number }
  | { readonly at: "pin"; readonly net: number; readonly sink: number; readonly pin: number }
  | { readonly at: "output"; readonly net: number; readonly output: number };

function positionsOf(net: number, drivers: Int32Array): number[] {
  const positions: number[] = [];
  for (let at = drivers.indexOf(net); at >= 0; at = drivers.indexOf(net, at + 1)) positions.push(at);
  return positions;
}

/** Which of `drivers` a branch means, from 0. */
function branchPosition(
  netlist: Netlist,
  net: number,
  drivers: Int32Array,
  end: string,
  pin: number | undefined,
): number {
  const name = netlist.names[net];
  const positions = positionsOf(net, drivers);
  if (positions.length === 0) {
    const hint =
      drivers.length === 0
        ? undefined
        : `${end} is driven by ${listed(Array.from(drivers, (other) => netlist.names[other]))}`;
    throw new InputError(`${name} does not drive ${end} in ${netlist.name}`, { subject: name, hint });
  }
  if (pin === undefined ? positions.length === 1 : positions.includes(pin - 1))
    return pin === undefined ? positions[0] : pin - 1;
  const hint = `write ${listed(
    positions.map((at) => `${nameText(name)}->${nameText(end)}:${at + 1}`),
    "or",
  )}`;
  const message =
    pin === undefined ? `${name} enters ${end} more than once` : `${name} does not drive pin ${pin} of ${end}`;
  throw new InputError(message, { subject: name, hint });
}

/** The pin of the one buffer that stands for a branch in a saved netlist. */
function bufferSite(netlist: Netlist, net: number, buffers: readonly number[]): Site | undefined {
  return buffers.length === 1 ? { at: "pin", net, sink: buffers[0], pin: netlist.faninStart[buffers[0]] } : undefined;
}

export function siteOf(netlist: Netlist, fault: StuckFault | RewireFault): Site {
  const named = (name: string): number => findNet(netlist, name) ?? netNamed(netlist, originalName(netlist, name));
  const [net, { pin }] = [named(fault.net), fault];
  const isAmong = (drivers: Int32Array): boolean =>
    pin === undefined ? drivers.includes(net) : drivers[pin - 1] === net;
  if (fault.sink !== undefined) {
    const sink = named(fault.sink);
    const drivers = faninsOf(netlist, sink);
    const buffered = isAmong(drivers) ? undefined : bufferSite(netlist, net, pinBuffers(netlist, net, fault.sink, pin));
    if (buffered) return buffered;
    return {
      at: "pin",
      net,
      sink,
      pin: netlist.faninStart[sink] + branchPosition(netlist, net, drivers, fault.sink, pin),
    };
  }
  if (!fault.output) return { at: "stem", net };
  const buffered = isAmong(netlist.outputs) ? undefined : bufferSite(netlist, net, outputBuffers(netlist, net, pin));
  return buffered ?? { at: "output", net, output: branchPosition(netlist, net, netlist.outputs, "output", pin) };
}

/** How a fault names a pin (an index of `fanins`) of `sink`. */
export function branchOf(netlist: Netlist, sink: number, pin: number): { net: string; sink: string; pin?: number } {
  const [net, drivers] = [netlist.fanins[pin], faninsOf(netlist, sink)];
  const branch = { net: netlist.names[net], sink: netlist.names[sink] };
  return drivers.indexOf(net) === drivers.lastIndexOf(net)
    ? branch
    : { ...branch, pin: pin - netlist.faninStart[sink] + 1 };
}

function namedStuckAt(netlist: Netlist, site: Site, value: 0 | 1): StuckFault {
  if (site.at === "pin") return { kind: "stuck", ...branchOf(netlist, site.sink, site.pin), value };
  const stem = { kind: "stuck", net: netlist.names[site.net], value } as const;
  if (site.at === "stem") return stem;
  const once = netlist.outputs.indexOf(site.net) === netlist.outputs.lastIndexOf(site.net);
  return once ? { ...stem, output: true } : { ...stem, output: true, pin: site.output + 1 };
}

/** The inverse of `siteOf`. */
export function stuckAt(netlist: Netlist, site: Site, value: 0 | 1): StuckFault {
  return madeFor(netlist, namedStuckAt(netlist, site, value));
}

/** The flip-flop's place in the state, from 0. */
export function flipflopNamed(netlist: Netlist, name: string): number {
  const net = netNamed(netlist, name);
  if (netlist.ops[net] === Op.FlipFlop) return net - netlist.inputCount;
  const flipflops = netlist.names.slice(netlist.inputCount, netlist.inputCount + netlist.flipflopCount);
  const hint = flipflops.length === 0 ? "the circuit is combinational" : `its flip-flops are ${listed(flipflops)}`;
  throw new InputError(`${name} is not a flip-flop of ${netlist.name}`, { subject: name, hint });
}
