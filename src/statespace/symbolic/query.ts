import type { Bdd } from "../../solve/bdd/nodes.js";
import type { PartialTest } from "../product-machine.js";
import type { SymbolicProduct } from "./product-machine.js";

/** The question whether a fault has a partial test, and what is known toward the answer. */
export interface PartialTestQuery {
  readonly product: SymbolicProduct;
  /** The power-up sequence. */
  readonly prefix: readonly string[];
  /** Pairs that are equivalent; perhaps not all of them. */
  readonly equivalent: Bdd;
  /** The faulty initial states that are in no such pair with a good initial state. */
  readonly unmatched: Bdd;
}

/** A partial test, or "none" as a proof that there is none. */
export type Answer = PartialTest | "none";
