import { bitsAt, type Point, pointOf } from "../../solve/bdd/inspect.js";
import { BddManager, type Renaming } from "../../solve/bdd/manager.js";
import { type Bdd, FALSE } from "../../solve/bdd/nodes.js";
import type { Random } from "../../support/random.js";
import type { SiteGraph } from "../model/site-graph.js";
import { sourceOrder } from "../model/variable-order.js";

/** The levels of one circuit's flip-flops, now and in the next cycle. */
export interface Register {
  readonly now: readonly number[];
  readonly next: readonly number[];
}

/** The variables of a good and a faulty circuit side by side. The four of one flip-flop are neighbours. */
export class Space {
  readonly bdd: BddManager = new BddManager();
  readonly inputs: number[] = [];
  readonly good: Register;
  readonly faulty: Register;
  readonly variables: number;
  /** The flip-flops in the order of their levels. */
  readonly order: readonly number[];
  readonly toNow: Renaming;
  readonly toNext: Renaming;
  readonly toFaulty: Renaming;

  /** `width` is the most flip-flops that either circuit has. */
  constructor(graph: SiteGraph, width: number) {
    const now: number[] = [];
    const extra = Array.from({ length: width - graph.flipflops }, (_, i) => graph.inputs + graph.flipflops + i);
    let level = 0;
    for (const source of [...sourceOrder(graph), ...extra]) {
      if (source < graph.inputs) this.inputs[source] = level++;
      else [now[source - graph.inputs], level] = [level, level + 4];
    }
    const shifted = (by: number): number[] => now.map((first) => first + by);
    this.good = { now, next: shifted(1) };
    this.faulty = { now: shifted(2), next: shifted(3) };
    this.variables = level;
    this.order = [...now.keys()].sort((a, b) => now[a] - now[b]);
    const [present, following] = [
      [...now, ...this.faulty.now],
      [...this.good.next, ...this.faulty.next],
    ];
    this.toNow = this.bdd.renaming(following, present);
    this.toNext = this.bdd.renaming(present, following);
    this.toFaulty = this.bdd.renaming(now, this.faulty.now);
  }

  setOf({ now }: Register, cubes: readonly string[]): Bdd {
    return cubes.reduce((set, cube) => this.bdd.or(set, this.bdd.cube(now.slice(0, cube.length), cube)), FALSE);
  }

  inputCube(input: string): Bdd {
    return this.bdd.cube(this.inputs, input);
  }

  pointIn(set: Bdd, random?: Random): Point {
    return pointOf(this.bdd, set, this.variables, random);
  }

  /** The cube that gives `levels` their values at `point`. */
  cubeAt(point: Point, levels: readonly number[]): Bdd {
    return this.bdd.cube(levels, bitsAt(point, levels));
  }
}
