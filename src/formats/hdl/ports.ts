import type { Circuit } from "../../circuit/circuit.js";
import type { Scope } from "./scope.js";

export interface Port {
  readonly identifier: string;
  readonly direction: "input" | "output";
  /** For a bus, its left and right index. */
  readonly range?: readonly [number, number];
  /** The circuit's name for it, where the identifier could not keep that. */
  readonly was?: string;
  /** How each of its bits is written, from the left. */
  readonly bits: readonly string[];
}

interface Run {
  readonly name: string;
  readonly direction: Port["direction"];
  /** Empty for a single bit. */
  readonly indices: number[];
}

/** Neighbours such as `a[3]`, `a[2]`, `a[1]` form one run. */
function runsOf(names: readonly string[], direction: Port["direction"]): Run[] {
  const runs: Run[] = [];
  for (const full of names) {
    const [, name = full, digits] = /^(.+)\[(0|[1-9]\d{0,8})\]$/.exec(full) ?? [];
    const [index, last] = [Number(digits), runs.at(-1)];
    const continues = last?.name === name && Math.abs(index - (last.indices.at(-1) ?? NaN)) === 1;
    if (continues && index !== last.indices.at(-2)) last.indices.push(index);
    else runs.push({ name, direction, indices: digits === undefined ? [] : [index] });
  }
  return runs;
}

/** The circuit's ports in their order, with bits gathered into buses where that changes no name and no order. */
export function portsOf({ inputs, outputs }: Circuit, scope: Scope): Port[] {
  const all = [...runsOf(inputs, "input"), ...runsOf(outputs, "output")];
  const uses = new Map<string, number>();
  for (const { name } of all) uses.set(name, (uses.get(name) ?? 0) + 1);
  const runs = all.flatMap((run) =>
    run.indices.length === 0 || (run.indices.length > 1 && uses.get(run.name) === 1)
      ? [run]
      : run.indices.map((index) => ({ ...run, name: `${run.name}[${index}]`, indices: [] })),
  );
  // Names that can be kept are taken first, so that no made-up one gets in their way.
  const kept = runs.map(({ name }) => scope.exact(name));
  return runs.map(({ name, direction, indices }, i) => {
    const identifier = kept[i] ?? scope.like(name);
    const port = { identifier, direction, was: kept[i] ? undefined : name };
    if (indices.length === 0) return { ...port, bits: [identifier] };
    for (const index of indices) scope.exact(`${name}[${index}]`);
    const bits = indices.map((index) => scope.dialect.index(identifier, index));
    return { ...port, range: [indices[0], indices[indices.length - 1]], bits };
  });
}

export function bitsOf(ports: readonly Port[], direction: Port["direction"]): string[] {
  return ports.flatMap((port) => (port.direction === direction ? port.bits : []));
}
