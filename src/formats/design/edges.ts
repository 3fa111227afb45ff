// Clock edges and clock gates as enables, after which every flip-flop is written in every step.
import { withSuffix } from "../../circuit/buses.js";
import { listed } from "../../support/words.js";
import { type Clocking, ClockTracer, type Edge } from "./clock.js";
import { choice, type Formula, joined } from "./formula.js";
import { type Graph, reach } from "./graph.js";
import { dataPins, type FlipFlop, type Module } from "./module.js";

export interface Clocks {
  /** In the order of the nets, a rising edge first. Where there are several, each has a new input. */
  readonly edges: readonly (Edge & { readonly input?: number })[];
  /** By flip-flop: an index into `edges`, the enable of its clock gates, and what it takes in a step. */
  readonly flipflops: readonly { readonly edge?: number; readonly gate?: number; readonly next: Formula }[];
}

const keyOf = ({ root, falling }: Edge): number => 2 * root + Number(falling);

/** Just before the edge, the latch of a clock gate is transparent, and so a wire. Any other that matters is refused. */
function wireLatches(graph: Graph, tracer: ClockTracer, outputs: readonly number[]): void {
  const { module } = graph;
  if (module.latches.length === 0) return;
  const sinks = [...outputs, ...module.flipflops.flatMap(dataPins), ...[...tracer.gateLatches].map(({ data }) => data)];
  const read = reach(module.names.length, sinks, graph.fanins);
  const latch = module.latches.find(({ output }) => read[output]);
  if (latch) {
    const hint = "only a clock gate may have one; assign it on every path, or at a clock edge";
    const word = module.names[latch.output];
    throw module.error(`${word} is a latch`, latch.line, { word, hint });
  }
  for (const { output, data, line } of tracer.gateLatches) module.wire(output, data, line);
}

function edgeInputs(module: Module, edges: readonly Edge[]): Clocks["edges"] {
  return edges.map((edge) => {
    const name = module.names[edge.root];
    const input = edge.falling ? module.innerNet(withSuffix(name, "falling")) : edge.root;
    return { ...edge, input };
  });
}

function noteEdges({ names, source }: Module, edges: Clocks["edges"]): void {
  const [{ root, falling, input }] = edges;
  if (input === undefined)
    return source.remarks.note(
      `${names[root]} is the clock${falling ? ", on its falling edge" : ""}, so it is not among the inputs`,
    );
  const inputs = listed(edges.map((edge) => names[edge.input as number]));
  source.remarks.note(`the inputs ${inputs} stand for clock edges: each is 1 in the steps where its edge occurs`);
}

/** Under `scan`, edges are not told apart, and a clock may come from anywhere. */
export function resolveClocks(graph: Graph, outputs: readonly number[], scan: boolean): Clocks {
  const { module } = graph;
  const tracer = new ClockTracer(graph);
  const clockings: (Clocking | undefined)[] = [];
  let derived: (FlipFlop & { clock: number }) | undefined;
  // The list may grow while it is walked.
  for (const flipflop of module.flipflops) {
    const clocked = flipflop as FlipFlop & { clock: number };
    const clocking = flipflop.clock === undefined ? undefined : tracer.clocking(clocked);
    if (!clocking && flipflop.clock !== undefined) derived ??= clocked;
    clockings.push(clocking);
  }
  if (derived && !scan) throw tracer.derivedClockError(derived);
  wireLatches(graph, tracer, outputs);

  const inUse = new Map(
    clockings.flatMap((clocking) => (clocking?.edge ? [[keyOf(clocking.edge), clocking.edge]] : [])),
  );
  const sorted = [...inUse.values()].sort((a, b) => keyOf(a) - keyOf(b));
  const edges: Clocks["edges"] = sorted.length > 1 && !scan ? edgeInputs(module, sorted) : sorted;
  const indices = new Map(edges.map((edge, i) => [keyOf(edge), i]));
  if (edges.length > 1 && scan) module.source.remarks.note("under scan the clocks play no part, and are not inputs");
  else if (edges.length > 0) noteEdges(module, edges);
  if (clockings.some((clocking) => clocking?.gate !== undefined))
    module.source.remarks.note("clock gates are taken as enables of their flip-flops");

  const flipflops = module.flipflops.map(({ output, next }, i) => {
    if (!clockings[i]) return { next };
    const { edge, gate } = clockings[i];
    if (!edge) return { next: output };
    const index = indices.get(keyOf(edge)) as number;
    const conditions = [edges[index].input, gate].filter((net) => net !== undefined);
    return { edge: index, gate, next: conditions.length > 0 ? choice(joined("and", conditions), next, output) : next };
  });
  return { edges, flipflops };
}
