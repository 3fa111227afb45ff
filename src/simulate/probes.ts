// Inner nets and registers, read beside a circuit's outputs.
import { type Bus, busesOf, rangeText } from "../circuit/buses.js";
import { type Circuit, startState } from "../circuit/circuit.js";
import { findNet } from "../circuit/netlist.js";
import type { Vectors } from "../circuit/vectors.js";
import { wiresOf } from "../circuit/wires.js";
import { InputError } from "../support/errors.js";
import type { Steps } from "../support/steps.js";
import { didYouMean, listed } from "../support/words.js";
import { netlistTrace, traceSteps } from "./packed.js";
import { signalRange, type Trace, trimmed } from "./trace.js";

/** The places of `buses` are signals of `values`. */
export interface Probes {
  readonly buses: readonly Bus[];
  readonly values: Vectors;
}

/** The buses and single nets that `names` stand for, with nets as places. A memory stands for all its words. */
export function probedNets(
  { netlist, design, name: owner, outputs }: Circuit,
  names: readonly string[],
  strict: boolean,
): Bus[] {
  if (names.length === 0) return [];
  const buses = busesOf(netlist.names, design);
  const ports = new Set(busesOf(outputs).map(({ name }) => name));
  const found = names.flatMap((name): Bus[] => {
    // The rows have each output already, and its nets may go by other names.
    if (ports.has(name)) return [];
    const net = findNet(netlist, name);
    if (net !== undefined) return [{ name, places: [net], indices: [] }];
    const parts = buses.filter(
      (bus) => bus.name === name || (bus.name.startsWith(`${name}[`) && bus.name.endsWith("]")),
    );
    if (parts.length > 0 || !strict) return parts;
    const inner = buses
      .map((bus) => bus.name)
      .filter((other) => other.endsWith(`.${name}`) || name.endsWith(`.${other}`));
    const hint =
      inner.length > 0
        ? `did you mean ${listed(inner, "or")}?`
        : (didYouMean(
            name,
            buses.map((bus) => bus.name),
          ) ??
          (design && "synthesis keeps the names of registers, but not of every wire"));
    throw new InputError(`${owner} has no net or register ${name}`, { subject: "probe", hint });
  });
  return [...new Map(found.map((bus) => [bus.name, bus])).values()];
}

/** Says where a probed bus is not whole, since its number is made of the bits that are there. */
export function probeNotes(buses: readonly Bus[]): string[] {
  const partial = buses.filter(({ indices }) => indices.some((index) => index < 0 || index >= indices.length));
  const ranges = partial.map(({ name, indices }) => `${name} is ${rangeText(name, indices)}`);
  return partial.length === 0 ? [] : [`In the rows, ${listed(ranges)}: the circuit has no other bits by that name.`];
}

/** A trace in which a flip-flop shows its value after asynchronous sets and resets have acted, with the probed nets. */
export function* probedTrace(
  circuit: Circuit,
  inputs: Vectors,
  probed: readonly Bus[],
  start?: string,
): Steps<Trace & { probes?: Probes }> {
  const { netlist, design, faults } = circuit;
  const settled = new Map<number, number>();
  for (const pair of design?.asynchronous ?? []) {
    const [flipflop, net] = [findNet(netlist, pair.flipflop), findNet(netlist, pair.settled)];
    if (flipflop !== undefined && net !== undefined) settled.set(flipflop, net);
  }
  if (settled.size === 0 && probed.length === 0) return yield* traceSteps(circuit, inputs, start);

  const flipflops = circuit.flipflops.map((_, i) => netlist.inputCount + i);
  const wires = wiresOf(circuit);
  const shown = [
    ...flipflops.map((net) => settled.get(net) ?? net),
    ...probed.flatMap(({ places }) => places).map((net) => wires[net]),
  ];
  const watching = { netlist: { ...netlist, outputs: Int32Array.from([...netlist.outputs, ...shown]) }, faults };
  const { outputs: all } = yield* netlistTrace(watching, inputs, startState(circuit, start));
  const [firstState, firstProbe] = [netlist.outputs.length, netlist.outputs.length + flipflops.length];
  // Open outputs and state tables have rules of their own.
  const trace =
    circuit.open || circuit.table
      ? yield* traceSteps(circuit, inputs, start)
      : {
          outputs: trimmed(signalRange(all, 0, firstState)),
          states: trimmed(signalRange(all, firstState, firstProbe)),
        };
  if (probed.length === 0) return trace;
  let next = 0;
  const buses = probed.map((bus) => ({ ...bus, places: bus.places.map(() => next++) }));
  return { ...trace, probes: { buses, values: signalRange(all, firstProbe, all.width) } };
}
