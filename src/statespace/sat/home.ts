import type { Logic } from "../../circuit/lower.js";
import { Aig, FALSE, imageOf } from "../../solve/aig.js";
import { atMost } from "../../solve/race.js";
import { correspondingSignals } from "../../solve/safety/correspondence.js";
import type { LatchCube, System } from "../../solve/safety/system.js";
import type { Classes } from "../../solve/sweep/classes.js";
import type { Steps } from "../../support/steps.js";
import { Cycle } from "../model/cycle.js";
import type { Mutant, Side } from "../model/fault-domain.js";
import { type Lemma, satisfying, provedLemmas } from "./lemmas.js";

const CONFLICTS_AN_EQUALITY = 1000;
const STEPS_FOR_EQUALITIES = 5000;

export interface Product extends System {
  /** By latch, the flip-flop that it is in either circuit. */
  readonly flipflops: readonly number[];
}

/**
 * The good circuit in one state, to be compared with faulty ones. Most undetectable faults hide behind signals that are
 * constant or equal in every state that the good circuit reaches from there, and those are proved once for all faults.
 */
export class Home {
  private readonly system: System;
  private classes?: Classes;

  constructor(
    private readonly good: Side,
    readonly state: string,
  ) {
    const [{ graph }, aig] = [good, new Aig()];
    const [inputs, stored] = [aig.inputs(graph.inputs), aig.inputs(graph.flipflops)];
    const next = new Cycle(graph, aig, inputs, stored).roots.subarray(graph.outputs);
    const latches = stored.map((bit, i) => ({ state: bit, next: next[i], initial: state[i] }));
    this.system = { aig, inputs, latches, bad: FALSE };
  }

  *proveEqualities(): Steps<Home> {
    this.classes = yield* atMost(STEPS_FOR_EQUALITIES, correspondingSignals(this.system, CONFLICTS_AN_EQUALITY));
    return this;
  }

  /** `bad` is that an output differs. The faulty circuit has copies only of what its fault and its state can reach. */
  *productWith(mutant: Mutant, state: string, lemmas: readonly Lemma[] = []): Steps<Product> {
    const { graph } = this.good;
    const { aig, logic, inputs, stored } = this.merged();
    const good = new Cycle(graph, logic, inputs, stored);
    const nextOf = (roots: Int32Array, bit: number): number => roots[graph.outputs + bit];
    const own = Array.from(state, (bit, i) => (bit === this.state[i] ? stored[i] : aig.input()));
    const faultyRoots = (): Int32Array =>
      mutant.graph === graph ? good.under(mutant.change, own) : new Cycle(mutant.graph, logic, inputs, own).roots;
    let roots = faultyRoots();
    const parts = (bit: number): boolean => own[bit] === stored[bit] && nextOf(roots, bit) !== nextOf(good.roots, bit);
    for (let parting; (parting = [...own.keys()].filter(parts)).length > 0; roots = faultyRoots()) {
      for (const bit of parting) own[bit] = aig.input();
      yield;
    }
    const ours = [...stored.keys()].filter((bit) => stored[bit] === this.system.latches[bit].state);
    const theirs = [...own.keys()].filter((bit) => own[bit] !== stored[bit]);
    const latches = [
      ...ours.map((bit) => ({ state: stored[bit], next: nextOf(good.roots, bit), initial: this.state[bit] })),
      ...theirs.map((bit) => ({ state: own[bit], next: nextOf(roots, bit), initial: state[bit] })),
    ];
    const bad = aig.some(Array.from(roots.subarray(0, graph.outputs), (output, i) => aig.xor(output, good.roots[i])));
    return { aig, inputs, latches, bad, invariant: satisfying(aig, stored, lemmas), flipflops: [...ours, ...theirs] };
  }

  /** What a proof for one fault has shown of the good circuit. The faulty copy of a flip-flop mostly acts as the good one. */
  *lemmasFrom({ flipflops }: Product, unreachable: readonly LatchCube[], known: readonly Lemma[]): Steps<Lemma[]> {
    const { graph } = this.good;
    const { aig, logic, inputs, stored } = this.merged();
    const next = new Cycle(graph, logic, inputs, stored).roots.subarray(graph.outputs);
    const candidates = unreachable
      .map((cube) => [...new Set(cube.map((own) => 2 * flipflops[own >> 1] + (own & 1)))].sort((a, b) => a - b))
      .filter((cube) => cube.every((own) => own >> 1 < graph.flipflops && !cube.includes(own ^ 1)));
    return yield* provedLemmas({ aig, stored, next, initial: this.state }, known, candidates);
  }

  /** A new graph with the same sources, and a logic in which each good signal is the first that it equals. */
  private merged(): { aig: Aig; logic: Logic<number>; inputs: readonly number[]; stored: number[] } {
    const [{ aig: source, inputs, latches }, aig] = [this.system, new Aig()];
    const [images, replaced] = [new Int32Array(source.size), new Map<number, number>()];
    const leading = (literal: number): number => (replaced.get(literal >> 1) ?? literal & ~1) ^ (literal & 1);
    for (let node = 1; node < source.size; node++) {
      const own = (images[node] = source.isGate(node) ? leading(aig.copyGate(source, node, images)) : aig.input());
      const leader = (images[node] = imageOf(images, this.classes?.candidate(node) ?? 2 * node));
      if (own >> 1 > leader >> 1) replaced.set(own >> 1, leader ^ (own & 1));
    }
    const logic = { zero: FALSE, not: (a: number) => a ^ 1, and: (a: number, b: number) => leading(aig.and(a, b)) };
    return { aig, logic, inputs, stored: latches.map(({ state }) => imageOf(images, state)) };
  }
}
