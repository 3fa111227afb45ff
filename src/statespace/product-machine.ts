import type { BddManager } from "../solve/bdd/manager.js";
import type { Steps } from "../support/steps.js";
import type { Mutant } from "./model/fault-domain.js";

/** The inputs of each cycle. */
export type Sequence = readonly string[];

/** Why no sequence shows a fault. */
export type Redundancy = "combinational" | "all states equivalent" | "search exhausted";

/** A sequence that gets from some faulty state a response that no good state gives. */
export interface PartialTest {
  readonly inputs: readonly string[];
  /** One such state, where the search knew it. */
  readonly state?: string;
}

/**
 * The good circuit and one faulty one, side by side on the same inputs. `Pairs` is a set of pairs of a good and a
 * faulty state.
 */
export interface ProductMachine<Pairs = unknown> {
  /** The two have the same outputs and next states everywhere. */
  readonly sameLogic: boolean;
  /** Every pair of initial states. */
  readonly start: Pairs;
  /** A quick look for an equivalent pair. False means only that none was seen. */
  plainlyEquivalent(pairs: Pairs): boolean;
  /** Equal for equal sets. */
  key(pairs: Pairs): string | number;
  /** Where the pairs go that `inputs` does not tell apart; if there are none, how many inputs that took. */
  survivors(pairs: Pairs, inputs: readonly string[]): Steps<{ pairs: Pairs } | { length: number }>;
  /** Where all the pairs go, whatever their outputs. */
  moved(pairs: Pairs, input: string): Steps<Pairs>;
  /** Whether, on `input`, some output has one value in all the good states and the other in all the faulty ones. */
  showsAtOnce(pairs: Pairs, input: string): boolean;
  /** One input from each class of inputs that act alike on the states of `pairs`. */
  choices(pairs: Pairs): Steps<string[]>;
  /** A sequence that tells at least one of the pairs apart, or nothing, which means that one of them is equivalent. */
  separation(pairs: Pairs): Steps<string[] | undefined>;
  /** One that begins with `prefix`. */
  partialTest(prefix: readonly string[]): Steps<PartialTest | Redundancy>;
}

/** What is prepared once for a good circuit. Its `bdd` also counts the work done. */
export interface Engine {
  readonly bdd: BddManager;
  /** A sequence that leaves the good circuit in few states. Tests begin with it, to keep the sets of pairs small. */
  readonly homing: readonly string[];
  /** Whether it leaves so few that sequences that begin with it are cheap to simulate exactly. */
  readonly homes: boolean;
  productWith(mutant: Mutant): Steps<ProductMachine>;
}

/** A node of a search, linked to the node before it. */
export interface SearchNode {
  readonly from?: SearchNode;
  readonly input?: string;
}

export function inputsOf(node: SearchNode): string[] {
  const inputs: string[] = [];
  for (let at: SearchNode | undefined = node; at?.input !== undefined; at = at.from) inputs.push(at.input);
  return inputs.reverse();
}
