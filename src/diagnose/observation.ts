import type { Circuit } from "../circuit/circuit.js";
import { type Vectors, selectSignals } from "../circuit/vectors.js";
import { simulateNets } from "../simulate/packed.js";

/** The outputs that a combinational circuit was seen to give, made unknown wherever it may leave them open. */
export function withOpenIgnored({ open }: Circuit, inputs: Vectors, outputs: Vectors): Vectors {
  if (!open) return outputs;
  const isOpen = selectSignals(simulateNets(open, inputs), Array.from(open.outputs));
  const unknown = outputs.ones.map(
    (_, at) => isOpen.ones[at] | (isOpen.unknown?.[at] ?? 0) | (outputs.unknown?.[at] ?? 0),
  );
  return { ...outputs, ones: outputs.ones.map((bits, at) => bits & ~unknown[at]), unknown };
}
