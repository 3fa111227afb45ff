import { withSuffix } from "../../circuit/buses.js";
import type { Design, DesignFlipflop, Pad } from "../../circuit/design.js";
import type { Stored } from "./asynchronous.js";
import type { Clocks } from "./edges.js";
import { type Graph, postorder } from "./graph.js";
import type { Port } from "./module.js";
import type { Periphery } from "./periphery.js";

interface Resolved {
  readonly graph: Graph;
  readonly hdl: boolean;
  readonly clocks: Clocks;
  readonly stored: readonly Stored[];
  readonly pads: ReadonlyMap<Port, unknown>;
  readonly supplies: ReadonlySet<number>;
  readonly periphery: Periphery;
  readonly nameOf: (net: number) => string | undefined;
}

/** What became of a module's ports, clocks and flip-flops, under the netlist's names. */
export function describeDesign({ graph, hdl, clocks, stored, pads, supplies, periphery, nameOf }: Resolved): Design {
  const { module } = graph;
  const name = (net: number): string => nameOf(net) ?? module.names[net];
  const bitsOf = ({ names, nets }: Port): readonly string[] => names ?? nets.map((net) => module.names[net]);
  const flipflops = module.flipflops.map(({ next, clock, falling = false }, i): DesignFlipflop => {
    const { edge, gate } = clocks.flipflops[i];
    const controls = stored[i].controls.map(({ signal, active, value }) => ({
      signal: name(signal),
      active,
      value: typeof value === "number" ? name(value) : (Number(value) as 0 | 1),
    }));
    const flipflop = name(stored[i].output);
    const signal = gate === undefined || clock === undefined ? undefined : periphery.signalOf(clock);
    return {
      flipflop,
      edge,
      gate: gate === undefined ? gate : name(gate),
      data: name(next),
      controls,
      ...(signal !== undefined && { clock: { signal, falling } }),
      ...(stored[i].entangled && { entangled: true }),
    };
  });
  const signals = new Set(stored.flatMap(({ controls }) => controls.map(({ signal }) => signal)));
  const cone = new Set(postorder([...signals], graph.fanins));
  const padOf = (input: string): Pad => ({ input, out: withSuffix(input, "out"), enable: withSuffix(input, "enable") });
  return {
    hdl,
    ports: module.ports.map((port) => {
      const { name, direction, range, signed } = port;
      return { name, direction, bits: bitsOf(port), ...(range && { range }), ...(signed && { signed }) };
    }),
    edges: clocks.edges.map(({ root, falling, input }) => ({
      clock: module.names[root],
      falling,
      ...(input !== undefined && { input: name(input) }),
    })),
    asynchronous: module.flipflops.flatMap(({ output }, i) =>
      stored[i].output === output ? [] : { flipflop: flipflops[i].flipflop, settled: name(output) },
    ),
    asynchronousInputs: module.ports
      .flatMap(({ direction, nets }) => (direction === "output" ? [] : nets))
      .filter((net) => cone.has(net) && !supplies.has(net))
      .map(name),
    flipflops,
    periphery: periphery.parts,
    pads: [...pads.keys()].flatMap((port) => bitsOf(port).map(padOf)),
    supplies: [...supplies].map((net) => module.names[net]),
  };
}
