import { type Point, supportOf } from "../../solve/bdd/inspect.js";
import { type Bdd, FALSE, TRUE } from "../../solve/bdd/nodes.js";
import type { Steps } from "../../support/steps.js";
import { statesGiving, stepAt } from "./machine.js";
import type { SymbolicProduct } from "./product-machine.js";

/** The flip-flops that drive those which the fault disturbs, and that it cannot reach in turn. */
function upstreamOfFault({ good, faulty }: SymbolicProduct): Set<number> {
  const { space, machine } = good;
  const { bdd, order } = space;
  const supports = machine.next.map((next) => supportOf(bdd, next));
  const reads = (reader: number, bit: number): boolean => supports[reader].has(space.good.now[bit]);
  const disturbed = order.filter((bit) => bdd.rename(machine.next[bit], space.toFaulty) !== faulty.next[bit]);
  const closure = (leads: (from: number, to: number) => boolean): Set<number> => {
    const reached = new Set(disturbed);
    for (const from of reached) for (const to of order) if (leads(from, to)) reached.add(to);
    return reached;
  };
  const downstream = closure((from, to) => reads(to, from));
  return new Set([...closure(reads)].filter((bit) => !downstream.has(bit)));
}

/**
 * A good initial state that explains a faulty response is nearly always the faulty state itself with a few bits
 * changed. Looking only there keeps relations small. The set of bits grows whenever it proves too small.
 */
export class Witnesses {
  private readonly loose: Set<number>;

  /** At first, all bits are kept as they are; if `wide`, only those upstream of the fault. */
  constructor(
    private readonly product: SymbolicProduct,
    wide: boolean,
  ) {
    const { start, space, machine } = product.good;
    const comparable = product.twins !== FALSE && start === TRUE && machine.next.length === space.order.length;
    const kept = !comparable ? new Set() : wide ? upstreamOfFault(product) : new Set(space.order);
    this.loose = new Set(space.order.filter((bit) => !kept.has(bit)));
  }

  /** The pairs of a faulty initial state and a good one that is tried for it. */
  get pairs(): Bdd {
    const { space, start } = this.product.good;
    const fixed = (bit: number): boolean => bit < this.product.faulty.next.length && !this.loose.has(bit);
    return space.bdd.and(start, space.equal(space.good.now, space.faulty.now, fixed));
  }

  /** The good initial states that answer `inputs` as the faulty circuit does from `state`. */
  *explaining(state: string, inputs: readonly string[]): Steps<Bdd> {
    const { faulty, good } = this.product;
    const { space, machine, images } = good;
    const { bdd } = space;
    let point: Point = new Uint8Array(space.variables);
    faulty.register.now.forEach((level, i) => (point[level] = Number(state[i])));
    const responses = inputs.map((input) => {
      space.inputs.forEach((level, i) => (point[level] = Number(input[i])));
      return stepAt(bdd, faulty, point, (point = point.slice()));
    });
    let states = TRUE;
    for (let cycle = inputs.length - 1; cycle >= 0 && states !== FALSE; cycle--) {
      const input = space.inputCube(inputs[cycle]);
      states = statesGiving(space, machine, yield* images.backward(bdd.and(states, input)), input, responses[cycle]);
    }
    return bdd.and(states, good.start);
  }

  /** Lets in the bits by which one of `explaining`, a near one, differs from `state`. */
  widen(state: string, explaining: Bdd): void {
    const { bdd, good, order } = this.product.good.space;
    for (const bit of order.filter((bit) => !this.loose.has(bit))) {
      const kept = bdd.and(explaining, bdd.cube([good.now[bit]], state[bit]));
      if (kept === FALSE) this.loose.add(bit);
      else explaining = kept;
    }
  }
}
