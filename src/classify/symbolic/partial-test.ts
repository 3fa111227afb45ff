import { bitsAt, holdsAt } from "../../solve/bdd/inspect.js";
import { type Bdd, FALSE, TRUE } from "../../solve/bdd/nodes.js";
import { inputsOf, type Redundancy, type Trail } from "../duel.js";
import { rationed, type Work } from "../work.js";
import type { SymbolicDuel } from "./duel.js";
import { imagesOf } from "./machine.js";
import { ringsFrom } from "./relation.js";

interface Node extends Trail {
  readonly faulty: Bdd;
  readonly alibi: Bdd;
  readonly depth: number;
}

function* search(
  duel: SymbolicDuel,
  prefix: readonly string[],
  equivalent: Bdd,
  agree: Bdd,
): Work<string[] | Redundancy> {
  const { space, machine, images } = duel.good;
  const { bdd } = space;
  const [goodNow, inputs] = [bdd.cube(space.good.now), bdd.cube(space.inputs)];
  const suspicious = bdd.without(duel.faultyStart, bdd.andExists(duel.good.start, equivalent, goodNow));
  if (suspicious === FALSE) return "all states equivalent";
  const faultyImages = yield* imagesOf(space, [duel.faulty]);
  const safe = bdd.and(agree, yield* (yield* duel.images()).backwardOn(equivalent));
  const queue: Node[] = [{ faulty: suspicious, alibi: duel.good.start, depth: 0 }];
  const seen = new Map<Bdd, Bdd>();
  const allowed = (node: Node): Bdd =>
    node.depth < prefix.length ? bdd.and(node.faulty, space.inputCube(prefix[node.depth])) : node.faulty;
  const finish = (node: Node): string[] | undefined => {
    const exposed = bdd.without(allowed(node), bdd.andExists(node.alibi, agree, goodNow));
    if (exposed === FALSE) return undefined;
    return [...inputsOf(node), bitsAt(space.pointIn(exposed), space.inputs), ...prefix.slice(node.depth + 1)];
  };
  const first = finish(queue[0]);
  if (first) return first;
  for (const from of queue) {
    let pending = bdd.without(allowed(from), bdd.andExists(from.alibi, safe, goodNow));
    while (pending !== FALSE) {
      const point = space.pointIn(pending);
      const input = space.cubeAt(point, space.inputs);
      const values = duel.faulty.outputs.map((output) => holdsAt(bdd, output, point));
      const giving = (set: Bdd, outputs: readonly Bdd[]): Bdd =>
        outputs.reduce((all, output, i) => bdd.and(all, values[i] ? output : output ^ 1), bdd.and(set, input));
      const moving = giving(pending, duel.faulty.outputs);
      pending = bdd.without(pending, moving);
      const alibi = yield* images.forward(giving(from.alibi, machine.outputs));
      let faulty = yield* faultyImages.forward(moving);
      bdd.steps += seen.size + 100;
      if (from.depth + 1 >= prefix.length) {
        for (const [other, covered] of seen)
          if (faulty !== FALSE && bdd.implies(other, alibi)) faulty = bdd.without(faulty, covered);
        if (faulty === FALSE) continue;
        seen.set(alibi, bdd.or(seen.get(alibi) ?? FALSE, faulty));
      }
      const node = { from, input: bitsAt(point, space.inputs), faulty, alibi, depth: from.depth + 1 };
      const test = finish(node);
      if (test) return test;
      queue.push(node);
    }
  }
  return "search exhausted";
}

export function* searchPartialTest(duel: SymbolicDuel, prefix: readonly string[]): Work<string[] | Redundancy> {
  const { space, machine, images } = duel.good;
  const { bdd } = space;
  const inputs = bdd.cube(space.inputs);
  const product = yield* duel.images();
  const agree = machine.outputs.reduce(
    (all, output, i) => bdd.and(all, bdd.same(output, duel.faulty.outputs[i])),
    TRUE,
  );
  const risky = yield* ringsFrom(bdd, bdd.exists(duel.excited, inputs), images.backward);
  const quick = yield* rationed(bdd, 2e6, search(duel, prefix, bdd.without(duel.twins, risky.reached), agree));
  if (quick) return quick;
  const apart = yield* ringsFrom(bdd, bdd.exists(agree ^ 1, inputs), product.backward);
  const full = yield* search(duel, prefix, apart.reached ^ 1, agree);
  return full;
}
