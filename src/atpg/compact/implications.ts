import { TRUE } from "../../solve/aig.js";
import type { FaultGraph } from "./fault-graph.js";
import type { TickCounter } from "./valuation.js";

/** Values that the good circuit is required to have, and all that they imply gate by gate, forward and backward. */
export class Implications {
  /** By literal: 1 if it is implied. */
  readonly holds: Uint8Array;
  readonly trail: Int32Array;
  size: number = 0;
  /** By node: its place on the trail, and up to two nodes whose values implied it (else 0). */
  readonly places: Int32Array;
  readonly causes: Int32Array;
  /** After `require` has failed: the gate whose value and operands cannot all be as they are, or 0. */
  conflict: number = 0;
  /** What the constants imply. */
  private readonly floor: number;

  constructor(
    private readonly graph: FaultGraph,
    private readonly meter: TickCounter,
  ) {
    this.holds = new Uint8Array(2 * graph.size);
    this.trail = new Int32Array(graph.size);
    this.places = new Int32Array(graph.size);
    this.causes = new Int32Array(2 * graph.size);
    this.require(TRUE);
    this.floor = this.size;
  }

  knows(node: number): boolean {
    return (this.holds[2 * node] | this.holds[2 * node + 1]) === 1;
  }

  /** False on a contradiction, which the caller must then undo. */
  require(literal: number): boolean {
    const { holds, trail } = this;
    const { start, sinks, sides, firstGate } = this.graph;
    this.conflict = 0;
    if (holds[literal] | holds[literal ^ 1]) return holds[literal] === 1;
    let head = this.size;
    this.assign(literal, 0, 0);
    for (; head < this.size; head++) {
      const node = trail[head] >> 1;
      const end = start[node + 1];
      this.meter.ticks += 1 + end - start[node];
      if (node >= firstGate && !this.settle(node)) return false;
      for (let at = start[node]; at < end; at++) {
        // Mostly a gate is settled already by its other operand.
        if (!(holds[sides[at] ^ 1] & holds[2 * sinks[at] + 1]) && !this.settle(sinks[at])) return false;
      }
    }
    return true;
  }

  /** Goes back to where the trail had that size. */
  undo(size: number): void {
    const { holds, trail } = this;
    for (let at = size; at < this.size; at++) holds[trail[at]] = 0;
    this.size = size;
  }

  clear(): void {
    this.undo(this.floor);
  }

  private assign(literal: number, cause: number, other: number): void {
    const node = literal >> 1;
    this.holds[literal] = 1;
    this.places[node] = this.size;
    this.trail[this.size++] = literal;
    this.causes[2 * node] = cause;
    this.causes[2 * node + 1] = other;
  }

  /** Draws what follows at one gate. */
  private settle(gate: number): boolean {
    const { holds } = this;
    const a = this.graph.left[gate];
    const b = this.graph.right[gate];
    const out = 2 * gate;
    if (this.graph.isXor[gate]) {
      const knowsA = holds[a] | holds[a ^ 1];
      const knowsB = holds[b] | holds[b ^ 1];
      const knowsOut = holds[out] | holds[out ^ 1];
      if (knowsA + knowsB + knowsOut < 2) return true;
      const odd = holds[a] ^ holds[b] ^ holds[out];
      if (!knowsOut) this.assign(out ^ odd ^ 1, a >> 1, b >> 1);
      else if (!knowsA) this.assign(a ^ odd ^ 1, gate, b >> 1);
      else if (!knowsB) this.assign(b ^ odd ^ 1, gate, a >> 1);
      else if (odd) return this.fail(gate);
    } else if (holds[a ^ 1] | holds[b ^ 1]) {
      if (holds[out]) return this.fail(gate);
      if (!holds[out ^ 1]) this.assign(out ^ 1, (holds[a ^ 1] ? a : b) >> 1, 0);
    } else if (holds[out]) {
      if (!holds[a]) this.assign(a, gate, 0);
      if (holds[b ^ 1]) return this.fail(gate);
      if (!holds[b]) this.assign(b, gate, 0);
    } else if (holds[a] & holds[b]) {
      if (holds[out ^ 1]) return this.fail(gate);
      this.assign(out, a >> 1, b >> 1);
    } else if (holds[out ^ 1]) {
      if (holds[a]) this.assign(b ^ 1, gate, a >> 1);
      else if (holds[b]) this.assign(a ^ 1, gate, b >> 1);
    }
    return true;
  }

  private fail(gate: number): false {
    this.conflict = gate;
    return false;
  }
}
