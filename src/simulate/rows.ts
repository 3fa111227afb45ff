import { type Bus, busesOf, busValue } from "../circuit/buses.js";
import type { Circuit } from "../circuit/circuit.js";
import { bitsAt, type Vectors } from "../circuit/vectors.js";
import type { Probes } from "./probes.js";

/** `cycle`, from 1, and a field for each port and probe. A bus is a number, or text if it has an `x` or over 53 bits. */
export type SimulationRow = Readonly<Record<string, number | string>>;

/** A bus with its values in every cycle. */
export interface Column extends Bus {
  readonly vectors: Vectors;
}

export function columnsOver(names: readonly string[], vectors: Vectors, { design }: Circuit): Column[] {
  return busesOf(names.slice(0, vectors.width), design).map((bus) => ({ ...bus, vectors }));
}

export const probeColumns = (probes?: Probes): Column[] =>
  probes?.buses.map((bus) => ({ ...bus, vectors: probes.values })) ?? [];

/** The columns under names that differ from each other and from `taken`: the later of two namesakes gets a number. */
export function distinctlyNamed<Named extends { readonly name: string }>(
  columns: readonly Named[],
  taken: readonly string[],
): Named[] {
  const [used, given] = [new Set(taken), new Set(columns.map(({ name }) => name))];
  return columns.map((column) => {
    let { name } = column;
    for (let n = 2; used.has(name) || (name !== column.name && given.has(name)); n++) name = `${column.name}_${n}`;
    used.add(name);
    return { ...column, name };
  });
}

export function rowsOf(circuit: Circuit, inputs: Vectors, outputs: Vectors, probes?: Probes): SimulationRow[] {
  const ports = [...columnsOver(circuit.inputs, inputs, circuit), ...columnsOver(circuit.outputs, outputs, circuit)];
  const inner = probeColumns(probes).filter((probe) => !ports.some(({ name }) => name === probe.name));
  const columns = distinctlyNamed([...ports, ...inner], ["cycle"]);
  return Array.from({ length: inputs.count }, (_, index) =>
    Object.fromEntries<number | string>([
      ["cycle", index + 1],
      ...columns.map(({ name, places, vectors }) => [name, busValue(bitsAt(vectors, places, index))] as const),
    ]),
  );
}
