import type { Peripheral, Signal } from "../../circuit/design.js";
import { type Graph, postorder } from "./graph.js";
import type { Latch } from "./module.js";

/** Describes nets that the netlist leaves out, as far back as the nets that it has. */
export class Periphery {
  /** Grows with each question. */
  readonly parts: Peripheral[] = [];
  private readonly signals: Map<number, Signal | undefined> = new Map();
  private readonly latches: ReadonlyMap<number, Latch>;
  private readonly ports: ReadonlySet<number>;

  /** The netlist's net for a clock or a latch stands for something else: an edge, or the value just before it. */
  constructor(
    private readonly graph: Graph,
    private readonly clocks: ReadonlySet<number>,
    private readonly nameOf: (net: number) => string | undefined,
  ) {
    this.latches = new Map(graph.module.latches.map((latch) => [latch.output, latch]));
    this.ports = new Set(graph.module.portNets("input"));
  }

  /** Nothing for a net that is not driven. */
  readonly signalOf = (root: number): Signal | undefined => {
    const { signals } = this;
    for (const net of postorder([root], (each) => (signals.has(each) ? undefined : this.pinsOf(each))))
      if (!signals.has(net)) signals.set(net, this.describe(net));
    return signals.get(root);
  };

  private pinsOf(net: number): readonly number[] | undefined {
    const latch = this.latches.get(net);
    return latch ? [latch.enable, latch.data] : this.graph.fanins(net);
  }

  private describe(net: number): Signal | undefined {
    const { graph, parts } = this;
    const [name, own, latch] = [graph.module.names[net], this.nameOf(net), this.latches.get(net)];
    const pins = (this.pinsOf(net) ?? []).map((pin) => this.signals.get(pin));
    if (own !== undefined && !latch && !this.clocks.has(net) && pins.every((pin) => typeof pin !== "number"))
      return own;
    if (!pins.every((pin) => pin !== undefined)) return undefined;
    if (latch) return parts.push({ name, pins, transparent: latch.active }) - 1;
    const logic = graph.driver(net)?.logic;
    return logic !== undefined || this.ports.has(net) ? parts.push({ name, pins, logic }) - 1 : undefined;
  }
}
