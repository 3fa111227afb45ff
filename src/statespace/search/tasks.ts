// What the search hands to threads, as plain data. A report depends on its task alone.
import type { Finding, Goal } from "../decide.js";
import type { Trial } from "../guided/guided-search.js";
import type { DomainRecipe } from "../model/fault-domain.js";
import type { Sequence } from "../product-machine.js";
import type { Lemma } from "../sat/lemmas.js";
import type { Hit } from "./fault-list.js";

export type EngineName = "explicit" | "symbolic";

export interface SearchSetup {
  readonly recipe?: DomainRecipe;
  readonly goal: Goal;
  /** Whether exact simulation lists states. */
  readonly explicit: boolean;
}

/** A way to take one fault further. */
export type Approach =
  | { readonly kind: EngineName | "partial test" }
  | { readonly kind: "separation"; readonly opening: Sequence; readonly lemmas: readonly Lemma[] };

/** `effort` is in steps of about a millisecond. */
export type Attempt = Approach & { readonly place: number; readonly finding: Finding; readonly effort: number };

export type Task =
  | Attempt
  | { readonly kind: "shorten" | "find states"; readonly place: number; readonly finding: Finding }
  | { readonly kind: "grade"; readonly sequence: Sequence; readonly places: readonly number[] }
  | ({ readonly kind: "guided" } & Trial);

export interface Report {
  /** What is now known of the task's fault. */
  readonly finding?: Finding;
  /** New sequences that detect something. */
  readonly tests?: readonly Sequence[];
  /** Faults that the sequence seemed to detect, and that were simulated at length in vain. */
  readonly missed?: readonly number[];
  readonly lemmas?: readonly Lemma[];
  readonly hits?: readonly Hit[];
  /** The effort that it took. */
  readonly work: number;
  /** More effort would not help. */
  readonly exhausted?: boolean;
}
