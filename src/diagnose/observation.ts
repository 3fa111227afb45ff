import type { Circuit } from "../circuit/circuit.js";
import { joinSignals } from "../circuit/vector-lists.js";
import { selectSignals, type Vectors } from "../circuit/vectors.js";
import { withProbes } from "../circuit/wires.js";
import { simulateNets } from "../simulate/packed.js";
import { mismatches } from "../simulate/trace.js";
import { firstBit } from "../support/bits.js";
import type { Steps } from "../support/steps.js";
import { type Experiment, experimentOn } from "./experiment.js";

/** What was applied to a chip and read from it, on the ports of its model. */
export interface Readings {
  readonly inputs: Vectors;
  readonly outputs: Vectors;
  /** Nets of the model, and the values that were read on them. */
  readonly probes?: { readonly nets: readonly number[]; readonly values: Vectors };
}

/** An experiment on a model whose probed nets are further outputs, beside what the chip did. */
export interface Observation extends Experiment {
  /** Without the probes. Its nets are the first of `circuit`. */
  readonly model: Circuit;
  /** Unknown wherever an output must not count. */
  readonly seen: Vectors;
  /** A bit for each pattern on which the chip contradicts the good circuit. */
  readonly failing: Uint32Array;
  /** The first such pattern, from 0, or -1. */
  readonly firstFailing: number;
}

/** The outputs that a combinational circuit was seen to give, made unknown wherever it may leave them open. */
export function withOpenIgnored({ open }: Circuit, inputs: Vectors, outputs: Vectors): Vectors {
  if (!open) return outputs;
  const isOpen = selectSignals(simulateNets(open, inputs), Array.from(open.outputs));
  const unknown = outputs.ones.map(
    (_, at) => isOpen.ones[at] | (isOpen.unknown?.[at] ?? 0) | (outputs.unknown?.[at] ?? 0),
  );
  return { ...outputs, ones: outputs.ones.map((bits, at) => bits & ~unknown[at]), unknown };
}

export function* observationOf(
  model: Circuit,
  { inputs, outputs, probes }: Readings,
  start?: string,
): Steps<Observation> {
  const circuit = withProbes(model, probes?.nets ?? []);
  const experiment = yield* experimentOn(circuit, inputs, start);
  const all = probes ? joinSignals(outputs, probes.values) : outputs;
  const seen = circuit.flipflops.length === 0 ? withOpenIgnored(circuit, inputs, all) : all;
  const failing = mismatches(experiment.good.outputs, seen);
  return { ...experiment, model, seen, failing, firstFailing: firstBit(failing) };
}
