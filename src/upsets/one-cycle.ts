import type { Circuit } from "../circuit/circuit.js";
import { Aig, FALSE, TRUE } from "../solve/aig.js";
import { AigSolver } from "../solve/aig-solver.js";
import {
  copyOf,
  type FlatMachine,
  flatten,
  type Frame,
  gatesBehind,
  stepper,
} from "../statespace/reachable/flat-machine.js";
import type { Budget } from "../support/budget.js";
import { Random } from "../support/random.js";
import { ParityAig } from "./parity-aig.js";
import { alarmOf, symptomsOf } from "./verdicts.js";

const MOST_RESETS = 4;
const MOST_NODES = 2 ** 20;
const CONFLICTS_FOR_ONE_CYCLE = 2000;

interface Reset {
  readonly input: number;
  /** FALSE or TRUE. */
  readonly level: number;
}

/**
 * The inputs that seem to load a fixed state. A reset lies between the parity trees and the flip-flops, where it hides
 * the code from the prover, so its two levels are taken as two cases. That is sound whatever the input really does.
 */
function likelyResets(machine: FlatMachine): Reset[] {
  const [random, step] = [new Random(), stepper(machine)];
  const [inputs, state] = [machine.inputs, machine.state].map((nodes) => nodes.map(() => random.word()));
  const resets = inputs.flatMap((_, input) =>
    [FALSE, TRUE].flatMap((level) => {
      const fixed = step(inputs.with(input, -level), state).next.every((word) => word === 0 || word === -1);
      return fixed ? [{ input, level }] : [];
    }),
  );
  return resets.slice(0, MOST_RESETS);
}

/**
 * Proofs about the cycle of the strike alone. Every reachable state is the reset state or the successor of some state,
 * and a protected register holds a clean code word in all of those, so no search for reachable states is needed.
 */
export class OneCycleProver {
  private readonly machine: FlatMachine;
  private readonly flagGates: Int32Array;
  private readonly resets: readonly Reset[];
  private solver: AigSolver = new AigSolver(new Aig());
  private cases: { inputs: number[]; state: readonly number[]; good: Frame }[] = [];

  constructor(private readonly circuit: Circuit) {
    this.machine = flatten(circuit);
    this.flagGates = gatesBehind(this.machine.aig, this.machine.flags);
    this.resets = likelyResets(this.machine);
    this.restart();
  }

  /** The upset changes no output and no next state. */
  leavesNoTrace(set: readonly number[], budget: Budget): Promise<boolean> {
    return this.never(set, this.machine.gates, budget, (aig, good, struck) => {
      const { alarm, silent } = symptomsOf(aig, good, struck);
      return aig.some([alarm, silent, ...good.next.map((next, bit) => aig.xor(next, struck.next[bit]))]);
    });
  }

  alwaysAlarms(set: readonly number[], budget: Budget): Promise<boolean> {
    return this.never(set, this.flagGates, budget, (aig, good, struck) =>
      aig.not(alarmOf(aig, good.flags, struck.flags)),
    );
  }

  private async never(
    set: readonly number[],
    gates: Int32Array,
    budget: Budget,
    exception: (aig: Aig, good: Frame, struck: Frame) => number,
  ): Promise<boolean> {
    if (this.solver.aig.size > MOST_NODES + 3 * this.machine.aig.size) this.restart();
    const { aig } = this.solver;
    for (const { inputs, state, good } of this.cases) {
      const flipped = state.map((literal, bit) => (set.includes(bit) ? aig.not(literal) : literal));
      const goal = exception(aig, good, copyOf(this.machine, aig, inputs, flipped, gates));
      if (goal !== FALSE && (await this.solver.solveWithin(budget, [goal], CONFLICTS_FOR_ONE_CYCLE)) !== "unsat")
        return false;
    }
    return true;
  }

  private restart(): void {
    const { machine, resets } = this;
    const aig = new ParityAig();
    const [earlier, inputs] = [aig.inputs(machine.inputs.length), aig.inputs(machine.inputs.length)];
    const anyState = aig.inputs(machine.state.length);
    const successor = (fixed: readonly Reset[]): readonly number[] => {
      const literals = [...earlier];
      for (const { input, level } of fixed) literals[input] = level;
      return copyOf(machine, aig, literals, anyState).next;
    };
    const states = [
      Array.from(this.circuit.reset, (bit) => (bit === "1" ? TRUE : FALSE)),
      ...resets.map((reset) => successor([reset])),
      successor(resets.map(({ input, level }) => ({ input, level: aig.not(level) }))),
    ];
    const distinct = new Map(states.map((state) => [state.join(), state])).values();
    this.cases = Array.from(distinct, (state) => ({ inputs, state, good: copyOf(machine, aig, inputs, state) }));
    this.solver = new AigSolver(aig);
  }
}
