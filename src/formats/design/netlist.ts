import { NetlistBuilder } from "../../circuit/builder.js";
import type { Netlist } from "../../circuit/netlist.js";
import { listed } from "../../support/words.js";
import { finishNetlist } from "../finish.js";
import { findClock } from "./clock.js";
import type { Gate, Module } from "./module.js";

/** Marks `roots` and every net that `step` leads to from a marked one. */
function reach(
  size: number,
  roots: readonly number[],
  step: (net: number) => readonly number[] | undefined,
): Uint8Array {
  const marks = new Uint8Array(size);
  const pending = [...roots];
  for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
    if (marks[net]) continue;
    marks[net] = 1;
    for (const next of step(net) ?? []) pending.push(next);
  }
  return marks;
}

function driversOf(flat: Module): (Gate | undefined)[] {
  const drivers = new Array<Gate | undefined>(flat.names.length).fill(undefined);
  const lines = new Int32Array(flat.names.length).fill(-1);
  const drive = (net: number, line: number): void => {
    if (lines[net] >= 0) {
      const hint = lines[net] === 0 ? "it is an input" : `the other is on line ${lines[net]}`;
      throw flat.source.error(`net ${flat.names[net]} has two drivers`, line, { word: flat.names[net], hint });
    }
    lines[net] = line;
  };
  for (const net of flat.portNets("input")) lines[net] = 0;
  for (const { output, line } of flat.flipflops) drive(output, line);
  for (const gate of flat.gates) {
    drive(gate.output, gate.line);
    drivers[gate.output] = gate;
  }
  return drivers;
}

/** Marks the clocks and the gates that they reach, none of which may reach `sinks`. */
function clockTree(flat: Module, clocks: readonly number[], sinks: readonly number[]): Uint8Array {
  const fanouts = new Map<number, number[]>();
  for (const { inputs, output } of clocks.length > 0 ? flat.gates : [])
    for (const input of inputs) (fanouts.get(input) ?? fanouts.set(input, []).get(input))?.push(output);
  const tree = reach(flat.names.length, clocks, (net) => fanouts.get(net));
  const reached = sinks.find((net) => tree[net]);
  if (reached === undefined) return tree;
  const line = flat.gates.find(({ output }) => output === reached)?.line ?? flat.line;
  const message = `the clock ${listed(clocks.map((net) => flat.names[net]))} is also data, for ${flat.names[reached]}`;
  throw flat.source.error(message, line, { hint: "circuits are simulated by whole cycles, so a clock has no value" });
}

/**
 * The netlist of a module that has no instances. The clock and its buffers are left out, and so are unused wiring
 * and the unused inputs that `isSupply` names.
 */
export function netlistOf(flat: Module, isSupply: (name: string) => boolean = () => false): Netlist {
  const { source, flipflops } = flat;
  const drivers = driversOf(flat);
  const clock = findClock(flat, drivers);
  const clocks = [...new Set([...(clock === undefined ? [] : [clock]), ...flat.clocks])];
  const outputs = flat.portNets("output");
  const sinks = [...outputs, ...flipflops.map(({ next }) => next)];
  const inTree = clockTree(flat, clocks, sinks);
  const logic = flat.gates.filter((gate) => !gate.wiring && !inTree[gate.output]).map(({ output }) => output);
  const used = reach(flat.names.length, [...sinks, ...logic], (net) => drivers[net]?.inputs);

  const builder = new NetlistBuilder(flat.name, (line) => source.place(line));
  const names = [...flat.names];
  const handles = new Int32Array(names.length).fill(-1);
  const handleOf = (net: number, line: number): number => {
    if (handles[net] >= 0) return handles[net];
    if (flat.inner[net]) {
      while (flat.find(names[net]) !== undefined) names[net] += "_";
      names[net] = builder.freshName(names[net]);
    }
    return (handles[net] = builder.net(names[net], line));
  };
  const nameOf = (net: number, line: number): string => (handleOf(net, line), names[net]);

  for (const net of flat.portNets("input"))
    if (!inTree[net] && (used[net] || !isSupply(names[net]))) builder.input(nameOf(net, flat.line), flat.line);
  for (const { output, next, powerup, line } of flipflops)
    builder.flipflop(nameOf(output, line), handleOf(next, line), powerup, line);
  for (const { output, logic, inputs, line, warning } of flat.gates) {
    if (!used[output]) continue;
    if (warning) source.warn(warning, line);
    const pins = inputs.map((net) => handleOf(net, line));
    builder.gate(nameOf(output, line), logic, pins, line);
  }
  for (const { direction, nets, line } of flat.ports)
    if (direction === "output") for (const net of nets) builder.output(nameOf(net, line), handles[net]);

  if (clock !== undefined) source.remarks.note(`${names[clock]} is the clock, so it is not among the inputs`);
  const asynchronous = flipflops.filter((flipflop) => flipflop.asynchronous).map(({ output }) => names[output]);
  if (asynchronous.length > 0)
    source.remarks.note(`the asynchronous set or reset of ${listed(asynchronous)} is modelled at the clock edge`);
  return finishNetlist(builder, source);
}
