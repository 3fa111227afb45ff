import { bitsAt, type Point, pointOf } from "../../solve/bdd/inspect.js";
import { BddManager, type Renaming } from "../../solve/bdd/manager.js";
import { type Bdd, FALSE, TRUE } from "../../solve/bdd/nodes.js";
import type { Random } from "../../support/random.js";
import type { SiteGraph } from "../model/site-graph.js";
import { causalOrder } from "../model/variable-order.js";

/** The levels of one circuit's flip-flops, now and in the next cycle. */
export interface Register {
  readonly now: readonly number[];
  readonly next: readonly number[];
}

const PAST_INPUTS_WANTED = 300;
const LEVELS_A_FLIPFLOP = 5;

const pastCycles = (inputs: number): number => [16, 8].find((cycles) => cycles * inputs <= PAST_INPUTS_WANTED) ?? 4;

export function variableCount(inputs: number, flipflops: number): number {
  return inputs * (1 + pastCycles(inputs)) + LEVELS_A_FLIPFLOP * flipflops;
}

/** The variables of a good and a faulty circuit side by side. All copies of an input or flip-flop are neighbours. */
export class Space {
  readonly bdd: BddManager = new BddManager();
  readonly inputs: number[] = [];
  /** The inputs of earlier cycles, the latest first. */
  readonly past: readonly (readonly number[])[];
  readonly good: Register;
  readonly faulty: Register;
  /** The faulty state at the start of those cycles. */
  readonly origin: readonly number[];
  readonly variables: number;
  /** The flip-flops in the order of their levels. */
  readonly order: readonly number[];
  /** The inputs, the good state and both states, as sets of variables to hide. */
  readonly inputSet: Bdd;
  readonly goodSet: Bdd;
  readonly pairSet: Bdd;
  readonly toNow: Renaming;
  readonly toNext: Renaming;
  readonly toFaulty: Renaming;
  /** Makes every input one cycle older. */
  readonly toPast: Renaming;

  /** `width` is the most flip-flops that either circuit has. */
  constructor(graph: SiteGraph, width: number) {
    const now: number[] = [];
    const extra = Array.from({ length: width - graph.flipflops }, (_, i) => graph.inputs + graph.flipflops + i);
    const cycles = pastCycles(graph.inputs);
    let level = 0;
    for (const source of [...causalOrder(graph), ...extra]) {
      if (source < graph.inputs) [this.inputs[source], level] = [level, level + 1 + cycles];
      else [now[source - graph.inputs], level] = [level, level + LEVELS_A_FLIPFLOP];
    }
    const shifted = (levels: readonly number[], by: number): number[] => levels.map((first) => first + by);
    this.past = Array.from({ length: cycles }, (_, age) => shifted(this.inputs, age + 1));
    this.good = { now, next: shifted(now, 1) };
    this.faulty = { now: shifted(now, 2), next: shifted(now, 3) };
    this.origin = shifted(now, 4);
    this.variables = level;
    this.order = [...now.keys()].sort((a, b) => now[a] - now[b]);
    const [present, following] = [
      [...now, ...this.faulty.now],
      [...this.good.next, ...this.faulty.next],
    ];
    [this.inputSet, this.goodSet, this.pairSet] = [this.inputs, now, present].map((levels) => this.bdd.cube(levels));
    this.toNow = this.bdd.renaming(following, present);
    this.toNext = this.bdd.renaming(present, following);
    this.toFaulty = this.bdd.renaming(now, this.faulty.now);
    this.toPast = this.bdd.renaming([this.inputs, ...this.past.slice(0, -1)].flat(), this.past.flat());
  }

  /** Where `a` and `b` are equal in the chosen bits. */
  equal(a: readonly number[], b: readonly number[], chosen: (bit: number) => boolean): Bdd {
    const { bdd } = this;
    return this.order
      .filter(chosen)
      .reduceRight((all, bit) => bdd.and(all, bdd.same(bdd.variable(a[bit]), bdd.variable(b[bit]))), TRUE);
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
