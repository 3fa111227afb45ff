// Three-state drivers and pull resistors as plain logic, and the pads of `inout` ports.
import { withSuffix } from "../../circuit/buses.js";
import { Op } from "../../circuit/netlist.js";
import { addTo } from "../../support/multimap.js";
import { listed } from "../../support/words.js";
import { Emitter } from "./emitter.js";
import { type Formula, isAt, joined, not, ONE, ZERO } from "./formula.js";
import { Graph } from "./graph.js";
import type { Gate, Module, Port, ThreeState } from "./module.js";

/** What the design puts on each bit of a pad, and when. */
export interface PadNets {
  readonly out: readonly number[];
  readonly enable: readonly number[];
}

const enableOf = (drivers: readonly ThreeState[]): Formula =>
  joined(
    "or",
    drivers.map(({ enable }) => enable),
  );

function dataOf(drivers: readonly ThreeState[]): Formula {
  return joined(
    "or",
    drivers.map(({ data, enable }) => joined("and", [enable, data])),
  );
}

/** A net's only driver is a plain buffer if it is always on, as in an FPGA's output cell. */
function settleConstantEnables(module: Module): void {
  const { threeStates } = module;
  if (threeStates.length === 0) return;
  const graph = new Graph(module);
  const counts = new Map<number, number>();
  for (const { output } of threeStates) counts.set(output, (counts.get(output) ?? 0) + 1);
  for (const driver of threeStates.splice(0)) {
    const { output, data, enable, line } = driver;
    if (counts.get(output) === 1 && graph.level(enable) === 1) module.wire(output, data, line);
    else threeStates.push(driver);
  }
}

/** The drivers of each net. A wire from a net that may float, as `assign` makes, floats with it. */
function driversByNet(module: Module): Map<number, ThreeState[]> {
  const drivers = new Map<number, ThreeState[]>();
  for (const driver of module.threeStates) addTo(drivers, driver.output, driver);
  if (drivers.size === 0) return drivers;
  const held = new Set([...module.pulls.map(({ output }) => output), ...module.portNets("inout")]);
  const wires = new Map<number, Gate[]>();
  for (const gate of module.gates) if (gate.wiring && gate.logic === Op.Buf) addTo(wires, gate.inputs[0], gate);
  const passed = new Set<Gate>();
  for (const first of module.threeStates) {
    const nets = new Set([first.output]);
    // The set grows while it is walked.
    for (const net of nets) {
      for (const wire of held.has(net) ? [] : (wires.get(net) ?? [])) {
        passed.add(wire);
        if (!nets.has(wire.output)) addTo(drivers, wire.output, first);
        nets.add(wire.output);
      }
    }
  }
  module.gates = module.gates.filter((gate) => !passed.has(gate));
  return drivers;
}

/** Moves what always drives a pad to a net of its own. The pad's net is then the level on the pad: an input. */
function detachPads(module: Module, emitter: Emitter, drivers: Map<number, ThreeState[]>): void {
  const pads = new Set(module.portNets("inout").filter((net) => !module.supplies.has(net)));
  if (pads.size === 0) return;
  const detached = <Part extends { output: number; line: number }>(part: Part): Part => {
    if (!pads.has(part.output)) return part;
    const [{ output, line }, data] = [part, module.innerNet(withSuffix(module.names[part.output], "data"))];
    addTo(drivers, output, { output, data, enable: emitter.netOf(ONE, "one", line), line });
    return { ...part, output: data };
  };
  module.gates.forEach((gate, i, gates) => (gates[i] = detached(gate)));
  module.flipflops = module.flipflops.map(detached);
}

/** Leaves the module with gates alone. Gives the pads that the design drives; any other `inout` is just an input. */
export function resolveThreeStates(module: Module): Map<Port, PadNets> {
  const { names, source } = module;
  const emitter = new Emitter(module);
  settleConstantEnables(module);
  const drivers = driversByNet(module);
  detachPads(module, emitter, drivers);
  const pads = new Map<Port, PadNets>();
  for (const port of module.ports) {
    if (port.direction !== "inout" || !port.nets.some((net) => drivers.has(net))) continue;
    const netsOf = (suffix: string, formula: (drivers: readonly ThreeState[]) => Formula): number[] =>
      port.nets.map((net) => emitter.netOf(formula(drivers.get(net) ?? []), withSuffix(names[net], suffix), port.line));
    const out = netsOf("out", (all) => (all.length === 1 ? all[0].data : dataOf(all)));
    pads.set(port, { out, enable: netsOf("enable", enableOf) });
    for (const net of port.nets) drivers.delete(net);
  }
  if (pads.size > 0) {
    const ports = listed([...pads.keys()].map(({ name }) => name));
    source.remarks.note(`the input of ${ports} is the level on the pad; _out and _enable are what the design drives`);
  }

  const pulls = new Map(module.pulls.map((pull) => [pull.output, pull]));
  const outputs = new Set(drivers.size > 0 ? module.portNets("output") : []);
  for (const [output, all] of drivers) {
    const [{ line }, word, level] = [all[0], names[output], pulls.get(output)?.level];
    if (all.length === 1 && level === undefined && outputs.has(output)) {
      const hint = `declare it inout, which gives ${withSuffix(word, "out")} and ${withSuffix(word, "enable")}`;
      throw module.error(`the output ${word} has a three-state driver`, line, { word, hint });
    }
    const resolved = joined("or", [dataOf(all), level ? not(enableOf(all)) : ZERO]);
    const doubts = [
      level === undefined ? "0 where nothing drives it" : [],
      all.length > 1 ? "1 where its drivers fight" : [],
    ].flat();
    const warning = doubts.length > 0 ? `the three-state net ${word} is taken as ${listed(doubts)}` : undefined;
    const first = module.gates.length;
    emitter.drive(output, resolved, line);
    module.gates[first] = { ...module.gates[first], warning, wiring: true };
  }
  if (pulls.size > 0) {
    for (const parts of [module.gates, module.flipflops, module.latches])
      for (const { output } of parts) pulls.delete(output);
    for (const net of [...module.portNets("input"), ...module.portNets("inout")]) pulls.delete(net);
    for (const { output, level, line } of pulls.values()) emitter.drive(output, isAt(ONE, level), line);
  }
  return pads;
}
