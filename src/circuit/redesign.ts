// What `redesign` did to a circuit. Plain data, which the circuit carries.
import type { BusValue } from "./bus-values.js";
import type { StuckFault } from "./fault.js";

export const GOALS = ["partial", "scan", "redundant"] as const;
export type Goal = (typeof GOALS)[number];

/** How the circuit comes up and is driven, as for `classify`. */
export interface Operation {
  readonly start?: string;
  readonly powerup?: readonly string[];
  readonly hold?: Readonly<Record<string, BusValue>>;
}

export interface Change {
  readonly kind: "set" | "clear" | "invert" | "keep" | "load" | "shift" | "observe" | "transition" | "remove";
  /** A flip-flop, a state, or a net. */
  readonly at: string;
  /** In words. */
  readonly effect: string;
  /** For a removal: the redundant fault that was built in. */
  readonly fault?: StuckFault;
}

/** A redundant fault that is still there. */
export interface KeptFault {
  readonly fault: StuckFault;
  readonly reason: "unread input" | "needed by the reset" | "needed from the declared power-up values" | "budget";
}

/** Why the goal holds. With a single initial state nothing is partial. */
export type Proof = "classification" | "Theorem 6" | "one initial state";

export interface Outcome {
  readonly changes: readonly Change[];
  /** `null` where the budget ended first. */
  readonly proof: Proof | null;
  readonly kept: readonly KeptFault[];
}
