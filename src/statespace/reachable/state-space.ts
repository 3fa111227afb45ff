import type { Circuit } from "../../circuit/circuit.js";
import { imageOf } from "../../solve/aig.js";
import { pointOf } from "../../solve/bdd/inspect.js";
import { BddManager } from "../../solve/bdd/manager.js";
import { type Bdd, BddLimit, FALSE, MOST_VARIABLES, TRUE } from "../../solve/bdd/nodes.js";
import type { Steps } from "../../support/steps.js";
import { evaluateEdges, type FlatMachine, flatten, type Frame, gatesBehind, mapFrame } from "./flat-machine.js";

export interface Move {
  /** The inputs on which the machine goes `to` that state. */
  readonly guard: Bdd;
  readonly to: number;
}

/** What a machine does in one state, as functions of its inputs. */
interface Behaviour extends Frame {
  /** Worked out from `next` when first asked for. */
  moves?: readonly Move[];
}

/** The states do not fit the limits for listing them. */
export class TooManyStates extends Error {}

export function isTooLarge(error: unknown): boolean {
  return error instanceof TooManyStates || error instanceof BddLimit;
}

const MOST_NODES = 2 ** 22;
const MOST_MOVES_OF_A_STATE = 2 ** 14;
/** In units of `spend`. */
const [WORK_OF_A_MOVE, WORK_OF_A_BDD_STEP] = [40, 8];
/** For one state's functions, so that a pause is never far off. */
const MOST_STEPS_OF_A_STATE = 2 ** 20;

/**
 * A machine's states, numbered as they are met. Inputs stay symbolic, so their number hardly matters. With `followed`,
 * only those flip-flops make up the state, and the others are taken as inputs that may hold anything.
 */
export class StateSpace {
  readonly bdd: BddManager = new BddManager(MOST_NODES);
  readonly states: string[] = [];
  /** What is left for `spend`. */
  allowance: number = Infinity;
  private readonly numbers: Map<string, number> = new Map();
  private readonly behaviours: Behaviour[] = [];
  private readonly machine: FlatMachine;
  private readonly edges: Int32Array;
  private readonly bits: readonly number[];

  constructor(circuit: Circuit, followed?: readonly number[]) {
    const machine = flatten(circuit);
    this.bits = followed ?? [...circuit.flipflops.keys()];
    const next = this.bits.map((bit) => machine.next[bit]);
    this.machine = followed
      ? { ...machine, outputs: [], open: [], flags: [], next, gates: gatesBehind(machine.aig, next) }
      : machine;
    this.edges = new Int32Array(machine.aig.size);
    const sources = [...machine.inputs, ...machine.state];
    if (sources.length - this.bits.length > MOST_VARIABLES) throw new TooManyStates();
    sources.forEach((node, level) => (this.edges[node] = this.bdd.variable(level)));
    this.numberOf(this.bits.map((bit) => circuit.reset[bit]).join(""));
  }

  /** Counts work in units of about one gate evaluation, the same on every machine; past the allowance it throws. */
  spend(work: number): void {
    this.allowance -= work;
    if (this.allowance < WORK_OF_A_BDD_STEP * this.bdd.steps) throw new TooManyStates();
  }

  /** The reset state is 0. */
  numberOf(bits: string): number {
    let state = this.numbers.get(bits);
    if (state === undefined) this.numbers.set(bits, (state = this.states.push(bits) - 1));
    return state;
  }

  behaviour(state: number): Behaviour {
    if (this.behaviours[state]) return this.behaviours[state];
    const { machine, edges, bdd } = this;
    this.bits.forEach((bit, i) => (edges[machine.state[bit]] = this.states[state][i] === "1" ? TRUE : FALSE));
    bdd.stepLimit = bdd.steps + MOST_STEPS_OF_A_STATE;
    evaluateEdges(machine.aig, machine.gates, edges, bdd);
    bdd.stepLimit = Infinity;
    this.spend(machine.gates.length);
    return (this.behaviours[state] = mapFrame(machine, (literal) => imageOf(edges, literal)));
  }

  /** One move for each state that can follow. */
  moves(state: number): readonly Move[] {
    const behaviour = this.behaviour(state);
    if (behaviour.moves) return behaviour.moves;
    const [{ bdd }, { next }] = [this, behaviour];
    const moves: Move[] = [];
    const bits = new Array<string>(next.length);
    const pending = [{ guard: TRUE, from: 0 }];
    for (let part = pending.pop(); part; part = pending.pop()) {
      let { guard } = part;
      // What lies before `from` is still in `bits`, from the part that this one was split off.
      if (part.from > 0) bits[part.from - 1] = "1";
      for (let bit = part.from; bit < next.length; bit++) {
        const high = bdd.and(guard, next[bit]);
        bits[bit] = high === guard ? "1" : "0";
        if (high === guard || high === FALSE) continue;
        pending.push({ guard: high, from: bit + 1 });
        guard = bdd.without(guard, next[bit]);
      }
      moves.push({ guard, to: this.numberOf(bits.join("")) });
      this.spend(WORK_OF_A_MOVE + 2 * next.length);
      if (moves.length > MOST_MOVES_OF_A_STATE) throw new TooManyStates();
    }
    return (behaviour.moves = moves);
  }

  /** An input pattern on which `guard` holds. */
  patternOf(guard: Bdd): string {
    return pointOf(this.bdd, guard, this.machine.inputs.length).join("");
  }
}

/** How a state is first reached. The reset state has no way in. */
export type WayIn = { readonly from: number; readonly guard: Bdd } | undefined;

/**
 * Numbers the states that can be reached from reset, nearest first, in a space that is still new. Throws
 * `TooManyStates` past `most` of them.
 */
export function* explore(space: StateSpace, most: number): Steps<WayIn[]> {
  const ways: WayIn[] = [undefined];
  for (let from = 0; from < ways.length; from++) {
    yield { task: "listing the reachable states", done: from };
    for (const { guard, to } of space.moves(from)) if (to === ways.length) ways.push({ from, guard });
    if (ways.length > most) throw new TooManyStates();
  }
  return ways;
}
