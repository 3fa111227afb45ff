/** By state, the states that it leads to. */
export type StateGraph = readonly (readonly number[])[];

/** `state` and all that it leads to, nearest first. */
export function reachedFrom(graph: StateGraph, state: number): Set<number> {
  const reached = new Set([state]);
  for (const from of reached) for (const to of graph[from]) reached.add(to);
  return reached;
}

export function reversed(graph: StateGraph): number[][] {
  const predecessors = graph.map((): number[] => []);
  graph.forEach((nexts, state) => nexts.forEach((next) => predecessors[next].push(state)));
  return predecessors;
}
