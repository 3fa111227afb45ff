import { bitsAt } from "../../solve/bdd/inspect.js";
import { type Bdd, FALSE } from "../../solve/bdd/nodes.js";
import type { Steps } from "../../support/steps.js";
import { inputsOf, type SearchNode } from "../product-machine.js";
import { imagesOf, statesGiving, stepAt } from "./machine.js";
import type { Answer, PartialTestQuery } from "./query.js";

/** Each faulty state of `faulty` can be reached with a response that exactly the good states of `uncertainty` fit. */
interface Node extends SearchNode {
  readonly faulty: Bdd;
  readonly uncertainty: Bdd;
  readonly depth: number;
}

/**
 * Breadth first over uncertainty sets, one input and response at a time, keeping for each faulty state only minimal ones.
 * It always ends, but inputs and outputs that are many make it slow.
 */
export function* searchUncertainties(
  { product, prefix, equivalent, unmatched }: PartialTestQuery,
  agree: Bdd,
): Steps<Answer> {
  const { space, machine, images, start } = product.good;
  const { bdd, goodSet } = space;
  const faultyImages = yield* imagesOf(space, [product.faulty]);
  const merging = bdd.and(agree, yield* (yield* product.images()).backwardOn(equivalent));
  /** The inputs and faulty states of a node for which no state of its uncertainty set is in `relation`. */
  const lacking = ({ faulty, uncertainty, depth }: Node, relation: Bdd): Bdd => {
    const allowed = depth < prefix.length ? bdd.and(faulty, space.inputCube(prefix[depth])) : faulty;
    return bdd.without(allowed, bdd.andExists(uncertainty, relation, goodSet));
  };
  const faultyByUncertainty = new Map<Bdd, Bdd>();
  const unseen = (faulty: Bdd, uncertainty: Bdd): Bdd => {
    for (const [other, seen] of faultyByUncertainty)
      if (bdd.meets(faulty, seen) && bdd.implies(other, uncertainty)) faulty = bdd.without(faulty, seen);
    bdd.steps += faultyByUncertainty.size;
    if (faulty !== FALSE)
      faultyByUncertainty.set(uncertainty, bdd.or(faultyByUncertainty.get(uncertainty) ?? FALSE, faulty));
    return faulty;
  };

  const queue: Node[] = [{ faulty: unmatched, uncertainty: start, depth: 0 }];
  for (const from of queue) {
    const depth = from.depth + 1;
    const exposed = lacking(from, agree);
    if (exposed !== FALSE)
      return { inputs: [...inputsOf(from), bitsAt(space.pointIn(exposed), space.inputs), ...prefix.slice(depth)] };
    for (let pending = lacking(from, merging); pending !== FALSE;) {
      const point = space.pointIn(pending);
      const input = space.cubeAt(point, space.inputs);
      const response = stepAt(bdd, product.faulty, point, point.slice());
      const moving = statesGiving(space, product.faulty, bdd.and(pending, input), input, response);
      pending = bdd.without(pending, moving);
      const uncertainty = yield* images.forward(
        bdd.and(input, statesGiving(space, machine, from.uncertainty, input, response)),
      );
      const reached = yield* faultyImages.forward(moving);
      const faulty = depth < prefix.length ? reached : unseen(reached, uncertainty);
      if (faulty !== FALSE) queue.push({ from, input: bitsAt(point, space.inputs), faulty, uncertainty, depth });
      bdd.steps += space.variables;
    }
  }
  return "none";
}
