import { type Circuit, completed } from "../circuit/circuit.js";
import { domainOfPair } from "../statespace/model/fault-domain.js";
import { stateTexts } from "../statespace/model/listed-states.js";
import { TestSearch } from "../statespace/search/test-search.js";
import type { Budget } from "../support/budget.js";

export type ForeignResponse =
  /**
   * From each of `states` (names, bits or cubes) of the second circuit, `test` gets such a response. There are none if
   * a limit or the budget ended the search for them.
   */
  | { readonly verdict: "found"; readonly test: readonly string[]; readonly states: readonly string[] }
  | { readonly verdict: "none" | "unknown" };

/**
 * Whether `b` can give a response that `a` cannot. Their ports must be aligned; open outputs count as 0.
 * `starts` are as the `start` option, so bits with `x` stand for a set.
 */
export async function foreignResponse(
  a: Circuit,
  b: Circuit,
  starts: { readonly a: string; readonly b: string },
  budget: Budget,
): Promise<ForeignResponse> {
  const domain = domainOfPair(completed(a), completed(b), starts.a, starts.b);
  const search = new TestSearch({ domain, prefix: [], single: false }, budget);
  await search.run();
  const [[found], [mutant]] = [search.list.findings, domain.mutants];
  if (!found.test) return { verdict: found.class === "redundant" ? "none" : "unknown" };
  const cubes = found.class === "detectable" ? mutant.start : (found.exposure?.cubes ?? []);
  return { verdict: "found", test: found.test, states: stateTexts(mutant, cubes) };
}
