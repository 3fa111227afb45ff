import { FALSE, TRUE } from "../solve/aig.js";
import { outputDifferences } from "../solve/lower.js";
import { Ensemble } from "../solve/product.js";
import { proveSafety, type SafetyOptions } from "../solve/safety/prove.js";
import type { Budget } from "../support/budget.js";
import { EQUIVALENT, type Finding, type Pair, UNDECIDED } from "./finding.js";
import { namedStarts } from "./start-states.js";

/**
 * Whether one `side` can give a response that the other cannot. It runs against a copy of the other for each of
 * the `rivals`, that one's start states; a copy drops out at its first differing output, and `bad` is that all have.
 * A rival with `x` is one copy that starts anywhere, for which only "equivalent" is the whole truth.
 */
export async function outlastRivals(
  pair: Pair,
  side: number,
  rivals: readonly string[],
  budget: Budget,
  options?: SafetyOptions,
): Promise<Finding> {
  const [own, { circuit: other }] = [pair[side], pair[1 - side]];
  const ensemble = new Ensemble(own.circuit, other);
  const { aig } = ensemble;
  const stored = aig.inputs(own.start.length);
  const cycle = ensemble.run(own.circuit, own.start, stored);

  const droppedOut = rivals.map((start) => {
    const [state, wasOut] = [aig.inputs(start.length), rivals.length === 1 ? FALSE : aig.input()];
    const rival = ensemble.cycle(other, state);
    const isOut = aig.or(wasOut, aig.some(outputDifferences(aig, cycle, rival)));
    // A copy that is out rests in one state, so that it adds none to the search.
    ensemble.store(
      state,
      rival.next.map((next) => aig.and(next, wasOut ^ 1)),
      start,
    );
    if (wasOut !== FALSE) ensemble.store([wasOut], [isOut], "0");
    return isOut;
  });

  let startedWell = TRUE;
  const codes = own.start.includes("x") ? namedStarts(own, pair) : undefined;
  if (codes) {
    const [isFirst, wasWell] = aig.inputs(2);
    startedWell = aig.mux(isFirst, aig.some(codes.map((code) => aig.spells(stored, code))), wasWell);
    ensemble.store([isFirst, wasWell], [FALSE, startedWell], "10");
  }

  const result = await proveSafety(ensemble.system(aig.and(startedWell, aig.every(droppedOut))), budget, options);
  if (result.verdict !== "unsafe") return result.verdict === "safe" ? EQUIVALENT : UNDECIDED;
  const culprit = { side, state: result.initial.slice(0, stored.length) };
  return { verdict: "different", counterexample: result.trace, culprit };
}
