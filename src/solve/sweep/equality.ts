import type { Steps } from "../../support/steps.js";
import { type Aig, FALSE } from "../aig.js";
import type { AigSolver } from "../aig-solver.js";
import type { Answer } from "../sat/solver.js";

const MOST_XOR_EXPANSIONS = 20_000;
/** Most equal nodes are equal for a reason that lies close by, and there a conflict is cheap. */
const [SMALL_WINDOW, LARGE_WINDOW] = [120, 2000];
const SMALL_WINDOW_CONFLICTS = 100;
/** With a lower limit, a search of the whole cone would be all overhead. */
export const FEWEST_USEFUL_CONFLICTS = 30;

/** Whether two literals are the same sum of terms, once XORs are multiplied out. Clause learning is poor at this. */
function sameParity(aig: Aig, a: number, b: number): boolean {
  if ((a ^ b) & 1) return false;
  /** Ascending; a node that comes twice cancels. */
  const terms: number[] = [];
  const toggle = (node: number): void => {
    const before = terms.findLastIndex((term) => term <= node);
    if (terms[before] === node) terms.splice(before, 1);
    else if (node !== 0) terms.splice(before + 1, 0, node);
  };
  toggle(a >> 1);
  toggle(b >> 1);
  for (let expansions = 0; terms.length > 0; expansions++) {
    const last = terms.pop() as number;
    if (!aig.isXor(last) || expansions > MOST_XOR_EXPANSIONS) return false;
    toggle(aig.left[last] >> 1);
    toggle(aig.right[last] >> 1);
  }
  return true;
}

/** Can `a` and `b` differ? After "sat", the solver holds a model in which they do. */
export function* canDiffer(solver: AigSolver, a: number, b: number, conflictLimit: number): Steps<Answer> {
  if (sameParity(solver.aig, a, b)) return "unsat";
  for (const assumptions of [
    [a, b ^ 1],
    [a ^ 1, b],
  ]) {
    if (assumptions.includes(FALSE)) continue;
    if (yield* solver.refutesNearby(assumptions, SMALL_WINDOW, SMALL_WINDOW_CONFLICTS)) continue;
    if (conflictLimit < FEWEST_USEFUL_CONFLICTS) return "unknown";
    const isLarge = solver.size > 4 * LARGE_WINDOW;
    if (isLarge && (yield* solver.refutesNearby(assumptions, LARGE_WINDOW, conflictLimit))) continue;
    const answer = yield* solver.solving(assumptions, conflictLimit);
    if (answer !== "unsat") return answer;
  }
  return "unsat";
}
