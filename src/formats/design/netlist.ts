// The meaning of a cycle, written once for every reader: a flat module becomes a netlist with one implicit clock.
import { NetlistBuilder } from "../../circuit/builder.js";
import { withSuffix } from "../../circuit/buses.js";
import type { Design, Signal } from "../../circuit/design.js";
import { type Netlist, Op } from "../../circuit/netlist.js";
import { addTo } from "../../support/multimap.js";
import { listed } from "../../support/words.js";
import { finishNetlist } from "../finish.js";
import { settleControls } from "./asynchronous.js";
import { describeDesign } from "./describe.js";
import { type Clocks, resolveClocks } from "./edges.js";
import { Graph, reach } from "./graph.js";
import { dataPins, type Module } from "./module.js";
import { NetNamer } from "./namer.js";
import { Periphery } from "./periphery.js";
import { isSupply, tieSupplies } from "./supplies.js";
import { resolveThreeStates } from "./three-state.js";
import { mergeParallelGates, resolveWiredNets } from "./wired.js";

export interface NetlistOptions {
  /** Whether the source is HDL, where an unused port called VDD is a supply. */
  readonly hdl?: boolean;
  /** Whether the flip-flops will be cut, so that clocks play no part. */
  readonly scan?: boolean;
}

export interface Elaborated {
  readonly netlist: Netlist;
  readonly design: Design;
  /** The netlist's name for a net of the module, if it has that net. */
  nameOf(net: number): string | undefined;
  /** The same, or else a part that is added to the design's periphery. */
  signalOf(net: number): Signal | undefined;
}

function checkDrivers(flat: Module, inputs: readonly number[]): void {
  const INPUT = 2 ** 31 - 1;
  const lines = new Int32Array(flat.names.length);
  for (const net of inputs) lines[net] = INPUT;
  for (const parts of [flat.flipflops, flat.latches, flat.gates]) {
    for (const { output, line } of parts) {
      if (lines[output] !== 0) {
        const hint = lines[output] === INPUT ? "it is an input" : `the other is on ${flat.lineText(lines[output])}`;
        throw flat.error(`net ${flat.names[output]} has two drivers`, line, { word: flat.names[output], hint });
      }
      lines[output] = line;
    }
  }
}

/** Gives each flip-flop that has no power-up value the one declared on its net, or on a wire from it. */
function applyPowerups(flat: Module): void {
  if (flat.powerups.size === 0) return;
  const graph = new Graph(flat);
  // The map grows while it is walked.
  for (const [net, value] of flat.powerups) {
    const gate = graph.driver(net);
    if (gate?.logic === Op.Buf && !flat.powerups.has(gate.inputs[0])) flat.powerups.set(gate.inputs[0], value);
  }
  flat.flipflops = flat.flipflops.map((flipflop) => {
    const powerup = flat.powerups.get(flipflop.output);
    return flipflop.powerup === "x" && (powerup === "0" || powerup === "1") ? { ...flipflop, powerup } : flipflop;
  });
}

/** Marks the clocks, the latches that are left, and the gates that they reach. */
function clockTree(flat: Module, roots: readonly number[]): Uint8Array {
  const fanouts = new Map<number, number[]>();
  for (const { inputs, output } of roots.length > 0 ? flat.gates : [])
    for (const input of inputs) addTo(fanouts, input, output);
  return reach(flat.names.length, roots, (net) => fanouts.get(net));
}

function checkClockIsNoData(graph: Graph, clocks: readonly number[], tree: Uint8Array, sinks: readonly number[]): void {
  const { module: flat } = graph;
  const reached = sinks.find((net) => tree[net]);
  if (reached === undefined) return;
  const cone = reach(flat.names.length, [reached], graph.fanins);
  const names = listed(clocks.filter((net) => cone[net]).map((net) => flat.names[net]));
  const hint = "circuits are simulated by whole cycles, so a clock has no value";
  const line = graph.driver(reached)?.line ?? flat.line;
  throw flat.error(`the clock ${names} is also data, for ${flat.names[reached]}`, line, { hint });
}

/** Outputs are read just before the edge, so one that the only clock reaches sees it at rest. Gives that clock. */
function restForwardedClock(
  graph: Graph,
  { edges }: Clocks,
  tree: Uint8Array,
  outputs: readonly number[],
): number | undefined {
  const { module: flat } = graph;
  const reached = outputs.filter((net) => tree[net]);
  if (reached.length === 0 || edges.length !== 1) return undefined;
  const [{ root, falling }] = edges;
  const line = graph.driver(reached[0])?.line ?? flat.line;
  const names = listed(reached.map((net) => flat.names[net]));
  flat.warn(
    `the clock ${flat.names[root]} reaches ${names}, and is read there just before its edge, as ${Number(falling)}`,
    line,
  );
  return flat.tie(root, falling ? 1 : 0, line);
}

