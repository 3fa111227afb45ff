import { type Tagged, tagOf } from "../../support/tag.js";
import type { Target } from "./targets.js";

/** A schematic or a state diagram. */
export interface Picture extends Tagged<"Picture"> {
  readonly title: string;
  /** What is drawn and marked, in words. */
  readonly caption: string;
  readonly svg: string;
  /** @internal Where a schematic can be clicked. */
  readonly targets?: readonly Target[];
  /** @internal The nets that a schematic is drawn around, if it is an excerpt. */
  readonly centre?: readonly string[];
}

export function isPicture(value: unknown): value is Picture {
  return tagOf(value) === "Picture";
}
