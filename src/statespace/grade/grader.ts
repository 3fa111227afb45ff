import type { Steps } from "../../support/steps.js";

export const OBSERVATIONS = ["ternary", "single", "multiple"] as const;

/** How a tester compares responses when it does not know the initial state. */
export type Observation = (typeof OBSERVATIONS)[number];
export type ExactObservation = Exclude<Observation, "ternary">;

/** The most nodes to keep for a state, to compare for an output, and to keep for the pairs not yet told apart. */
export interface NodeLimits {
  readonly state: number;
  readonly output: number;
  readonly alike: number;
}

/** Hears, as they are found, what a sequence shows of each mutant. */
export interface GradeListener {
  /** Shares below 1 are not wanted, and need not be counted. */
  readonly detectionsOnly?: boolean;
  /** Diagrams that outgrow it are forgotten. A detection is still true, but it may be missed or come late. */
  readonly nodeLimits?: NodeLimits;
  /** A mutant is given up once it has taken this many steps of the BDD package. */
  readonly mostSteps?: number;
  /** By `cycle` (from 0) the fault shows from this share of the faulty initial states. At 1 it is detected. */
  exposed(place: number, cycle: number, share: number): void;
  /** The whole sequence has been applied without detecting it. A mutant that was too hard gets neither this nor 1. */
  survived?(place: number): void;
}

/** Exact fault simulation from all initial states of one fault domain. */
export interface Grader {
  grade(
    sequence: readonly string[],
    places: readonly number[],
    observe: ExactObservation,
    listener: GradeListener,
  ): Steps<void>;
}

/** Faulty initial states from which a sequence shows a fault. */
export interface Exposure {
  /** Disjoint cubes. There may be more. */
  readonly cubes: readonly string[];
  /** Of all of them, where they were counted. */
  readonly share?: number;
}

/** The largest share short of detection, for one that rounding would lift to 1. */
export const ALMOST_ALL = 1 - Number.EPSILON;
