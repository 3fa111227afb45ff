// Nets with several drivers that do not fight: wired AND and OR, and equal cells side by side for more drive.
import { Op } from "../../circuit/netlist.js";
import type { Gate, Module } from "./module.js";

/** Gives each driver of a wired net a net of its own, and joins those by a gate. */
export function resolveWiredNets(flat: Module): void {
  if (flat.wired.size === 0) return;
  const joins = new Map<number, { inputs: number[]; line: number }>();
  const detached = <Part extends { output: number; line: number }>(part: Part): Part => {
    if (!flat.wired.has(part.output)) return part;
    const join = joins.get(part.output) ?? { inputs: [], line: part.line };
    const output = flat.innerNet(`${flat.names[part.output]}_${join.inputs.length + 1}`);
    join.inputs.push(output);
    joins.set(part.output, join);
    return { ...part, output };
  };
  [flat.gates, flat.flipflops] = [flat.gates.map(detached), flat.flipflops.map(detached)];
  for (const [output, { inputs, line }] of joins)
    flat.gates.push({ output, logic: inputs.length > 1 ? (flat.wired.get(output) as Op) : Op.Buf, inputs, line });
}

/** Keeps one of the gates that drive a net with the same function of the same nets. */
export function mergeParallelGates(flat: Module): void {
  const first = new Array<Gate | undefined>(flat.names.length).fill(undefined);
  const keyOf = ({ logic, inputs }: Gate): string => JSON.stringify([logic, inputs]);
  const kept = flat.gates.filter((gate) => {
    const other = (first[gate.output] ??= gate);
    return other === gate || keyOf(other) !== keyOf(gate);
  });
  if (kept.length < flat.gates.length) flat.source.remarks.note("equal gates that drive one net together count as one");
  flat.gates = kept;
}
