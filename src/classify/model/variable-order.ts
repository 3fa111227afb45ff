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
