import { lowerNetlist } from "../../circuit/lower.js";
import { type Netlist, nextStateNets } from "../../circuit/netlist.js";
import { FALSE, MuxGraph } from "./mux-graph.js";

/** A circuit, and which of its outputs are watched. */
export interface Observed {
  readonly netlist: Netlist;
  readonly open?: Netlist;
  /** Places among the outputs. */
  readonly outputs: readonly number[];
  readonly alarms: readonly number[];
}

/**
 * A circuit in which every fault is the upset of a bit of state. The bits are the flip-flops; then a switch for each
 * lasting fault, which keeps its value; then a pulse for each net that may glitch, which clears itself.
 */
export interface Compiled {
  readonly inputs: number;
  readonly flipflops: number;
  /** The next value of each bit. Bit b is node `1 + inputs + b`. */
  readonly next: Int32Array;
  readonly size: number;
  /** As in `MuxGraph`, with no dead gate. */
  readonly operands: Int32Array;
  readonly shielded: ReadonlySet<number>;
  /** Literals that differ from the good circuit's when an output is wrong, and when an alarm does. */
  readonly outputs: Int32Array;
  readonly alarms: Int32Array;
}

/** For each node, its number once the gates that reach no root are gone; 0 for those. */
function liveNumbers({ operands, firstGate, size }: MuxGraph, roots: readonly number[]): Int32Array {
  const numbers = new Int32Array(size).fill(1, 0, firstGate);
  for (const root of roots) numbers[root >> 1] = 1;
  for (let node = size - 1; node >= firstGate; node--)
    for (let at = 3 * node; numbers[node] && at < 3 * node + 3; at++) numbers[operands[at] >> 1] = 1;
  for (let node = 0, count = 0; node < size; node++) if (numbers[node]) numbers[node] = count++;
  return numbers;
}

/** The last `switches` inputs of the netlist turn lasting faults on. */
export function compile(circuit: Observed, switches: number = 0, glitchNets: readonly number[] = []): Compiled {
  const { netlist, open } = circuit;
  const [inputs, flipflops] = [netlist.inputCount - switches, netlist.flipflopCount];
  const graph = new MuxGraph(inputs + flipflops + switches + glitchNets.length);
  let taken = 0;
  const [inputSources, state, switchSources, pulses] = [inputs, flipflops, switches, glitchNets.length].map((length) =>
    Array.from({ length }, () => 2 * ++taken),
  );
  const pulseOf = new Map(glitchNets.map((net, i) => [net, pulses[i]]));
  const nets = lowerNetlist(graph, netlist, [...inputSources, ...switchSources, ...state], (literal, net) =>
    pulseOf.has(net) ? graph.xor(literal, pulseOf.get(net) as number) : literal,
  );
  const openNets = open && lowerNetlist(graph, open, [...inputSources, ...state].slice(0, open.inputCount));
  const watch = (output: number): number => {
    const value = nets[netlist.outputs[output]];
    if (!open || !openNets) return value;
    const given = openNets[open.outputs[output]] ^ 1;
    return graph.and(graph.xor(value, graph.good(value)), graph.and(given, graph.good(given)));
  };
  const [outputs, alarms] = [circuit.outputs.map(watch), circuit.alarms.map(watch)];
  const next = [
    ...Array.from(nextStateNets(netlist), (net) => nets[net]),
    ...switchSources,
    ...pulses.map(() => FALSE),
  ];

  const numbers = liveNumbers(graph, [...outputs, ...alarms, ...next]);
  const renumbered = (literal: number): number => 2 * numbers[literal >> 1] + (literal & 1);
  const size = 1 + numbers.reduce((most, number) => Math.max(most, number));
  const operands = new Int32Array(3 * size);
  for (let node = graph.firstGate; node < graph.size; node++) {
    for (let pin = 0; numbers[node] > 0 && pin < 3; pin++)
      operands[3 * numbers[node] + pin] = renumbered(graph.operands[3 * node + pin]);
  }
  return {
    inputs,
    flipflops,
    next: Int32Array.from(next, renumbered),
    size,
    operands,
    shielded: new Set(Array.from(graph.shielded, (node) => numbers[node])),
    outputs: Int32Array.from(outputs, renumbered),
    alarms: Int32Array.from(alarms, renumbered),
  };
}
