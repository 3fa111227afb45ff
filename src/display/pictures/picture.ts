import { type Tagged, tagOf } from "../../support/tag.js";

/** A schematic or a state diagram. */
export interface Picture extends Tagged<"Picture"> {
  readonly title: string;
  /** What is drawn and marked, in words. */
  readonly caption: string;
  readonly svg: string;
}

export function isPicture(value: unknown): value is Picture {
  return tagOf(value) === "Picture";
}
