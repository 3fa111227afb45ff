import type { FaultGraph, Target } from "./fault-graph.js";
import { NodeQueue } from "./node-queue.js";

/** Counts work, in visits to a node, so that a search ends at the same point on every machine. */
export interface TickCounter {
  ticks: number;
}

/** The value of every node under one pattern, kept up to date as inputs change, and what a fault does to them. */
export class Valuation {
  readonly values: Uint8Array;
  /** By node: 1 where the last fault that was `spread` changes it. */
  readonly differs: Uint8Array;
  private readonly differing: Int32Array;
  private differingCount: number = 0;
  private readonly queue: NodeQueue;
  /** The nodes that have changed since `commit`, once for each change. */
  private changed: number[] = [];

  constructor(
    private readonly graph: FaultGraph,
    private readonly meter: TickCounter,
  ) {
    this.values = new Uint8Array(graph.size);
    this.differs = new Uint8Array(graph.size);
    this.differing = new Int32Array(graph.size);
    this.queue = new NodeQueue(graph.size);
  }

  get pattern(): string {
    return this.values.subarray(1, this.graph.firstGate).join("");
  }

  holds(literal: number): boolean {
    return this.values[literal >> 1] !== (literal & 1);
  }

  apply(pattern: string): void {
    const { values } = this;
    const { size, firstGate } = this.graph;
    for (let node = 1; node < firstGate; node++) values[node] = pattern.charCodeAt(node - 1) & 1;
    for (let node = firstGate; node < size; node++) values[node] = this.evaluated(node);
    this.meter.ticks += size >> 1;
    this.commit();
  }

  /** Takes the values that an earlier pattern gave. */
  restore(values: Uint8Array): void {
    this.values.set(values);
    this.meter.ticks += values.length >> 7;
    this.commit();
  }

  /** Inverts these inputs. Gives all the nodes that have changed since `commit`. */
  invert(inputs: readonly number[]): readonly number[] {
    const { values, queue, changed } = this;
    const before = changed.length;
    for (const input of inputs) queue.push(input);
    while (queue.size > 0) {
      const node = queue.pop();
      if (node >= this.graph.firstGate && this.evaluated(node) === values[node]) continue;
      values[node] ^= 1;
      changed.push(node);
      this.wakeSinks(node);
    }
    this.meter.ticks += 3 * (changed.length - before);
    return changed;
  }

  commit(): void {
    this.changed = [];
  }

  rollBack(): void {
    for (const node of this.changed) this.values[node] ^= 1;
    this.commit();
  }

  excites({ conditions }: Target): boolean {
    for (let i = 0; i < conditions.length; i++) if (!this.holds(conditions[i])) return false;
    return true;
  }

  /**
   * Inverts `root` and follows the change into `differs`. Gives an output that it reaches, or 0: `wanted` if it can,
   * and else the last one before that or the first one after.
   */
  spread(root: number, wanted: number): number {
    const { queue } = this;
    let output = 0;
    for (let node = this.begin(root); node !== 0; node = this.nextDiffering()) {
      if (this.graph.observed[node]) output = node;
      if (output !== 0 && node >= wanted) break;
      this.wakeSinks(node);
    }
    queue.clear();
    return output;
  }

  /** By node: 1 if inverting it changes an output. */
  observability(into: Uint8Array): void {
    const { queue, values } = this;
    const { size, observed, start, sinks, sides } = this.graph;
    for (let root = size - 1; root > 0; root--) {
      const at = start[root];
      const branches = start[root + 1] - at;
      if (observed[root] || branches === 0) into[root] = observed[root];
      else if (branches === 1) into[root] = into[sinks[at]] & (values[sides[at] >> 1] ^ (sides[at] & 1));
      else {
        this.wakeSinks(this.begin(root));
        // Once the change is down to one node, what becomes of it is known.
        let node = this.nextDiffering();
        for (; node !== 0 && !observed[node] && queue.size > 0; node = this.nextDiffering()) this.wakeSinks(node);
        into[root] = node === 0 ? 0 : into[node];
        queue.clear();
      }
    }
    this.meter.ticks += size;
  }

  private begin(root: number): number {
    const { differs, differing } = this;
    for (let i = 0; i < this.differingCount; i++) differs[differing[i]] = 0;
    differs[root] = 1;
    differing[0] = root;
    this.differingCount = 1;
    return root;
  }

  /** The lowest waiting node that the change reaches, or 0. */
  private nextDiffering(): number {
    const { queue, values, differs } = this;
    const { left, right, isXor } = this.graph;
    while (queue.size > 0) {
      const node = queue.pop();
      const a = values[left[node] >> 1] ^ differs[left[node] >> 1] ^ (left[node] & 1);
      const b = values[right[node] >> 1] ^ differs[right[node] >> 1] ^ (right[node] & 1);
      this.meter.ticks += 2;
      if ((isXor[node] ? a ^ b : a & b) === values[node]) continue;
      differs[node] = 1;
      return (this.differing[this.differingCount++] = node);
    }
    return 0;
  }

  private wakeSinks(node: number): void {
    const { start, sinks } = this.graph;
    for (let at = start[node], end = start[node + 1]; at < end; at++) this.queue.push(sinks[at]);
  }

  private evaluated(node: number): number {
    const { values } = this;
    const { left, right, isXor } = this.graph;
    const a = values[left[node] >> 1] ^ (left[node] & 1);
    const b = values[right[node] >> 1] ^ (right[node] & 1);
    return isXor[node] ? a ^ b : a & b;
  }
}
