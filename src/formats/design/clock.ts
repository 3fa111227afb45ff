import { coverValue } from "../../circuit/cover.js";
import { Op } from "../../circuit/netlist.js";
import { listed } from "../../support/words.js";
import type { FlipFlop, Gate, Module } from "./module.js";

const ONE_CLOCK = "a circuit has one clock, and all its flip-flops take the same edge";

/** Whether a gate that reads only one net inverts it; nothing for any other gate. */
export function inversionOf({ logic, inputs }: Gate): boolean | undefined {
  if (inputs.length === 0 || inputs.some((net) => net !== inputs[0])) return undefined;
  if (logic === Op.Xor || logic === Op.Xnor) return inputs.length % 2 === 1 ? logic === Op.Xnor : undefined;
  if (typeof logic === "number") return logic === Op.Not || logic === Op.Nand || logic === Op.Nor;
  const [low, high] = ["0", "1"].map((bit) => coverValue(logic, bit.repeat(inputs.length)));
  return low === high ? undefined : low === 1;
}

interface Edge {
  readonly root: number;
  readonly falling: boolean;
}

/** Follows each flip-flop's clock back through buffers and inverters. */
function clockEdges(flat: Module, drivers: readonly (Gate | undefined)[]): Map<FlipFlop, Edge> {
  const traced = new Map<number, Edge>();
  const edges = new Map<FlipFlop, Edge>();
  for (const flipflop of flat.flipflops) {
    if (flipflop.clock === undefined) continue;
    const path = new Set<Gate>();
    let net = flipflop.clock;
    for (let gate = drivers[net]; gate && !traced.has(net) && !path.has(gate); gate = drivers[net]) {
      if (inversionOf(gate) === undefined) break;
      path.add(gate);
      net = gate.inputs[0];
    }
    let edge = traced.get(net) ?? { root: net, falling: false };
    for (const gate of [...path].reverse()) {
      edge = { root: edge.root, falling: edge.falling !== inversionOf(gate) };
      traced.set(gate.output, edge);
    }
    edges.set(flipflop, { root: edge.root, falling: edge.falling !== (flipflop.falling ?? false) });
  }
  return edges;
}

/** The one net that clocks every flip-flop, if the design names one. */
export function findClock(flat: Module, drivers: readonly (Gate | undefined)[]): number | undefined {
  const { names, source } = flat;
  const edges = [...clockEdges(flat, drivers)];
  if (edges.length === 0) return undefined;
  const [[firstFlipflop, first]] = edges;
  const states = new Set(flat.flipflops.map(({ output }) => output));
  for (const [{ output, line }, { root }] of edges) {
    if (drivers[root] || states.has(root)) {
      const message = `flip-flop ${names[output]} is clocked by ${names[root]}, which comes from logic`;
      throw source.error(message, line, { hint: `${ONE_CLOCK}; write a gated clock as an enable` });
    }
  }
  const other = edges.find(([, { root }]) => root !== first.root);
  if (other) {
    const clocks = [...new Set(edges.map(([, { root }]) => names[root]))];
    throw source.error(`${flat.name} has several clocks: ${listed(clocks)}`, other[0].line, { hint: ONE_CLOCK });
  }
  const [opposite] = edges.find(([, { falling }]) => falling !== first.falling) ?? [];
  if (opposite) {
    const message = `${names[firstFlipflop.output]} and ${names[opposite.output]} take opposite edges of ${names[first.root]}`;
    throw source.error(message, opposite.line, { hint: ONE_CLOCK });
  }
  return first.root;
}
