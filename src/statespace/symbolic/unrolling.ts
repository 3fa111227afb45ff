import { bitsAt } from "../../solve/bdd/inspect.js";
import { type Bdd, FALSE } from "../../solve/bdd/nodes.js";
import { Random } from "../../support/random.js";
import type { Steps } from "../../support/steps.js";
import type { SymbolicProduct } from "./product-machine.js";
import type { Answer, PartialTestQuery } from "./query.js";
import { Witnesses } from "./witnesses.js";

const HISTORIES_TRIED = 8;

/** Histories of `length` free inputs whose uncertainty set has run out. */
interface Exposed {
  readonly histories: Bdd;
  readonly length: number;
}

/**
 * Follows all histories at once. A history is a faulty initial state and the inputs since; one relation holds, for
 * each, the present faulty state and its uncertainty set. A history is dropped once its uncertainty set holds an
 * equivalent state.
 *
 * The first `window` cycles are exact. After each window the histories are forgotten, and a faulty state keeps only
 * the good states that all its histories shared. That can still prove that no uncertainty set ever runs out; but if
 * one does, nothing follows, and the window is doubled.
 */
export class Unrolling {
  private readonly witnesses: Witnesses;
  private readonly random: Random = new Random();
  private window: number;

  /** With `wide` it tries many good states at once, so that a shorter window does. */
  constructor(
    private readonly product: SymbolicProduct,
    wide: boolean = false,
  ) {
    this.witnesses = new Witnesses(product, wide);
    this.window = wide ? 1 : 2;
  }

  /** Goes on from where an earlier call was cut off. Nothing once the widest window has failed. */
  *answer(query: PartialTestQuery, agree: Bdd): Steps<Answer | undefined> {
    const { space } = this.product.good;
    while (this.window <= space.past.length) {
      const found = yield* this.follow(query, agree);
      if (found === "none") return found;
      if (found === undefined) this.window *= 2;
      const test = found && (yield* this.confirm(found, query.prefix));
      if (test) return test;
    }
    return undefined;
  }

  /** The uncertainty sets held only some good states. Either one of the histories is a test, or more must be let in. */
  private *confirm({ histories, length }: Exposed, prefix: readonly string[]): Steps<Answer | undefined> {
    const { space } = this.product.good;
    const cycles = [space.inputs, ...space.past].slice(0, length).reverse();
    for (let trial = 1; trial <= HISTORIES_TRIED; trial++) {
      const point = space.pointIn(histories, this.random);
      const state = bitsAt(point, space.origin).slice(0, this.product.faulty.next.length);
      const inputs = [...prefix, ...cycles.map((levels) => bitsAt(point, levels))];
      const explaining = yield* this.witnesses.explaining(state, inputs);
      if (explaining === FALSE) return { inputs, state };
      if (trial === HISTORIES_TRIED) this.witnesses.widen(state, explaining);
    }
    return undefined;
  }

  private *follow(
    { prefix, equivalent, unmatched }: PartialTestQuery,
    agree: Bdd,
  ): Steps<Exposed | "none" | undefined> {
    const { space } = this.product.good;
    const { bdd, goodSet } = space;
    const { forward, forwardOn } = yield* this.product.images();
    const history = bdd.cube([space.origin, ...space.past].flat());
    const fromHere = space.equal(space.faulty.now, space.origin, (bit) => bit < this.product.faulty.next.length);
    const mark = bdd.size;

    let relation = bdd.and(bdd.and(unmatched, this.witnesses.pairs), fromHere);
    let summaries: Bdd[] = [];
    for (let cycle = 0, age = 0; relation !== FALSE; cycle++) {
      const forced = cycle < prefix.length;
      const running = forced ? bdd.and(relation, space.inputCube(prefix[cycle])) : relation;
      const alike = bdd.and(running, agree);
      yield;
      const histories = bdd.without(bdd.exists(running, goodSet), bdd.exists(alike, goodSet));
      if (histories !== FALSE) return summaries.length > 0 ? undefined : { histories, length: forced ? 0 : age + 1 };
      relation = forced ? yield* forward(alike) : bdd.rename(yield* forwardOn(alike), space.toPast);
      yield;
      relation = bdd.without(relation, bdd.andExists(relation, equivalent, space.pairSet));
      if (!forced && ++age === this.window) {
        const live = bdd.exists(relation, goodSet);
        let shared = bdd.without(bdd.exists(live, history), bdd.andExists(live, bdd.not(relation), history));
        if (!bdd.implies(live, bdd.exists(shared, goodSet))) return undefined;
        // A faulty state has been dealt with if it was met before with no larger an uncertainty set.
        for (const summary of summaries)
          shared = bdd.without(
            shared,
            bdd.without(bdd.exists(summary, goodSet), bdd.andExists(summary, bdd.not(shared), goodSet)),
          );
        summaries.push(shared);
        [relation, age] = [bdd.and(shared, fromHere), 0];
      }
      [relation, ...summaries] = bdd.tidy(mark, [relation, ...summaries]);
    }
    return "none";
  }
}
