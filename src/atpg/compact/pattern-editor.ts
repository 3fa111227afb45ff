import type { Random } from "../../support/random.js";
import type { FaultGraph, Target } from "./fault-graph.js";
import { Implications } from "./implications.js";
import { Justifier } from "./justifier.js";
import { type TickCounter, Valuation } from "./valuation.js";

/** For one fault and pattern. */
const MOST_PATHS = 2;
const MOST_DEAD_ENDS = 30;
/** A path may by chance be this many side inputs longer than need be, so that a second try finds another. */
const DETOUR = 4;

/** By node: the fewest side inputs on a path to an output. */
function distances({ size, observed, start, sinks, sides }: FaultGraph): Int32Array {
  const distance = new Int32Array(size).fill(size);
  for (let node = size - 1; node > 0; node--) {
    if (observed[node]) distance[node] = 0;
    for (let at = start[node]; at < start[node + 1]; at++)
      distance[node] = Math.min(distance[node], distance[sinks[at]] + (sides[at] > 1 ? 1 : 0));
  }
  return distance;
}

/**
 * Makes one pattern detect more faults without losing those that it is to keep. A kept fault binds no inputs, but only
 * the inner values that excite it and carry it to an output, so the pattern may still find other ways to give those.
 */
export class PatternEditor {
  readonly valuation: Valuation;
  private readonly implied: Implications;
  private readonly justifier: Justifier;
  private readonly distance: Int32Array;
  /** By node: the number of the last walk that came to it. */
  private readonly visits: Int32Array;
  private walk: number = 0;
  private readonly stack: Int32Array;

  constructor(
    private readonly graph: FaultGraph,
    private readonly random: Random,
    private readonly meter: TickCounter,
  ) {
    this.valuation = new Valuation(graph, meter);
    this.implied = new Implications(graph, meter);
    this.justifier = new Justifier(graph, this.valuation, this.implied, random, meter);
    this.distance = distances(graph);
    this.visits = new Int32Array(graph.size);
    this.stack = new Int32Array(graph.size);
  }

  /** Starts on a pattern, given as bits or by the values of all nodes, with no fault to keep. */
  open(pattern: string | Uint8Array): void {
    if (typeof pattern === "string") this.valuation.apply(pattern);
    else this.valuation.restore(pattern);
    this.implied.clear();
  }

  /** Whether the kept faults plainly leave no room for this one. */
  excludes({ root, conditions }: Target): boolean {
    const { holds } = this.implied;
    const { start, sinks, sides, observed } = this.graph;
    this.meter.ticks += 2;
    for (let i = 0; i < conditions.length; i++) if (holds[conditions[i] ^ 1]) return true;
    for (let node = root; !observed[node] && start[node + 1] - start[node] === 1; node = sinks[start[node]])
      if (holds[sides[start[node]] ^ 1]) return true;
    return false;
  }

  /** Starts on no pattern, but on what every test of the fault has. Until the next `open`, only `excludes` may be asked. */
  presume({ root, conditions }: Target): void {
    const { start, sinks, sides, observed } = this.graph;
    this.implied.clear();
    for (const condition of conditions) this.implied.require(condition);
    for (let node = root; !observed[node] && start[node + 1] - start[node] === 1; node = sinks[start[node]])
      this.implied.require(sides[start[node]]);
  }

  /** Keeps the fault from now on, if the pattern as it is detects it. */
  private keep(target: Target, wanted: number = 0): boolean {
    const { valuation, implied } = this;
    const output = valuation.excites(target) ? valuation.spread(target.root, wanted) : 0;
    if (output === 0) return false;
    for (const condition of target.conditions) implied.require(condition);
    this.bindPaths(target.root, output);
    return true;
  }

  /** Keeps the fault from now on, if the pattern can be made to detect it. If not, nothing has changed. */
  add(target: Target): boolean {
    const { valuation, implied } = this;
    if (this.excludes(target)) return false;
    if (this.keep(target)) return true;
    const base = implied.size;
    for (let tries = 0; tries < MOST_PATHS; tries++) {
      const output = target.conditions.every((literal) => implied.require(literal)) ? this.openPath(target.root) : 0;
      const justified = output !== 0 && this.justifier.justify(base);
      implied.undo(base);
      // The path was chosen on good values alone, and another may cancel it.
      if (justified && this.keep(target, output)) {
        valuation.commit();
        return true;
      }
      valuation.rollBack();
      if (output === 0) break;
    }
    return false;
  }

