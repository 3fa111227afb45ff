import type { CampaignClass } from "../../campaign/outcome.js";
import type { Campaign } from "../../campaign/result.js";
import type { StrikeSpace } from "../../campaign/strikes.js";
import { classScale } from "../theme.js";

export const BEST_FIRST: readonly CampaignClass[] = ["masked", "latent", "flagged", "silent", "unknown"];

export function strikeNoun({ kind }: StrikeSpace): [one: string, several: string] {
  return kind === "list" ? ["fault", "faults"] : kind === "upset" ? ["upset", "upsets"] : ["glitch", "glitches"];
}

/** `upsets of picorv32` */
export function strikesOf({ record }: Campaign): string {
  return `${strikeNoun(record.selection.space)[1]} of ${record.name}`;
}

/** The colours of the classes that occur. */
export function legendOf(results: readonly Campaign[]): { domain: string[]; range: string[] } {
  return classScale(BEST_FIRST.filter((name) => results.some((result) => result[name] > 0)));
}
