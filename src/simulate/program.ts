import { NARROW_COVER, truthTable } from "../circuit/cover.js";
import { lowerGate } from "../circuit/lower.js";
import { type Netlist, sourceCount } from "../circuit/netlist.js";
import type { Vectors } from "../circuit/vectors.js";
import { addTo } from "../support/multimap.js";
import { AndGraph, FIRST_SOURCE, TRUE, withOpenOutputs } from "./and-graph.js";
import { decisionDiagram } from "./decision-diagram.js";
import { schedule } from "./schedule.js";
import { glitchesByNet, type Simulated, upsetsByCycle } from "./trace.js";

/**
 * A circuit as the kernels run it: plain data, which can go to another thread. Its sources are the inputs, then
 * one more input for each flip-flop or net that is ever struck, which is 1 in those cycles, then the flip-flops.
 */
export interface Program {
  readonly firstFlipflop: number;
  readonly firstAnd: number;
  readonly size: number;
  /** As in `AndGraph`. The operands of a flip-flop are its next value and `TRUE`. */
  readonly operands: Int32Array;
  /** The literals that are read. */
  readonly watched: Int32Array;
  /** For each added input, the cycles in which it is 1. */
  readonly upsets: readonly (readonly number[])[];
  /** Whether a node can be unknown although all sources are known. */
  readonly open: boolean;
}

/** Lines are numbered: the stems by net, then the pins, then the outputs. */
export function lineCounts({ names, fanins, outputs }: Netlist): {
  firstPin: number;
  firstOutput: number;
  end: number;
} {
  const firstOutput = names.length + fanins.length;
  return { firstPin: names.length, firstOutput, end: firstOutput + outputs.length };
}

/** A circuit as a graph. On each line that `probes` marks it puts a probe, and writes its literal there. */
function lowerCircuit(
  circuit: Simulated,
  ternary: boolean,
  probes?: Int32Array,
): { graph: AndGraph; outputs: readonly number[]; states: number[]; next: number[]; upsets: (readonly number[])[] } {
  const { netlist } = circuit;
  const { inputCount, fanins, faninStart } = netlist;
  const upsets = new Map<number, number[]>();
  for (const [cycle, bits] of upsetsByCycle(circuit)) for (const bit of bits) addTo(upsets, bit, cycle);
  const glitches = glitchesByNet(circuit);
  const graph = new AndGraph(sourceCount(netlist) + upsets.size + glitches.size, ternary);
  const sources = graph.sources();
  const strikes = sources.splice(inputCount, upsets.size + glitches.size);
  const pulses = new Map([...glitches.keys()].map((net, i) => [net, strikes[upsets.size + i]]));
  const glitched = (net: number, literal: number): number =>
    pulses.size > 0 && pulses.has(net) ? graph.select(pulses.get(net) as number, literal ^ 1, literal) : literal;
  [...upsets.keys()].forEach((bit, i) => {
    sources[inputCount + bit] = graph.select(strikes[i], sources[inputCount + bit] ^ 1, sources[inputCount + bit]);
  });
  const { firstPin, firstOutput } = lineCounts(netlist);
  const probed = (line: number, literal: number): number =>
    probes?.[line] ? (probes[line] = graph.probe(literal)) : literal;
  const select = graph.select.bind(graph);
  const lower = (net: number, pins: readonly number[]): number => {
    const cover = netlist.covers[net];
    // For a look-up table, a diagram is quicker to find than a small sum of products, and mostly smaller.
    const asDiagram = !ternary && cover && cover.width <= NARROW_COVER && cover.cubes.length > 1;
    return asDiagram ? decisionDiagram(truthTable(cover), pins, select) : lowerGate(graph, netlist, net, pins);
  };
  const literals = new Int32Array(netlist.names.length);
  // As `inject` has it: the readers of a stuck source are tied, and see no glitch.
  sources.forEach((literal, net) => (literals[net] = probed(net, glitched(net, literal))));
  for (let net = sources.length; net < literals.length; net++) {
    const pins: number[] = [];
    for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++)
      pins.push(probed(firstPin + pin, literals[fanins[pin]]));
    literals[net] = glitched(net, probed(net, lower(net, pins)));
  }
  const outputs = Array.from(netlist.outputs, (net, i) => probed(firstOutput + i, literals[net]));
  const states = sources.slice(inputCount);
  // The fault kernels clock flip-flops one after another, so none may feed another directly.
  const apart = (literal: number): number => (probes && literal >> 1 < graph.firstAnd ? graph.probe(literal) : literal);
  return {
    graph,
    outputs: withOpenOutputs(graph, circuit, sources, outputs),
    states,
    next: states.map((_, pin) => apart(probed(firstPin + pin, literals[fanins[pin]]))),
    upsets: [...upsets.values(), ...glitches.values()],
  };
}

/** With `states`, the flip-flops are watched after the outputs. `sites` is by literal of `probes`, as in `Schedule`. */
export function compile(
  circuit: Simulated,
  { ternary, states, probes }: { readonly ternary: boolean; readonly states: boolean; readonly probes?: Int32Array },
): { program: Program; sites?: Int32Array } {
  const { graph, next, upsets, ...lowered } = lowerCircuit(circuit, ternary, probes);
  const watched = Int32Array.from(states ? lowered.outputs.concat(lowered.states) : lowered.outputs);
  const scheduled = schedule(graph, next.concat(Array.from(watched)));
  const { size, operands, literals } = scheduled;
  const firstFlipflop = graph.firstAnd - next.length;
  next.forEach((literal, bit) => {
    operands[2 * (firstFlipflop + bit)] = literals[literal];
    operands[2 * (firstFlipflop + bit) + 1] = TRUE;
  });
  const program = {
    firstFlipflop,
    firstAnd: graph.firstAnd,
    size,
    operands,
    watched: watched.map((literal) => literals[literal]),
    upsets,
    open: circuit.open !== undefined,
  };
  return { program, sites: probes && scheduled.sites };
}

export const sourcesOf = (program: Program): number => program.firstAnd - FIRST_SOURCE;
export const flipflopsOf = (program: Program): number => program.firstAnd - program.firstFlipflop;

/** Whether a run needs the program that was compiled for three values. */
export const mayBeUnknown = (patterns: Vectors, start: string): boolean =>
  patterns.unknown !== undefined || start.includes("x");
