import { type Bdd, FALSE } from "../../solve/bdd/nodes.js";
import { Random } from "../../support/random.js";
import type { Steps } from "../../support/steps.js";
import type { PartialTest, Redundancy } from "../product-machine.js";
import { withinSteps, turnOf } from "../step-limit.js";
import type { SymbolicProduct } from "./product-machine.js";
import type { Answer, PartialTestQuery } from "./query.js";
import { ringsFrom } from "./relation.js";
import { searchUncertainties } from "./uncertainty-search.js";
import { Unrolling } from "./unrolling.js";
import { walkToPartialTest } from "./walks.js";

const MOST_FIRST_STEPS = 150_000;
const LIMIT_GROWTH = 3;

/** Equal states from which the fault is never excited. This needs only the good circuit. */
function* quietTwins(product: SymbolicProduct): Steps<Bdd> {
  const { space, images } = product.good;
  const { bdd } = space;
  const { reached } = yield* ringsFrom(bdd, bdd.exists(product.excited, space.inputSet), images.backward);
  return bdd.without(product.twins, reached);
}

/** All equivalent pairs: a greatest fixed point, found as what remains when the distinguishable ones are gathered. */
function* equivalentPairs(product: SymbolicProduct, agree: Bdd): Steps<Bdd> {
  const { bdd, inputSet } = product.good.space;
  const { reached } = yield* ringsFrom(bdd, bdd.exists(bdd.not(agree), inputSet), (yield* product.images()).backward);
  return bdd.not(reached);
}

/**
 * Decides partial against redundant. No one method is best, so they take turns under growing limits: random walks
 * find most tests, two unrollings find most proofs, and the search over uncertainty sets is complete.
 */
export function* searchPartialTest(
  product: SymbolicProduct,
  prefix: readonly string[],
): Steps<PartialTest | Redundancy> {
  const { space, start } = product.good;
  const { bdd } = space;
  function* attempt<Result>(steps: number, work: Steps<Result>): Steps<Result | undefined> {
    const mark = bdd.size;
    const result = yield* withinSteps(bdd, steps, work);
    if (result === undefined) bdd.release(mark);
    return result;
  }
  const queryOn = (equivalent: Bdd): PartialTestQuery => {
    const unmatched = bdd.without(product.faultyStart, bdd.andExists(start, equivalent, space.goodSet));
    return { product, prefix, equivalent, unmatched };
  };

  const random = new Random();
  let narrow = new Unrolling(product);
  // Memory is a stack, so only one method can keep its diagrams between turns.
  let wide: Steps<Answer | undefined> | undefined;
  let query = queryOn((yield* attempt(MOST_FIRST_STEPS, quietTwins(product))) ?? FALSE);
  let [agree, allKnown]: [Bdd | undefined, boolean] = [undefined, false];
  // The wider the circuit, the dearer its relations, and the longer the walks get before those are built.
  for (let steps = Math.min(MOST_FIRST_STEPS, space.variables ** 2); query.unmatched !== FALSE; steps *= LIMIT_GROWTH) {
    const test = yield* attempt(steps, walkToPartialTest(query, random));
    if (test) return test;
    agree ??= yield* product.agreement();
    yield* product.images();
    const equivalent: Bdd | undefined = allKnown
      ? undefined
      : yield* attempt(steps / 3, equivalentPairs(product, agree));
    if (equivalent !== undefined)
      [query, narrow, wide, allKnown] = [queryOn(equivalent), new Unrolling(product), undefined, true];
    if (query.unmatched === FALSE) break;
    wide ??= withinSteps(bdd, Infinity, new Unrolling(product, true).answer(query, agree));
    const answer =
      (yield* turnOf(bdd, 2 * steps, wide)) ??
      (yield* attempt(steps / 2, narrow.answer(query, agree))) ??
      (yield* attempt(steps / 4, searchUncertainties(query, agree)));
    if (answer) return answer === "none" ? "search exhausted" : answer;
  }
  return "all states equivalent";
}
