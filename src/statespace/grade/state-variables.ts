import type { Logic } from "../../circuit/lower.js";
import { cubesOf, shareOf } from "../../solve/bdd/inspect.js";
import { BddManager, type Renaming } from "../../solve/bdd/manager.js";
import { type Bdd, BddLimit, FALSE, MOST_VARIABLES, TRUE } from "../../solve/bdd/nodes.js";
import type { FaultDomain, Mutant, Side } from "../model/fault-domain.js";
import { MOST_STATES_SHOWN, mostFlipflops } from "../model/listed-states.js";
import { causalOrder } from "../model/variable-order.js";
import { ALMOST_ALL } from "./grader.js";

const MOST_NODES = 2 ** 23;
export const MOST_STEPS_A_CYCLE = 1_500_000;

/** The variables that stand for a good and a faulty initial state. `alike` is a set of such pairs. */
export class StateVariables {
  readonly bdd: BddManager = new BddManager(MOST_NODES);
  /** Both circuits are simulated on `levels`, so they share most functions. A faulty one is renamed to be compared. */
  readonly levels: number[] = [];
  readonly faultyLevels: number[];
  readonly toFaulty: Renaming;

  constructor(readonly domain: FaultDomain) {
    const { graph } = domain.good;
    const order = causalOrder(graph).filter((source) => source >= graph.inputs);
    order.forEach((source, rank) => (this.levels[source - graph.inputs] = 2 * rank));
    for (let i = order.length, width = mostFlipflops(domain); i < width; i++) this.levels.push(2 * i);
    this.faultyLevels = this.levels.map((level) => level + 1);
    this.toFaulty = this.bdd.renaming(this.levels, this.faultyLevels);
  }

  get tooMany(): boolean {
    return 2 * this.levels.length > MOST_VARIABLES;
  }

  /** The known bits of a lone cube go into the state as constants, which leaves their variables unused. */
  initialState({ start }: Side): Int32Array {
    const bits = start.length === 1 ? start[0] : "x".repeat(start[0].length);
    return Int32Array.from(bits, (bit, i) => (bit === "x" ? this.bdd.variable(this.levels[i]) : Number(bit)));
  }

  initialPairs(mutant: Mutant): Bdd {
    return this.bdd.and(this.initialSet(this.domain.good, this.levels), this.initialSet(mutant, this.faultyLevels));
  }

  /** What three values would know of `state`: each bit that is not constant becomes a variable of its own. */
  abstracted(state: Int32Array): Int32Array {
    return state.map((bit, i) => (bit <= TRUE ? bit : this.bdd.variable(this.levels[i])));
  }

  /** A logic in which whatever is not constant stands for x. Its results mean something only once `abstracted`. */
  threeValued(): Logic<Bdd> {
    return { zero: FALSE, not: (a) => a ^ 1, and: (a, b) => (a === FALSE || b === TRUE ? a : b) };
  }

  /** The faulty initial states that are in no pair of `alike`. */
  cubesExposed(alike: Bdd, mutant: Mutant): string[] {
    const levels = this.faultyLevels.slice(0, mutant.graph.flipflops);
    return cubesOf(this.bdd, this.exposed(alike, mutant), levels, mutant.named ? Infinity : MOST_STATES_SHOWN);
  }

  shareExposed(alike: Bdd, mutant: Mutant): number {
    const all = shareOf(this.bdd, this.initialSet(mutant, this.faultyLevels));
    return Math.min(ALMOST_ALL, shareOf(this.bdd, this.exposed(alike, mutant)) / all);
  }

  /** Nothing if it takes more than a cycle may. */
  bounded<Result>(compute: () => Result): Result | undefined {
    this.bdd.stepLimit = this.bdd.steps + MOST_STEPS_A_CYCLE;
    try {
      return compute();
    } catch (error) {
      if (error instanceof BddLimit) return undefined;
      throw error;
    } finally {
      this.bdd.stepLimit = Infinity;
    }
  }

  private exposed(alike: Bdd, mutant: Mutant): Bdd {
    const { bdd } = this;
    return bdd.without(this.initialSet(mutant, this.faultyLevels), bdd.exists(alike, bdd.cube(this.levels)));
  }

  private initialSet({ start }: Side, levels: readonly number[]): Bdd {
    if (start.length === 1 && !/[01]/.test(start[0])) return TRUE;
    return start.reduce((set, cube) => this.bdd.or(set, this.bdd.cube(levels.slice(0, cube.length), cube)), FALSE);
  }
}
