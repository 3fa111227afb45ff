import { bitsAt } from "../../solve/bdd/inspect.js";
import { type Bdd, FALSE } from "../../solve/bdd/nodes.js";
import { inputsOf, type Trail } from "../duel.js";
import type { Work } from "../work.js";
import type { Answer, Inquiry } from "./inquiry.js";
import { imagesOf, statesGiving, stepAt } from "./machine.js";

/** Each faulty state of `faulty` can be reached with a response that exactly the good states of `alibi` fit. */
interface Node extends Trail {
  readonly faulty: Bdd;
  readonly alibi: Bdd;
  readonly depth: number;
}

/**
 * Breadth first over alibis, one input and response at a time, keeping for each faulty state only minimal alibis.
 * It always ends, but inputs and outputs that are many make it slow.
 */
export function* searchAlibis({ duel, prefix, equivalent, suspicious }: Inquiry, agree: Bdd): Work<Answer> {
  const { space, machine, images, start } = duel.good;
  const { bdd, goodSet } = space;
  const faultyImages = yield* imagesOf(space, [duel.faulty]);
  const merging = bdd.and(agree, yield* (yield* duel.images()).backwardOn(equivalent));
  /** The inputs and faulty states of a node for which no state of its alibi is in `relation`. */
  const lacking = ({ faulty, alibi, depth }: Node, relation: Bdd): Bdd => {
    const allowed = depth < prefix.length ? bdd.and(faulty, space.inputCube(prefix[depth])) : faulty;
    return bdd.without(allowed, bdd.andExists(alibi, relation, goodSet));
  };
  const faultyByAlibi = new Map<Bdd, Bdd>();
  const unseen = (faulty: Bdd, alibi: Bdd): Bdd => {
    for (const [other, seen] of faultyByAlibi)
      if (bdd.meets(faulty, seen) && bdd.implies(other, alibi)) faulty = bdd.without(faulty, seen);
    bdd.steps += faultyByAlibi.size;
    if (faulty !== FALSE) faultyByAlibi.set(alibi, bdd.or(faultyByAlibi.get(alibi) ?? FALSE, faulty));
    return faulty;
  };

  const queue: Node[] = [{ faulty: suspicious, alibi: start, depth: 0 }];
  for (const from of queue) {
    const depth = from.depth + 1;
    const exposed = lacking(from, agree);
    if (exposed !== FALSE)
      return { inputs: [...inputsOf(from), bitsAt(space.pointIn(exposed), space.inputs), ...prefix.slice(depth)] };
    for (let pending = lacking(from, merging); pending !== FALSE;) {
      const point = space.pointIn(pending);
      const input = space.cubeAt(point, space.inputs);
      const response = stepAt(bdd, duel.faulty, point, point.slice());
      const moving = statesGiving(space, duel.faulty, bdd.and(pending, input), input, response);
      pending = bdd.without(pending, moving);
      const alibi = yield* images.forward(bdd.and(input, statesGiving(space, machine, from.alibi, input, response)));
      const reached = yield* faultyImages.forward(moving);
      const faulty = depth < prefix.length ? reached : unseen(reached, alibi);
      if (faulty !== FALSE) queue.push({ from, input: bitsAt(point, space.inputs), faulty, alibi, depth });
      bdd.steps += space.variables;
    }
  }
  return "none";
}
