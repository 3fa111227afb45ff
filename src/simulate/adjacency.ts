/** Node n leads to the entries of `targets` from `start[n]` up to `start[n + 1]`. */
export interface Adjacency {
  readonly start: Int32Array;
  readonly targets: Int32Array;
}

/** `edges` is called twice, and must add the same edges each time. Each node keeps its own in that order. */
export function adjacency(size: number, edges: (add: (from: number, to: number) => void) => void): Adjacency {
  const start = new Int32Array(size + 1);
  edges((from) => start[from + 1]++);
  for (let node = 0; node < size; node++) start[node + 1] += start[node];
  const [next, targets] = [start.slice(), new Int32Array(start[size])];
  edges((from, to) => (targets[next[from]++] = to));
  return { start, targets };
}
