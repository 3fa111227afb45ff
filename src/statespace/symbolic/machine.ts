import { holdsAt, type Point } from "../../solve/bdd/inspect.js";
import type { BddManager } from "../../solve/bdd/manager.js";
import type { Bdd } from "../../solve/bdd/nodes.js";
import type { Steps } from "../../support/steps.js";
import type { SiteGraph } from "../model/site-graph.js";
import { type Product, Relation } from "./relation.js";
import type { Register, Space } from "./space.js";

/** Sets of states one cycle on, and one cycle back. A set may also restrict the inputs. */
export interface Images {
  readonly forward: Product;
  readonly backward: Product;
  /** As `forward` and `backward`, but the result also says on which inputs. */
  readonly forwardOn: Product;
  readonly backwardOn: Product;
}

/** What all faults share of the good circuit. */
export interface GoodCircuit {
  readonly space: Space;
  readonly machine: SymbolicMachine;
  readonly images: Images;
  readonly start: Bdd;
  /** The states that can be reached after the homing sequence; none if that took too long to find. */
  readonly working: Bdd;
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
export function* imagesOf(space: Space, machines: readonly SymbolicMachine[]): Steps<Images> {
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
  const forward = (hidden: readonly number[]): Product => {
    const product = relation.hiding(hidden);
    return function* (set) {
      return bdd.rename(yield* product(set), space.toNow);
    };
  };
  const backward = (hidden: readonly number[]): Product => {
    const product = relation.hiding(hidden);
    return (set) => product(bdd.rename(set, space.toNext));
  };
  return {
    forward: forward([...inputs, ...now]),
    backward: backward([...inputs, ...next]),
    forwardOn: forward(now),
    backwardOn: backward(next),
  };
}

/** One cycle from `point`. Writes the next state into `next`, and returns the outputs. */
export function stepAt(bdd: BddManager, machine: SymbolicMachine, point: Point, next: Point): string {
  machine.next.forEach((f, bit) => (next[machine.register.now[bit]] = Number(holdsAt(bdd, f, point))));
  return machine.outputs.reduce((bits, f) => bits + (holdsAt(bdd, f, point) ? "1" : "0"), "");
}

/** Those of `states` that give `response` on the one input of the cube `input`. */
export function statesGiving(
  { bdd, inputSet }: Space,
  machine: SymbolicMachine,
  states: Bdd,
  input: Bdd,
  response: string,
): Bdd {
  const giving = (output: Bdd, i: number): Bdd =>
    bdd.andExists(response[i] === "1" ? output : bdd.not(output), input, inputSet);
  return machine.outputs.reduce((set, output, i) => bdd.and(set, giving(output, i)), states);
}
