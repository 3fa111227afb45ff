import type { Steps } from "../../support/steps.js";
import { Aig, FALSE, imageOf } from "../aig.js";
import { AigSolver } from "../aig-solver.js";
import { Meter } from "../race.js";
import { initialLiterals, type Safety, sourceImages, type System } from "./system.js";

const MOST_NODES = 1_000_000;

/** Bounded model checking: asks about cycle 1, then cycle 2, and so on. Its trace is a shortest one. */
export function* unrolling(system: System): Steps<Safety | undefined> {
  const [source, aig, meter] = [system.aig, new Aig(), new Meter()];
  const solver = new AigSolver(aig);
  const initial = initialLiterals(aig, system);
  const cycles: number[][] = [];
  for (let state = initial; aig.size + cycles.length < MOST_NODES;) {
    cycles.push(aig.inputs(system.inputs.length));
    const images = sourceImages(system, cycles[cycles.length - 1], state);
    for (let node = 1; node < source.size; node++)
      if (source.isGate(node)) images[node] = aig.copyGate(source, node, images);
    const bad = imageOf(images, system.bad);
    if (bad !== FALSE && (yield* solver.solving([bad])) === "sat")
      return { verdict: "unsafe", initial: solver.bits(initial), trace: cycles.map((inputs) => solver.bits(inputs)) };
    solver.addClause([bad ^ 1]);
    state = system.latches.map(({ next }) => imageOf(images, next));
    if (meter.add(50 + 4 * source.size)) yield { task: "unrolling", done: cycles.length };
  }
  return undefined;
}
