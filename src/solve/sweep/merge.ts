import type { Steps } from "../../simulate/steps.js";
import type { AigSolver } from "../aig-solver.js";
import { type Aig, imageOf } from "../aig.js";
import { Meter } from "../steps.js";
import { simulationWork } from "../words.js";
import type { Classes } from "./classes.js";
import { canDiffer } from "./equality.js";

export interface Merging {
  readonly source: Aig;
  readonly classes: Classes;
  /** On the graph that receives the copy. */
  readonly solver: AigSolver;
  /** By node of `source`: its literal in the copy. Given for the inputs, and filled in for the gates. */
  readonly images: Int32Array;
  readonly conflictLimit: number;
  /** Whether a node is worth a proof. */
  wanted(node: number, isNew: boolean): boolean;
  /** Must refine the classes by the solver's model. Returns true to stop the work. */
  onModel(): boolean;
}

/**
 * Copies a graph from the inputs up, and replaces each node by its class leader once the two are proved equal, so
 * that later proofs stay local. A node that is too hard leaves its class.
 */
export function* copyMerging(merging: Merging): Steps<void> {
  const { source, classes, solver, images } = merging;
  const { aig } = solver;
  const meter = new Meter();
  /** By node of the copy: what it was proved equal to. Hashing may lead to it again. */
  const replaced = new Map<number, number>();
  for (let node = 1; node < source.size; node++) {
    const sizeBefore = aig.size;
    if (source.isGate(node)) images[node] = aig.copyGate(source, node, images);
    const replacement = replaced.get(images[node] >> 1);
    if (replacement !== undefined) images[node] = replacement ^ (images[node] & 1);
    let work = 5;
    while (imageOf(images, classes.candidate(node)) !== images[node] && merging.wanted(node, aig.size > sizeBefore)) {
      const [own, leader] = [images[node], imageOf(images, classes.candidate(node))];
      const answer = yield* canDiffer(solver, own, leader, merging.conflictLimit);
      if (answer === "unsat") {
        if (own > leader) replaced.set(own >> 1, leader ^ (own & 1));
        images[node] = leader;
      } else if (answer === "unknown") classes.isolate(node);
      else if (merging.onModel()) return;
      else work += 2 * simulationWork(source);
    }
    if (meter.add(work)) yield { task: "matching signals", done: node, total: source.size };
  }
}
