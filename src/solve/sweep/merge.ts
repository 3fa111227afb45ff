import type { Steps } from "../../support/steps.js";
import { type Aig, imageOf } from "../aig.js";
import type { AigSolver } from "../aig-solver.js";
import { Meter } from "../race.js";
import type { Classes } from "./classes.js";
import { canDiffer } from "./equality.js";

export interface Merging {
  readonly source: Aig;
  readonly classes: Classes;
  /** On the graph that receives the copy. */
  readonly solver: AigSolver;
  /** By node of `source`: its literal in the copy. Given for the inputs, and filled in for the gates. */
  readonly images: Int32Array;
  /** For the proof of a node, or nothing to pass it over. It may depend on one that was too hard. */
  conflictLimit(node: number, followsFailure: boolean): number | undefined;
  /** Must refine the classes by the solver's model, which took that many conflicts. Returns true to stop the work. */
  onModel(conflicts: number): Steps<boolean>;
}

/**
 * Copies a graph from the inputs up, and replaces each node by its class leader once the two are proved equal, so
 * that later proofs stay local. A node that is too hard leaves its class.
 */
export function* copyMerging(merging: Merging): Steps<void> {
  const { source, classes, solver, images } = merging;
  const meter = new Meter();
  /** By node of the copy: what it was proved equal to. Hashing may lead to it again. */
  const replaced = new Map<number, number>();
  const failed = new Uint8Array(source.size);
  for (let node = 1; node < source.size; node++) {
    if (source.isGate(node)) images[node] = solver.aig.copyGate(source, node, images);
    const replacement = replaced.get(images[node] >> 1);
    if (replacement !== undefined) images[node] = replacement ^ (images[node] & 1);
    failed[node] = failed[source.left[node] >> 1] | failed[source.right[node] >> 1];
    while (imageOf(images, classes.candidate(node)) !== images[node]) {
      const [own, leader] = [images[node], imageOf(images, classes.candidate(node))];
      const limit = merging.conflictLimit(node, failed[node] === 1);
      if (limit === undefined) break;
      const conflictsBefore = solver.conflicts;
      const answer = yield* canDiffer(solver, own, leader, limit);
      if (answer === "unsat") {
        if (own > leader) replaced.set(own >> 1, leader ^ (own & 1));
        images[node] = leader;
        failed[node] = 0;
      } else if (answer === "unknown") {
        classes.isolate(node);
        failed[node] = 1;
      } else if (yield* merging.onModel(solver.conflicts - conflictsBefore)) return;
    }
    if (meter.add(5)) yield { task: "matching signals", done: node, total: source.size };
  }
}
