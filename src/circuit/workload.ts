import type { Steps } from "../support/steps.js";
import { type Tagged, tagOf } from "../support/tag.js";
import type { Circuit } from "./circuit.js";
import type { Vectors } from "./vectors.js";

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
