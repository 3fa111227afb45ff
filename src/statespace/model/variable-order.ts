import type { SiteGraph } from "./site-graph.js";

/**
 * The inputs and flip-flops (as source numbers, inputs first) in the order in which a depth-first walk meets them.
 * Sources that feed the same logic end up close together, which keeps decision diagrams small.
 */
export function sourceOrder(graph: SiteGraph): number[] {
  const { operands, firstAnd, inputs, outputs, flipflops, roots } = graph;
  const depth = new Int32Array(graph.size);
  for (let node = firstAnd; node < depth.length; node++) {
    const [a, b] = [operands[2 * node] >> 1, operands[2 * node + 1] >> 1];
    depth[node] = Math.max(depth[a], depth[b]) + (b === 0 ? 0 : 1);
  }
  const seen = new Uint8Array(graph.size);
  const order: number[] = [];
  const walk = (root: number): void => {
    for (let stack = [root], node = stack.pop(); node !== undefined; node = stack.pop()) {
      if (node === 0 || seen[node]) continue;
      seen[node] = 1;
      const [a, b] = [operands[2 * node] >> 1, operands[2 * node + 1] >> 1];
      if (node < firstAnd) order.push(node - 1);
      else stack.push(...(depth[a] >= depth[b] ? [b, a] : [a, b]));
    }
  };
  const deepestFirst = [...roots.keys()].sort((a, b) => depth[roots[b] >> 1] - depth[roots[a] >> 1]);
  for (const root of deepestFirst) {
    walk(roots[root] >> 1);
    if (root >= outputs && root < outputs + flipflops) walk(1 + inputs + root - outputs);
  }
  for (let node = 1; node < firstAnd; node++) walk(node);
  return order;
}

/** For each flip-flop, the sources that it reads within one cycle. */
function supportsOf(graph: SiteGraph): number[][] {
  const { operands, firstAnd, outputs, flipflops, roots } = graph;
  const visitor = new Int32Array(graph.size).fill(-1);
  return Array.from(roots.subarray(outputs, outputs + flipflops), (root, i) => {
    const support: number[] = [];
    for (let stack = [root >> 1], node = stack.pop(); node !== undefined; node = stack.pop()) {
      if (node === 0 || visitor[node] === i) continue;
      visitor[node] = i;
      if (node < firstAnd) support.push(node - 1);
      else stack.push(operands[2 * node] >> 1, operands[2 * node + 1] >> 1);
    }
    return support;
  });
}

/** The time is cubic in them at worst. */
const MOST_FLIPFLOPS_TO_SORT = 400;
/** What it costs to place an input, a flip-flop, and the flip-flop whose turn it is. */
const [INPUT_COST, FLIPFLOP_COST, OWN_COST] = [3, 10, 5];

/**
 * An order for relations between states: each flip-flop comes right after what it reads, as far as loops allow,
 * so control lies above data. It takes next the flip-flop that needs the fewest new sources.
 */
export function causalOrder(graph: SiteGraph): number[] {
  const { inputs } = graph;
  const walked = sourceOrder(graph);
  if (graph.flipflops > MOST_FLIPFLOPS_TO_SORT) return walked;
  const supports = supportsOf(graph);
  const placed = new Set<number>();
  const costOf = (flipflop: number): number =>
    supports[flipflop - inputs].reduce(
      (sum, source) =>
        sum + (placed.has(source) || source === flipflop ? 0 : source < inputs ? INPUT_COST : FLIPFLOP_COST),
      placed.has(flipflop) ? 0 : OWN_COST,
    );
  for (const left = new Set(walked.filter((source) => source >= inputs)); left.size > 0;) {
    let [best, least] = [0, Infinity];
    for (const flipflop of left) {
      const cost = costOf(flipflop);
      if (cost < least) [best, least] = [flipflop, cost];
    }
    const wanted = new Set(supports[best - inputs]);
    for (const source of walked) if (wanted.has(source) && source !== best) placed.add(source);
    placed.add(best);
    left.delete(best);
  }
  return [...new Set([...placed, ...walked])];
}
