import type { Circuit } from "../circuit/circuit.js";
import type { FaultEntry } from "../circuit/fault-models.js";
import type { Hold } from "../circuit/hold.js";
import type { FaultClass } from "../statespace/decide.js";
import type { MachineFacts } from "../statespace/explicit/facts.js";
import type { Redundancy } from "../statespace/product-machine.js";
import type { Tagged } from "../support/tag.js";

export const FAULT_CLASSES: readonly FaultClass[] = ["detectable", "partial", "redundant", "unknown"];

/** How the circuit comes up. A combinational circuit has no state, so all modes are one. */
export type Mode = "free" | "synchronization" | "reset" | "combinational";

export interface ClassifiedFault {
  /** Against a faulty circuit: the faults that were injected into it. */
  readonly fault: FaultEntry;
  readonly class: FaultClass;
  /** A test, or a partial test. */
  readonly test: readonly string[] | null;
  /** Faulty initial states from which `test` shows the fault: all of them if few, else some cubes with `x`. */
  readonly states: readonly string[];
  /** The percentage of all faulty initial states from which it does. */
  readonly share: number | null;
  /** Why the fault is redundant, or what is known of an unknown one. */
  readonly reason: Redundancy | "undetectable" | "undecided" | null;
  /** With `observe = "single"`: whether `test` works under a single observation time. False if no sequence does. */
  readonly single?: boolean | null;
  /** In synchronization mode, for a fault that is redundant in that mode only: a partial test with another beginning. */
  readonly freeTest?: readonly string[] | null;
}

interface Setting {
  readonly circuit: Circuit;
  readonly mode: Mode;
  /** In synchronization mode. */
  readonly powerup: readonly string[] | null;
  readonly notes: readonly string[];
}

export interface Classification extends Setting, Tagged<"Classification"> {
  readonly total: number;
  readonly detectable: number;
  readonly partial: number;
  readonly redundant: number;
  readonly unknown: number;
  /** The unknown faults that are proved to have no test, and so are partial or redundant. */
  readonly undetectable: number;
  /** The other unknown faults. */
  readonly undecided: number;
  readonly faults: readonly ClassifiedFault[];
  /**
   * For a combinational circuit, patterns. Otherwise sequences, each to be applied from a fresh power-up: the tests,
   * then the partial tests, then the free tests.
   */
  readonly tests: readonly string[] | readonly (readonly string[])[];
  /** `null` where the states are too many to list. */
  readonly machine: MachineFacts | null;
  /** As it was given. Not enumerable. */
  readonly hold?: Hold;
}

/** The class of one faulty circuit. */
export interface Verdict extends Setting, ClassifiedFault, Tagged<"Verdict"> {
  readonly faulty: Circuit;
}
