import { FALSE, TRUE } from "../solve/aig.js";
import { outputDifferences } from "../solve/lower.js";
import { ProductBuilder } from "../solve/product.js";
import { proveSafety, type SafetyOptions } from "../solve/safety/prove.js";
import type { Budget } from "../support/budget.js";
import { EQUIVALENT, type Finding, type Pair, UNDECIDED } from "./finding.js";
import { namedStarts } from "./start-states.js";

/**
 * Whether one `side` can give a response that the other cannot. It runs against a copy of the other for each of
 * `otherStarts`; a copy drops out at its first differing output, and `bad` is that all have.
 * A start with `x` is one copy that starts anywhere, for which only "equivalent" is the whole truth.
 */
export async function proveSubsetMiter(
  pair: Pair,
  side: number,
  otherStarts: readonly string[],
  budget: Budget,
  options?: SafetyOptions,
): Promise<Finding> {
  const [own, { circuit: other }] = [pair[side], pair[1 - side]];
  const product = new ProductBuilder(own.circuit, other);
  const { aig } = product;
  const stored = aig.inputs(own.start.length);
  const cycle = product.run(own.circuit, own.start, stored);

  const droppedOut = otherStarts.map((start) => {
    const [state, wasOut] = [aig.inputs(start.length), otherStarts.length === 1 ? FALSE : aig.input()];
    const copy = product.cycle(other, state);
    const isOut = aig.or(wasOut, aig.some(outputDifferences(aig, cycle, copy)));
    // A copy that is out rests in one state, so that it adds none to the search.
    product.store(
      state,
      copy.next.map((next) => aig.and(next, wasOut ^ 1)),
      start,
    );
    if (wasOut !== FALSE) product.store([wasOut], [isOut], "0");
    return isOut;
  });

  let startedWell = TRUE;
  const codes = own.start.includes("x") ? namedStarts(own, pair) : undefined;
  if (codes) {
    const [isFirst, wasWell] = aig.inputs(2);
    startedWell = aig.mux(isFirst, aig.some(codes.map((code) => aig.spells(stored, code))), wasWell);
    product.store([isFirst, wasWell], [FALSE, startedWell], "10");
  }

  const result = await proveSafety(product.system(aig.and(startedWell, aig.every(droppedOut))), budget, options);
  if (result.verdict !== "unsafe") return result.verdict === "safe" ? EQUIVALENT : UNDECIDED;
  const witnessState = { side, state: result.initial.slice(0, stored.length) };
  return { verdict: "different", counterexample: result.trace, witnessState };
}
