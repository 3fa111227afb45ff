import { bitsAt, holdsAt, type Point, pointOf } from "../../solve/bdd/inspect.js";
import { BddManager } from "../../solve/bdd/manager.js";
import { type Bdd, FALSE, TRUE } from "../../solve/bdd/nodes.js";
import { toBits } from "../../support/bits.js";
import type { Random } from "../../support/random.js";
import type { Steps } from "../../support/steps.js";
import { Cycle } from "../model/cycle.js";
import type { Side, Mutant } from "../model/fault-domain.js";
import type { SiteGraph } from "../model/site-graph.js";
import { sourceOrder } from "../model/variable-order.js";
import { withinSteps } from "../step-limit.js";

/** What a state does on a class of inputs. The inputs of a state's moves are disjoint, and together they are all. */
export interface Move {
  readonly inputs: Bdd;
  readonly output: string;
  readonly next: number;
}

/** The moves of each state. States are listed, but inputs never are: a state looks at few of them. */
export type Machine = readonly (readonly Move[])[];

/** What listing a move costs, in steps of the BDD package. */
const STEPS_A_MOVE = 100;
const MOST_STORED_VALUES = 2 ** 26;

export function listedStateCount({ circuit, graph, named }: Side): number {
  return named ? (circuit.states?.length ?? 0) : 2 ** graph.flipflops;
}

/** Makes state tables over one set of input variables: first the good circuit's, then those of its mutants. */
export class Tabulator {
  readonly bdd: BddManager = new BddManager();
  /** The level of each input. */
  readonly levels: number[] = [];
  readonly good: (readonly Move[])[] = [];
  private readonly variables: Bdd[];
  private readonly cycles: Cycle[] = [];

  private constructor(readonly side: Side) {
    const inputs = sourceOrder(side.graph).filter((source) => source < side.graph.inputs);
    inputs.forEach((input, level) => (this.levels[input] = level));
    this.variables = this.levels.map((level) => this.bdd.variable(level));
  }

  /** Nothing if the good circuit's table takes more than `steps` to make, or too much memory. */
  static *of(side: Side, steps: number): Steps<Tabulator | undefined> {
    if (listedStateCount(side) * side.graph.size > MOST_STORED_VALUES) return undefined;
    const tabulator = new Tabulator(side);
    return yield* withinSteps(tabulator.bdd, steps, tabulator.tabulateGood());
  }

  /** A state that the fault does not touch shares its list of moves with the good machine. */
  *tabulate(mutant: Mutant): Steps<Machine> {
    const machine: (readonly Move[])[] = [];
    for (let state = 0; state < listedStateCount(mutant); state++) {
      const cycle = mutant.graph === this.side.graph ? this.cycles[state] : this.cycleIn(mutant.graph, state);
      const roots = cycle.under(mutant.change);
      const good = this.cycles[state]?.roots;
      const same = roots === good || (roots.length === good?.length && roots.every((root, i) => root === good[i]));
      machine.push(same ? this.good[state] : yield* this.movesOf(mutant.graph, roots));
    }
    return machine;
  }

  /** One of `inputs`, as text: the least, or one drawn from `random`. */
  inputIn(inputs: Bdd, random?: Random): string {
    return bitsAt(pointOf(this.bdd, inputs, this.levels.length, random), this.levels);
  }

  /** The move that each state makes on `input`, looked up when it is first asked for. */
  movesOn(machine: Machine, input: string): (state: number) => Move {
    const point: Point = new Uint8Array(input.length);
    this.levels.forEach((level, i) => (point[level] = Number(input[i])));
    const known = new Array<Move | undefined>(machine.length);
    return (state) => (known[state] ??= machine[state].find(({ inputs }) => holdsAt(this.bdd, inputs, point)) as Move);
  }

  /** One input from each class on which every one of the given states makes a single move. */
  *choices(states: Iterable<readonly Move[]>): Steps<string[]> {
    const { bdd } = this;
    let classes = [TRUE];
    for (const moves of new Set(states)) {
      classes = classes.flatMap((inputs) =>
        moves.map((move) => bdd.and(inputs, move.inputs)).filter((part) => part !== FALSE),
      );
      bdd.steps += classes.length * moves.length;
      yield;
    }
    return classes.map((inputs) => this.inputIn(inputs)).sort();
  }

  private *tabulateGood(): Steps<Tabulator> {
    for (let state = 0; state < listedStateCount(this.side); state++) {
      this.cycles.push(this.cycleIn(this.side.graph, state));
      this.good.push(yield* this.movesOf(this.side.graph, this.cycles[state].roots));
    }
    return this;
  }

  private cycleIn(graph: SiteGraph, state: number): Cycle {
    return new Cycle(graph, this.bdd, this.variables, Array.from(toBits(state, graph.flipflops), Number));
  }

  private *movesOf({ outputs, flipflops }: SiteGraph, roots: Int32Array): Steps<Move[]> {
    const { bdd } = this;
    const moves: Move[] = [];
    for (let left = TRUE; left !== FALSE;) {
      const point = pointOf(bdd, left, this.levels.length);
      let [inputs, bits] = [TRUE, ""];
      for (let i = 0; i < outputs + flipflops; i++) {
        const value = holdsAt(bdd, roots[i], point);
        inputs = value ? bdd.and(inputs, roots[i]) : bdd.without(inputs, roots[i]);
        bits += value ? "1" : "0";
      }
      moves.push({ inputs, output: bits.slice(0, outputs), next: parseInt(`0${bits.slice(outputs)}`, 2) });
      left = bdd.without(left, inputs);
      bdd.steps += STEPS_A_MOVE;
      if (moves.length % 64 === 1) yield;
    }
    return moves;
  }
}