  /** Requires the side inputs of one path from `root` to an output, depth first. Gives that output, or 0. */
  private openPath(root: number): number {
    const { implied, visits } = this;
    const { observed, sinks, sides } = this.graph;
    const walk = ++this.walk;
    const path = [root];
    const sizes = [implied.size];
    for (let deadEnds = 0; path.length > 0 && deadEnds < MOST_DEAD_ENDS;) {
      const node = path[path.length - 1];
      if (observed[node]) return node;
      implied.undo(sizes[sizes.length - 1]);
      const branch = this.bestBranch(node);
      if (branch < 0) {
        path.pop();
        sizes.pop();
        continue;
      }
      visits[sinks[branch]] = walk;
      if (implied.require(sides[branch])) {
        path.push(sinks[branch]);
        sizes.push(implied.size);
      } else deadEnds++;
    }
    return 0;
  }

  /** Of the branches not yet tried, one that is short, and open already if it can be. -1 if there is none. */
  private bestBranch(node: number): number {
    const { holds } = this.implied;
    const { start, sinks, sides } = this.graph;
    const end = start[node + 1];
    let best = -1;
    let least = Infinity;
    this.meter.ticks += 2 + end - start[node];
    for (let at = start[node]; at < end; at++) {
      const side = sides[at];
      if (this.visits[sinks[at]] === this.walk || holds[side ^ 1]) continue;
      const change = holds[side] ? 0 : this.valuation.holds(side) ? 1 : 2;
      const cost =
        this.distance[sinks[at]] + change + (end - start[node] > 1 ? (DETOUR * this.random.word()) / 2 ** 32 : 0);
      if (cost < least) [best, least] = [at, cost];
    }
    return best;
  }

  /**
   * Requires enough of the present values for a change of `root` to reach `output` under any pattern that gives them:
   * going back from the output, each node must go on differing, or not differing, as it does now.
   */
  private bindPaths(root: number, output: number): void {
    const { implied, visits, stack, valuation } = this;
    const { differs } = valuation;
    const { left, right, isXor } = this.graph;
    const inCone = this.markCone(root, output);
    let size = 0;
    const follow = (literal: number): void => {
      if (visits[literal >> 1] !== inCone) return;
      visits[literal >> 1] = 0;
      stack[size++] = literal >> 1;
    };
    const bind = (literal: number): void => {
      implied.require(valuation.holds(literal) ? literal : literal ^ 1);
      follow(literal);
    };
    for (follow(2 * output); size > 0;) {
      const node = stack[--size];
      const a = left[node];
      const b = right[node];
      this.meter.ticks += 3;
      if (node === root) continue;
      const blocksA = !isXor[node] && !differs[a >> 1] && !valuation.holds(a);
      const blocksB = !isXor[node] && !differs[b >> 1] && !valuation.holds(b);
      if (blocksA || blocksB) bind(!blocksB || (blocksA && this.bindsLess(a, b, inCone)) ? a : b);
      else {
        if (!isXor[node] && differs[b >> 1]) bind(a);
        else follow(a);
        if (!isXor[node] && differs[a >> 1]) bind(b);
        else follow(b);
      }
    }
  }

  private bindsLess(a: number, b: number, inCone: number): boolean {
    const cost = (literal: number): number =>
      2 * Number(!this.implied.holds[literal ^ 1]) + Number(this.visits[literal >> 1] === inCone);
    return cost(a) <= cost(b);
  }

  /** Marks what `root` reaches, up to the node `last`, with a number that it gives. */
  private markCone(root: number, last: number): number {
    const { visits, stack } = this;
    const { start, sinks } = this.graph;
    const walk = ++this.walk;
    let size = 0;
    visits[(stack[size++] = root)] = walk;
    for (let head = 0; head < size; head++) {
      for (let at = start[stack[head]], end = start[stack[head] + 1]; at < end && sinks[at] <= last; at++)
        if (visits[sinks[at]] !== walk) visits[(stack[size++] = sinks[at])] = walk;
    }
    this.meter.ticks += size;
    return walk;
  }
}
