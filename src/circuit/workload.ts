import type { Steps } from "../support/steps.js";
import { type Tagged, tagOf } from "../support/tag.js";
import { listed } from "../support/words.js";
import type { Circuit } from "./circuit.js";
import { withHeld } from "./hold.js";
import { isNeverKnown, type Vectors } from "./vectors.js";

/** What was applied to a circuit's inputs and seen on its outputs, in the order of its ports. */
export interface PortValues {
  readonly inputs: Vectors;
  /** Unknown where an output was not observed. */
  readonly outputs: Vectors;
  /** What was assumed in taking them. */
  readonly notes: readonly string[];
  /** What may explain a difference from the circuit, and is not worth saying where there is none. */
  readonly doubts?: readonly string[];
}

/** A test bench's waveform. It becomes patterns only beside a circuit, which tells the ports and the clocks. */
export interface Workload extends Tagged<"Workload"> {
  readonly name: string;
  /** The instances that have signals, such as `tb.dut`. */
  readonly scopes: readonly string[];
  /** Not enumerable. The file need not have the inputs at the places `held`. */
  sample(circuit: Circuit, held: ReadonlyMap<number, unknown>): Steps<PortValues>;
  /** The same file with another choice of instance. Not enumerable. */
  within(scope: string): Workload;
}

export function isWorkload(value: unknown): value is Workload {
  return tagOf(value) === "Workload";
}

/** The workload on the circuit's ports. The original's test bench knows no input that `redesign` added, and such a one is 0. */
export function* sampled(circuit: Circuit, workload: Workload, held: ReadonlyMap<number, unknown>): Steps<PortValues> {
  const added = (circuit.added ?? [])
    .map((name) => circuit.inputs.indexOf(name))
    .filter((place) => place >= 0 && !held.has(place));
  const values = yield* workload.sample(circuit, new Map([...held, ...added.map((place) => [place, 0] as const)]));
  const absent = added.filter((place) => isNeverKnown(values.inputs, place));
  if (absent.length === 0) return values;
  const note = `It has no value of ${listed(
    absent.map((place) => circuit.inputs[place]),
    "or",
  )}, so 0 is taken.`;
  return {
    ...values,
    inputs: withHeld(values.inputs, new Map(absent.map((place) => [place, 0]))),
    notes: [...values.notes, note],
  };
}
