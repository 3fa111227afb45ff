import { type Circuit, completed } from "../circuit/circuit.js";
import type { Budget } from "../support/budget.js";
import { runCampaign } from "./campaign/campaign.js";
import { rowsOf } from "./evidence.js";
import { lineupOfPair } from "./model/lineup.js";

export type ForeignResponse =
  /** From each of `states` (names, bits or cubes) of the second circuit, `test` gets such a response. */
  | { readonly verdict: "found"; readonly test: readonly string[]; readonly states: readonly string[] }
  | { readonly verdict: "none" | "unknown" };

/**
 * Whether `b` can give a response that `a` cannot. Their ports must be aligned; open outputs count as 0.
 * `starts` are as the `start` option, so bits with `x` stand for a set. Default: any state.
 */
export async function foreignResponse(
  a: Circuit,
  b: Circuit,
  starts: { readonly a: string; readonly b: string } | undefined,
  budget: Budget,
): Promise<ForeignResponse> {
  const lineup = lineupOfPair(completed(a), completed(b), starts?.a ?? "unknown", starts?.b ?? "unknown");
  const brief = { lineup, prefix: [], single: false };
  const [row] = rowsOf(brief, [[]], (await runCampaign(brief, budget)).findings);
  if (row.test) return { verdict: "found", test: row.test, states: row.states };
  return { verdict: row.class === "redundant" ? "none" : "unknown" };
}
