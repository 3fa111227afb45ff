import { type Bdd, FALSE } from "../../solve/bdd/nodes.js";
import { Random } from "../../support/random.js";
import type { PartialTest, Redundancy } from "../duel.js";
import { rationed, type Work } from "../work.js";
import { searchAlibis } from "./alibi-search.js";
import type { SymbolicDuel } from "./duel.js";
import type { Inquiry } from "./inquiry.js";
import { ringsFrom } from "./relation.js";
import { Unrolling } from "./unrolling.js";
import { walkToPartialTest } from "./walks.js";

const MOST_FIRST_STEPS = 150_000;
const RATION_GROWTH = 3;

/** Equal states from which the fault is never excited. This needs only the good circuit. */
function* quietTwins(duel: SymbolicDuel): Work<Bdd> {
  const { space, images } = duel.good;
  const { bdd } = space;
  const { reached } = yield* ringsFrom(bdd, bdd.exists(duel.excited, space.inputSet), images.backward);
  return bdd.without(duel.twins, reached);
}

/** All equivalent pairs: a greatest fixed point, found as what remains when the distinguishable ones are gathered. */
function* equivalentPairs(duel: SymbolicDuel, agree: Bdd): Work<Bdd> {
  const { bdd, inputSet } = duel.good.space;
  const { reached } = yield* ringsFrom(bdd, bdd.exists(bdd.not(agree), inputSet), (yield* duel.images()).backward);
  return bdd.not(reached);
}

/**
 * Decides partial against redundant. No one method is best, so three take turns on growing rations: random walks
 * find most tests, the unrolling finds most proofs, and the search over alibis is complete.
 */
export function* searchPartialTest(duel: SymbolicDuel, prefix: readonly string[]): Work<PartialTest | Redundancy> {
  const { space, start } = duel.good;
  const { bdd } = space;
  function* attempt<Result>(steps: number, work: Work<Result>): Work<Result | undefined> {
    const mark = bdd.size;
    const result = yield* rationed(bdd, steps, work);
    if (result === undefined) bdd.release(mark);
    return result;
  }
  const inquiryOn = (equivalent: Bdd): Inquiry => {
    const suspicious = bdd.without(duel.faultyStart, bdd.andExists(start, equivalent, space.goodSet));
    return { duel, prefix, equivalent, suspicious };
  };

  const random = new Random();
  let unrolling = new Unrolling(duel);
  let inquiry = inquiryOn((yield* attempt(MOST_FIRST_STEPS, quietTwins(duel))) ?? FALSE);
  let [agree, allKnown]: [Bdd | undefined, boolean] = [undefined, false];
  // The wider the circuit, the dearer its relations, and the longer the walks get before those are built.
  for (
    let steps = Math.min(MOST_FIRST_STEPS, space.variables ** 2);
    inquiry.suspicious !== FALSE;
    steps *= RATION_GROWTH
  ) {
    const test = yield* attempt(steps, walkToPartialTest(inquiry, random));
    if (test) return test;
    agree ??= yield* duel.agreement();
    yield* duel.images();
    const equivalent: Bdd | undefined = allKnown ? undefined : yield* attempt(steps / 2, equivalentPairs(duel, agree));
    if (equivalent !== undefined) [inquiry, unrolling, allKnown] = [inquiryOn(equivalent), new Unrolling(duel), true];
    if (inquiry.suspicious === FALSE) break;
    const answer =
      (yield* attempt(2 * steps, unrolling.answer(inquiry, agree))) ??
      (yield* attempt(steps / 4, searchAlibis(inquiry, agree)));
    if (answer) return answer === "none" ? "search exhausted" : answer;
  }
  return "all states equivalent";
}
