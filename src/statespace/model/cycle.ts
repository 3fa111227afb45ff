import type { Logic } from "../../circuit/lower.js";
import type { BddManager } from "../../solve/bdd/manager.js";
import type { Bdd } from "../../solve/bdd/nodes.js";
import { lowestBit } from "../../support/bits.js";
import { memoized } from "../../support/memo.js";
import type { Steps } from "../../support/steps.js";
import type { SiteGraph } from "./site-graph.js";

/** A fault as a small change to the good circuit's graph. */
export type Change =
  /** The literal is held at false. */
  | { readonly kind: "force"; readonly literal: number }
  /**
   * Where the inputs and flip-flops lie in the cube `when`, which is in `state`, each root takes its bit of `roots`,
   * unless that is `-`.
   */
  | { readonly kind: "patch"; readonly when: string; readonly state: number; readonly roots: string };

const STEPS_BETWEEN_YIELDS = 50_000;

/** One bit for each node that waits to be computed again. All are 0 between calls. */
const pendingOf = memoized((graph: SiteGraph) => new Int32Array((graph.size + 31) >> 5));

/** The values of a graph in one cycle, as words of bits or as BDDs, and what a fault would make of them. */
export class Cycle {
  roots: Int32Array;
  private readonly values: Int32Array;
  private readonly pending: Int32Array;
  /** Pairs of a node and its good value. */
  private readonly undo: number[] = [];
  private lastPending: number = 0;
  private rootChanged: boolean = false;

  constructor(
    private readonly graph: SiteGraph,
    private readonly logic: Logic<number>,
    inputs: ArrayLike<number>,
    state: ArrayLike<number>,
    end: number = graph.size,
  ) {
    this.pending = pendingOf(graph);
    this.values = new Int32Array(graph.size);
    this.values[0] = logic.zero;
    this.values.set(inputs, 1);
    this.values.set(state, 1 + graph.inputs);
    for (let node = graph.firstAnd; node < end; node++) this.values[node] = this.computed(node);
    this.roots = this.readRoots();
  }

  /** The same on diagrams, with a yield whenever they have taken a good many steps. */
  static *onDiagrams(graph: SiteGraph, bdd: BddManager, inputs: ArrayLike<Bdd>, state: ArrayLike<Bdd>): Steps<Cycle> {
    const cycle = new Cycle(graph, bdd, inputs, state, graph.firstAnd);
    for (let node = graph.firstAnd, due = bdd.steps + STEPS_BETWEEN_YIELDS; node < graph.size; node++) {
      cycle.values[node] = cycle.computed(node);
      if (bdd.steps < due) continue;
      due = bdd.steps + STEPS_BETWEEN_YIELDS;
      yield;
    }
    cycle.roots = cycle.readRoots();
    return cycle;
  }

  /** The roots under `change`, and in another `state` if one is given. `roots` itself if nothing reaches them. */
  under(change: Change | undefined, state?: ArrayLike<number>): Int32Array {
    const { logic, undo, values } = this;
    const forced = change?.kind === "force" ? change.literal >> 1 : 0;
    if (!state && change?.kind === "force" && this.read(change.literal) === logic.zero) return this.roots;
    [this.lastPending, this.rootChanged] = [0, false];
    try {
      for (let i = 0; state && i < state.length; i++) this.assign(1 + this.graph.inputs + i, state[i]);
      if (change?.kind === "force") this.assign(forced, change.literal & 1 ? logic.not(logic.zero) : logic.zero);
      this.propagate(state ? 0 : forced, forced);
      const roots = this.rootChanged ? this.readRoots() : this.roots;
      return change?.kind === "patch" ? this.patched(roots, change.when, change.roots) : roots;
    } catch (error) {
      this.pending.fill(0);
      throw error;
    } finally {
      while (undo.length > 0) values[undo.pop() as number] = undo.pop() as number;
    }
  }

  private read(literal: number): number {
    const value = this.values[literal >> 1];
    return literal & 1 ? this.logic.not(value) : value;
  }

  private computed(node: number): number {
    const { operands } = this.graph;
    return this.logic.and(this.read(operands[2 * node]), this.read(operands[2 * node + 1]));
  }

  private readRoots(): Int32Array {
    const literals = this.graph.roots;
    const roots = new Int32Array(literals.length);
    for (let i = 0; i < roots.length; i++) roots[i] = this.read(literals[i]);
    return roots;
  }

  private assign(node: number, value: number): void {
    if (this.values[node] === value) return;
    const { readers, readerStart, isRoot } = this.graph;
    this.undo.push(this.values[node], node);
    this.values[node] = value;
    if (isRoot[node]) this.rootChanged = true;
    for (let at = readerStart[node]; at < readerStart[node + 1]; at++) {
      const reader = readers[at];
      this.pending[reader >> 5] |= 1 << reader;
      if (reader > this.lastPending) this.lastPending = reader;
    }
  }

  private propagate(first: number, forced: number): void {
    const { pending } = this;
    for (let word = first >> 5; word <= this.lastPending >> 5; word++) {
      while (pending[word] !== 0) {
        const node = 32 * word + lowestBit(pending[word]);
        pending[word] &= pending[word] - 1;
        if (node !== forced) this.assign(node, this.computed(node));
      }
    }
  }

  private patched(roots: Int32Array, when: string, bits: string): Int32Array {
    const { logic } = this;
    let hit = logic.not(logic.zero);
    for (let i = 0; i < when.length && hit !== logic.zero; i++)
      if (when[i] !== "-") hit = logic.and(hit, this.read(2 * (i + 1) + (when[i] === "0" ? 1 : 0)));
    if (hit === logic.zero) return roots;
    const cleared = (value: number): number => logic.and(value, logic.not(hit));
    return roots.map((root, i) =>
      bits[i] === "-" ? root : bits[i] === "0" ? cleared(root) : logic.not(cleared(logic.not(root))),
    );
  }
}
