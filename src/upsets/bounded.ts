import { Aig, FALSE, TRUE } from "../solve/aig.js";
import { AigSolver } from "../solve/aig-solver.js";
import { simulateWord, wordOf } from "../solve/words.js";
import type { FlatMachine } from "../statespace/reachable/flat-machine.js";
import type { Steps } from "../support/steps.js";
import { GoodCycle } from "./struck-copy.js";
import { symptomsOf } from "./verdicts.js";

/** Patterns whose last shows an upset at the start of the cycle `strike`, counted from 0. */
export interface SilentRun {
  readonly patterns: readonly string[];
  readonly strike: number;
}

/** Bounded model checking from one known state, whose constants keep the first cycles small. */
export class BoundedSearch {
  private questions: number = 0;
  private readonly aig: Aig = new Aig();
  private readonly solver: AigSolver = new AigSolver(this.aig);
  private readonly cycles: GoodCycle[] = [];
  private readonly requests: number[] = [];

  constructor(
    private readonly machine: FlatMachine,
    private readonly start: string,
  ) {}

  /** So far, in about the time that it takes to make a gate. */
  get work(): number {
    return this.aig.size + this.questions;
  }

  get size(): number {
    return this.aig.size;
  }

  /** Inputs under which an upset of `bits`, in any of the next `depth` cycles, is silent within them. */
  *silent(bits: readonly number[], depth: number, conflicts: number): Steps<SilentRun | undefined> {
    const { aig, solver, requests } = this;
    const shown: number[] = [];
    let [state, wasStruck, wasAlarmed] = [this.cycle(0).state, FALSE, FALSE];
    for (let at = 0; at < depth; at++) {
      const good = this.cycle(at);
      const strike = aig.and(requests[at], aig.not(wasStruck));
      const struck = good.from(state.map((literal, bit) => (bits.includes(bit) ? aig.xor(literal, strike) : literal)));
      const { alarm, silent } = symptomsOf(aig, good.frame, struck);
      shown.push(aig.and(silent, aig.not(wasAlarmed)));
      [state, wasStruck, wasAlarmed] = [struck.next, aig.or(wasStruck, requests[at]), aig.or(wasAlarmed, alarm)];
      yield;
    }
    const patterns = yield* this.firstTo(shown, conflicts);
    return patterns && { patterns, strike: requests.findIndex((request) => solver.value(request)) };
  }

  /** Inputs that give one of the flip-flops `bits` another value than it has now, within `depth` cycles. */
  *changing(bits: readonly number[], depth: number, conflicts: number): Steps<string[] | undefined> {
    const changes: number[] = [];
    for (let at = 0; at < depth; at++) {
      const { next } = this.cycle(at).frame;
      changes.push(this.aig.some(bits.map((bit) => next[bit] ^ Number(this.start[bit]))));
      yield;
    }
    return yield* this.firstTo(changes, conflicts);
  }

  /** Inputs up to a cycle whose goal they meet. */
  private *firstTo(goals: readonly number[], conflicts: number): Steps<string[] | undefined> {
    const { aig, solver } = this;
    const [goal, met] = [aig.some(goals), solver.conflicts];
    const answer = goal === FALSE ? "unsat" : yield* solver.solving([goal], conflicts);
    this.questions += (goals.length * this.machine.gates.length) / 16 + (solver.conflicts - met) * Math.sqrt(aig.size);
    if (answer !== "sat") return undefined;
    return this.cycles.slice(0, this.goalMet(goals) + 1).map(({ inputs }) => solver.bits(inputs));
  }

  /** The place of a goal that the solver's model meets. */
  private goalMet(goals: readonly number[]): number {
    const { aig, solver } = this;
    const place = goals.findIndex((goal) => goal === TRUE || (solver.assigns(goal) && solver.value(goal)));
    if (place >= 0) return place;
    // Goals that together spell a multiplexer or an XOR have no variables of their own.
    const values = Int32Array.from({ length: aig.size }, (_, node) => -solver.value(2 * node));
    simulateWord(aig, values);
    return goals.findIndex((goal) => wordOf(values, goal) !== 0);
  }

  private cycle(at: number): GoodCycle {
    const { aig, machine, cycles } = this;
    if (at === cycles.length) {
      const state = cycles.at(-1)?.frame.next ?? Array.from(this.start, Number);
      cycles.push(new GoodCycle(machine, aig, aig.inputs(machine.inputs.length), state));
      this.requests.push(aig.input());
    }
    return cycles[at];
  }
}
