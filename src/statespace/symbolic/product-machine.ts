import { bitsAt, type Point } from "../../solve/bdd/inspect.js";
import type { BddManager } from "../../solve/bdd/manager.js";
import { type Bdd, FALSE, TRUE } from "../../solve/bdd/nodes.js";
import { Random } from "../../support/random.js";
import type { Steps } from "../../support/steps.js";
import type { Mutant } from "../model/fault-domain.js";
import type { ProductMachine } from "../product-machine.js";
import { type GoodCircuit, type Images, imagesOf, SymbolicMachine } from "./machine.js";
import { ringsFrom } from "./relation.js";

/** The product machine on decision diagrams. The searches for a partial test are built on it. */
export class SymbolicProduct implements Omit<ProductMachine<Bdd>, "partialTest"> {
  readonly sameLogic: boolean;
  readonly start: Bdd;
  readonly faulty: SymbolicMachine;
  readonly faultyStart: Bdd;
  /** The pairs of equal states. */
  readonly twins: Bdd;
  /** The inputs and good states at which the faulty circuit, in the same state, does something else. */
  readonly excited: Bdd;
  private readonly bdd: BddManager;
  private readonly random: Random = new Random();
  private knownImages?: Images;

  /** `roots` are the faulty circuit's functions, on the good circuit's variables. */
  constructor(
    readonly good: GoodCircuit,
    mutant: Mutant,
    roots: Int32Array,
  ) {
    const { space, machine } = good;
    const bdd = (this.bdd = space.bdd);
    const renamed = roots.map((root) => bdd.rename(root, space.toFaulty));
    this.faulty = new SymbolicMachine(mutant.graph, renamed, space.faulty);
    this.faultyStart = space.setOf(space.faulty, mutant.start);
    this.start = bdd.and(good.start, this.faultyStart);
    const alike = this.faulty.next.length === machine.next.length;
    this.twins = alike ? space.equal(space.good.now, space.faulty.now, (bit) => bit < machine.next.length) : FALSE;
    this.excited = alike
      ? [...machine.outputs, ...machine.next].reduce((any, root, i) => bdd.or(any, bdd.xor(root, roots[i])), FALSE)
      : TRUE;
    this.sameLogic = this.excited === FALSE;
  }

  /** Of both circuits together. Made on first use, and before any mark, so that no compaction loses them. */
  *images(): Steps<Images> {
    return (this.knownImages ??= yield* imagesOf(this.good.space, [this.good.machine, this.faulty]));
  }

  /** The inputs and pairs at which all outputs agree. */
  *agreement(): Steps<Bdd> {
    let agree = TRUE;
    for (const [i, output] of this.good.machine.outputs.entries()) {
      agree = this.bdd.and(agree, this.bdd.same(output, this.faulty.outputs[i]));
      yield;
    }
    return agree;
  }

  plainlyEquivalent(pairs: Bdd): boolean {
    const { bdd } = this;
    const { working } = this.good;
    return !bdd.meets(working, this.excited) && bdd.meets(bdd.and(pairs, this.twins), working);
  }

  key(pairs: Bdd): Bdd {
    return pairs;
  }

  *survivors(pairs: Bdd, inputs: readonly string[]): Steps<{ pairs: Bdd } | { length: number }> {
    const { bdd } = this;
    const { forward } = yield* this.images();
    const mark = bdd.size;
    for (let length = 1; length <= inputs.length; length++) {
      const input = this.good.space.inputCube(inputs[length - 1]);
      const alike = this.outputsOn(input).reduce((set, [good, faulty]) => bdd.and(set, bdd.same(good, faulty)), pairs);
      if (alike === FALSE) return { length };
      [pairs] = bdd.tidy(mark, [yield* forward(bdd.and(alike, input))]);
    }
    return { pairs };
  }

  *moved(pairs: Bdd, input: string): Steps<Bdd> {
    const { forward } = yield* this.images();
    return yield* forward(this.bdd.and(pairs, this.good.space.inputCube(input)));
  }

  showsAtOnce(pairs: Bdd, input: string): boolean {
    const { bdd } = this;
    return this.outputsOn(this.good.space.inputCube(input)).some(([good, faulty]) =>
      bdd.implies(pairs, bdd.xor(good, faulty)),
    );
  }

  *choices(pairs: Bdd): Steps<string[]> {
    const { bdd } = this;
    const { space, machine } = this.good;
    const [inputs, states] = [space.inputSet, space.pairSet];
    const roots = [machine, this.faulty].flatMap(({ outputs, next }) => [...outputs, ...next]);
    const choices: string[] = [];
    for (let left = TRUE; left !== FALSE;) {
      const point = space.pointIn(left);
      const chosen = space.cubeAt(point, space.inputs);
      const unlike = (root: Bdd): Bdd =>
        bdd.andExists(pairs, bdd.xor(root, bdd.andExists(root, chosen, inputs)), states);
      left = bdd.and(
        left,
        roots.reduce((any, root) => bdd.or(any, unlike(root)), FALSE),
      );
      bdd.steps += roots.length;
      choices.push(bitsAt(point, space.inputs));
      yield;
    }
    return choices.sort();
  }

  /** Searches forward from one pair: a pair of equal states if there is one, as that is the likeliest to be equivalent. */
  *separation(pairs: Bdd): Steps<string[] | undefined> {
    const { bdd } = this;
    const { space, machine } = this.good;
    if (this.plainlyEquivalent(pairs)) return undefined;
    const twins = bdd.and(pairs, this.twins);
    const pair = space.cubeAt(space.pointIn(twins === FALSE ? pairs : twins, this.random), [
      ...machine.register.now,
      ...this.faulty.register.now,
    ]);
    const { forward } = yield* this.images();
    const differences = machine.outputs.map((output, i) => bdd.xor(output, this.faulty.outputs[i]));
    const shown = (ring: Bdd): Bdd | undefined => differences.find((difference) => bdd.meets(ring, difference));
    const { rings, complete } = yield* ringsFrom(bdd, pair, forward, (ring) => shown(ring) !== undefined);
    if (complete) return undefined;
    const last = rings.pop() as Bdd;
    const points = [space.pointIn(bdd.and(last, shown(last) as Bdd), this.random)];
    for (const ring of rings.reverse()) {
      points.push(space.pointIn(this.leadingTo(points[points.length - 1], ring), this.random));
      yield;
    }
    return points.reverse().map((point) => bitsAt(point, space.inputs));
  }

  /** The inputs and pairs of `ring` that lead to the pair at `target`. */
  private leadingTo(target: Point, ring: Bdd): Bdd {
    const { bdd } = this;
    for (const { next, register } of [this.good.machine, this.faulty])
      next.forEach((f, bit) => (ring = target[register.now[bit]] ? bdd.and(ring, f) : bdd.without(ring, f)));
    return ring;
  }

  private outputsOn(input: Bdd): [good: Bdd, faulty: Bdd][] {
    const { bdd } = this;
    const on = (output: Bdd): Bdd => bdd.andExists(output, input, this.good.space.inputSet);
    return this.good.machine.outputs.map((output, i) => [on(output), on(this.faulty.outputs[i])]);
  }
}