/** The inputs for the edges of each clock, which take the place of its port. */
function inputsByClock({ edges }: Clocks): Map<number, number[]> {
  const inputs = new Map<number, number[]>();
  for (const { root, input } of edges) if (input !== undefined) addTo(inputs, root, input);
  return inputs;
}

/** Changes `flat`, which has no instances. Clock trees, supplies and unused wiring are left out. */
export function netlistOf(flat: Module, { hdl = false, scan = false }: NetlistOptions = {}): Elaborated {
  const { source, names } = flat;
  applyPowerups(flat);
  resolveWiredNets(flat);
  if (hdl) mergeParallelGates(flat);
  const tied = tieSupplies(flat);
  const inputs = flat.ports.flatMap(({ direction, nets }) => (direction === "output" ? [] : nets));
  const pads = resolveThreeStates(flat);
  checkDrivers(flat, tied.size > 0 ? inputs.filter((net) => !tied.has(net)) : inputs);
  const outputs = flat.ports.flatMap((port) => {
    const { direction, nets, line } = port;
    const named = (net: number, i: number, suffix?: string): { net: number; line: number; name?: string } => {
      const name = port.names?.[i] ?? names[nets[i]];
      if (suffix) return { net, line, name: withSuffix(name, suffix) };
      return { net, line, name: port.names || !flat.inner[net] ? name : undefined };
    };
    const pad = pads.get(port);
    if (pad) return (["out", "enable"] as const).flatMap((part) => pad[part].map((net, i) => named(net, i, part)));
    return direction === "output" ? nets.map((net, i) => named(net, i)) : [];
  });
  const outputNets = outputs.map(({ net }) => net);

  const graph = new Graph(flat);
  const clocks = resolveClocks(graph, outputNets, scan);
  const roots = [...new Set([...clocks.edges.map(({ root }) => root), ...flat.clocks])];
  const inTree = clockTree(flat, [
    ...roots,
    ...flat.latches.map(({ output }) => output).filter((net) => !graph.driver(net)),
  ]);
  const gates = clocks.flipflops.flatMap(({ gate }) => gate ?? []);
  const forwarded = hdl && !scan ? restForwardedClock(graph, clocks, inTree, outputNets) : undefined;
  const sinks = [...(forwarded === undefined ? outputNets : []), ...flat.flipflops.flatMap(dataPins), ...gates];
  if (!scan) checkClockIsNoData(graph, roots, inTree, sinks);
  const logic = flat.gates.filter((gate) => !gate.wiring && !inTree[gate.output]).map(({ output }) => output);
  const stored = settleControls(
    graph,
    clocks.flipflops.map(({ next }) => next),
  );
  const pins = flat.flipflops.flatMap(({ output, next }, i) => [output, next, stored[i].next]);
  const used = reach(names.length, [...outputNets, ...pins, ...logic], graph.fanins);

  const builder = new NetlistBuilder(flat.name, (line) => flat.place(line));
  const namer = new NetNamer(flat, builder, stored, outputs);
  const edgeInputs = inputsByClock(clocks);
  const isUnusedSupply = (net: number): boolean =>
    !used[net] && (flat.supplies.has(net) || (hdl && isSupply(names[net])));
  const supplies = new Set(inputs.filter((net) => tied.has(net) || isUnusedSupply(net)));
  for (const net of new Set([...inputs, ...edgeInputs.keys()])) {
    const kept =
      edgeInputs.get(net) ?? (supplies.has(net) || net === forwarded || (inTree[net] && !used[net]) ? [] : [net]);
    for (const input of kept) builder.input(namer.name(input, flat.line), flat.line);
  }
  flat.flipflops.forEach(({ powerup, line }, i) =>
    builder.flipflop(namer.name(stored[i].output, line), namer.handle(stored[i].next, line), powerup, line),
  );
  for (const { output, logic, inputs, line, warning } of flat.gates) {
    if (!used[output]) continue;
    if (warning) flat.warn(warning, line);
    const pins = inputs.map((net) => namer.handle(net, line));
    builder.gate(namer.name(output, line), logic, pins, line);
  }
  for (const { net, name, line } of outputs) builder.output(name ?? namer.name(net, line), namer.handle(net, line));

  const periphery = new Periphery(graph, new Set(roots), namer.given);
  const design = describeDesign({ graph, hdl, clocks, stored, pads, supplies, periphery, nameOf: namer.given });
  if (supplies.size > 0)
    source.remarks.note(`left out as ${supplies.size > 1 ? "supplies" : "a supply"}: ${listed(design.supplies)}`);
  return { netlist: finishNetlist(builder, source), design, nameOf: namer.given, signalOf: periphery.signalOf };
}
