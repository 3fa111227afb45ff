import { type AndGraph, TRUE } from "./and-graph.js";

/** Where on an AND a fault sits. Either operand stuck at 0 is the output stuck at 0. */
export const StuckAt = { Output0: 0, Output1: 1, First1: 2, Second1: 3 } as const;
/** The site of a fault that reaches nothing. Any other site is 4 times a node, plus a `StuckAt`. */
export const NO_SITE = -1;

/** A graph without its dead nodes and needless probes, renumbered by level so that neighbours are independent. */
export interface Schedule {
  readonly size: number;
  readonly operands: Int32Array;
  /** For each literal of the graph that a root needs, the new one. */
  readonly literals: Int32Array;
  /** For each literal of a probe, the site of that literal stuck at 0. */
  readonly sites: Int32Array;
}

/** How many operands and roots use each node, dead ones aside. A root counts twice: it is no operand to move a fault to. */
function countUses({ operands, firstAnd, size }: AndGraph, roots: ArrayLike<number>): Int32Array {
  const uses = new Int32Array(size);
  for (let i = 0; i < roots.length; i++) uses[roots[i] >> 1] += 2;
  for (let node = size - 1; node >= firstAnd; node--) {
    if (uses[node] === 0) continue;
    uses[operands[2 * node] >> 1]++;
    uses[operands[2 * node + 1] >> 1]++;
  }
  return uses;
}

/** A probe goes if it is the only user of an AND, or has only one user: its faults move there. */
const Fate = { Dead: 0, Kept: 1, JoinsDriver: 2, JoinsUser: 3 } as const;

function decideFates(graph: AndGraph, uses: Int32Array): { fates: Uint8Array; levels: Int32Array } {
  const { operands, firstAnd, size } = graph;
  const [fates, levels] = [new Uint8Array(size), new Int32Array(size)];
  for (let node = firstAnd; node < size; node++) {
    if (uses[node] === 0) continue;
    const driver = operands[2 * node] >> 1;
    if (operands[2 * node + 1] !== TRUE) fates[node] = Fate.Kept;
    else if (uses[driver] === 1 && driver >= firstAnd && fates[driver] !== Fate.JoinsUser)
      fates[node] = Fate.JoinsDriver;
    else fates[node] = uses[node] === 1 ? Fate.JoinsUser : Fate.Kept;
    levels[node] = Math.max(levels[driver], levels[operands[2 * node + 1] >> 1]) + (fates[node] === Fate.Kept ? 1 : 0);
  }
  return { fates, levels };
}

/** The first new number of each level from 1, and then the new size. */
function levelStarts(fates: Uint8Array, levels: Int32Array, firstAnd: number): Int32Array {
  let deepest = 0;
  for (let node = firstAnd; node < levels.length; node++) deepest = Math.max(deepest, levels[node]);
  const starts = new Int32Array(deepest + 2);
  starts[1] = firstAnd;
  for (let node = firstAnd; node < levels.length; node++) if (fates[node] === Fate.Kept) starts[levels[node] + 1]++;
  for (let level = 2; level < starts.length; level++) starts[level] += starts[level - 1];
  return starts;
}

function placeSites({ operands, firstAnd, size }: AndGraph, fates: Uint8Array, literals: Int32Array): Int32Array {
  const sites = new Int32Array(2 * size).fill(NO_SITE);
  for (let node = size - 1; node >= firstAnd; node--) {
    if (fates[node] === Fate.Dead) continue;
    const own = 2 * node;
    const base = 4 * (literals[own] >> 1);
    if (fates[node] !== Fate.JoinsUser) {
      sites[own] = base + (literals[own] & 1);
      sites[own + 1] = sites[own] ^ 1;
    }
    for (let side = 0; side < 2; side++) {
      const operand = operands[own + side];
      if (fates[operand >> 1] !== Fate.JoinsUser) continue;
      sites[operand] = sites[own];
      sites[operand ^ 1] = operands[own + 1] === TRUE ? sites[own + 1] : base + StuckAt.First1 + side;
    }
  }
  return sites;
}

export function schedule(graph: AndGraph, roots: ArrayLike<number>): Schedule {
  const { fates, levels } = decideFates(graph, countUses(graph, roots));
  const next = levelStarts(fates, levels, graph.firstAnd);
  const size = next[next.length - 1];
  const [literals, operands] = [new Int32Array(2 * graph.size), new Int32Array(2 * size)];
  for (let literal = 0; literal < 2 * graph.firstAnd; literal++) literals[literal] = literal;
  for (let node = graph.firstAnd; node < graph.size; node++) {
    if (fates[node] === Fate.Dead) continue;
    let literal = literals[graph.operands[2 * node]];
    if (fates[node] === Fate.Kept) {
      const placed = 2 * next[levels[node]]++;
      operands[placed] = literal;
      operands[placed + 1] = literals[graph.operands[2 * node + 1]];
      literal = placed;
    }
    literals[2 * node] = literal;
    literals[2 * node + 1] = literal ^ 1;
  }
  return {
    size,
    operands,
    literals,
    get sites() {
      return placeSites(graph, fates, literals);
    },
  };
}
