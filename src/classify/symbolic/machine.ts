import type { Bdd } from "../../solve/bdd/nodes.js";
import type { SiteGraph } from "../model/site-graph.js";
import type { Work } from "../work.js";
import { type Product, Relation } from "./relation.js";
import type { Register, Space } from "./space.js";

/** Sets of states one cycle on, and one cycle back. A set may also restrict the inputs. */
export interface Images {
  readonly forward: Product;
  readonly backward: Product;
  /** As `backward`, but the result also says on which inputs. */
  readonly backwardOn: Product;
}

/** One circuit's outputs and next state as functions of the inputs and of its register. */
export class SymbolicMachine {
  readonly outputs: readonly Bdd[];
  readonly next: readonly Bdd[];
  readonly register: Register;

  constructor({ outputs, flipflops }: SiteGraph, roots: Int32Array, register: Register) {
    this.outputs = Array.from(roots.subarray(0, outputs));
    this.next = Array.from(roots.subarray(outputs, outputs + flipflops));
    this.register = { now: register.now.slice(0, flipflops), next: register.next.slice(0, flipflops) };
  }
}

/** The images of the given machines running side by side on the same inputs. */
export function* imagesOf(space: Space, machines: readonly SymbolicMachine[]): Work<Images> {
  const { bdd, inputs } = space;
  const parts: Bdd[] = [];
  for (const bit of space.order) {
    for (const { next, register } of machines)
      if (bit < next.length) parts.push(bdd.same(bdd.variable(register.next[bit]), next[bit]));
    yield;
  }
  const relation = yield* Relation.of(bdd, parts);
  const now = machines.flatMap(({ register }) => register.now);
  const next = machines.flatMap(({ register }) => register.next);
  const [forward, backward, backwardOn] = [[...inputs, ...now], [...inputs, ...next], next].map((levels) =>
    relation.hiding(levels),
  );
  return {
    *forward(set) {
      return bdd.rename(yield* forward(set), space.toNow);
    },
    backward: (set) => backward(bdd.rename(set, space.toNext)),
    backwardOn: (set) => backwardOn(bdd.rename(set, space.toNext)),
  };
}
