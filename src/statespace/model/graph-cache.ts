import { applyFaults } from "../../circuit/apply.js";
import type { Circuit } from "../../circuit/circuit.js";
import type { Fault } from "../../circuit/fault.js";
import { SiteGraph } from "./site-graph.js";

const MOST_NODES = 2 ** 21;

/** The graphs of faults that are edits of a circuit. Each is built when it is needed, and only the latest are kept. */
export class GraphCache {
  /** How many are kept. Work that goes round and round over mutants should take no more than this at once. */
  readonly capacity: number;
  private readonly graphs: Map<readonly Fault[], SiteGraph> = new Map();

  constructor(
    private readonly circuit: Circuit,
    good: SiteGraph,
  ) {
    this.capacity = Math.ceil(MOST_NODES / (good.size + 256));
  }

  graphOf(parts: readonly Fault[]): SiteGraph {
    const { graphs } = this;
    const graph = graphs.get(parts) ?? new SiteGraph(applyFaults(this.circuit, parts));
    graphs.delete(parts);
    for (const oldest of graphs.keys()) {
      if (graphs.size < this.capacity) break;
      graphs.delete(oldest);
    }
    graphs.set(parts, graph);
    return graph;
  }
}
