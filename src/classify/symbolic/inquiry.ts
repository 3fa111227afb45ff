import type { Bdd } from "../../solve/bdd/nodes.js";
import type { PartialTest } from "../duel.js";
import type { SymbolicDuel } from "./duel.js";

/** The question whether a fault has a partial test, and what is known toward the answer. */
export interface Inquiry {
  readonly duel: SymbolicDuel;
  /** The power-up sequence. */
  readonly prefix: readonly string[];
  /** Pairs that are equivalent; perhaps not all of them. */
  readonly equivalent: Bdd;
  /** The faulty initial states that are in no such pair with a good initial state. */
  readonly suspicious: Bdd;
}

/** A partial test, or "none" as a proof that there is none. */
export type Answer = PartialTest | "none";
