import type { Circuit } from "../circuit/circuit.js";
import { wordLogic } from "../circuit/lower.js";
import { Aig, FALSE, TRUE } from "../solve/aig.js";
import { AigSolver } from "../solve/aig-solver.js";
import {
  type Algebra,
  copyOf,
  type FlatMachine,
  flatten,
  type Frame,
  gatesBehind,
  type Stepper,
  stepper,
} from "../statespace/reachable/flat-machine.js";
import { Random } from "../support/random.js";
import type { Steps } from "../support/steps.js";
import { ParityAig } from "./parity-aig.js";
import { GoodCycle } from "./struck-copy.js";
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
  private cases: GoodCycle[] = [];
  private readonly step: Stepper;
  /** 32 random successors, on which most upsets show that there is nothing to prove. */
  private readonly trial: { inputs: number[]; state: readonly number[]; good: Frame };

  constructor(private readonly circuit: Circuit) {
    this.machine = flatten(circuit);
    this.flagGates = gatesBehind(this.machine.aig, this.machine.flags);
    this.resets = likelyResets(this.machine);
    this.step = stepper(this.machine);
    const random = new Random();
    const words = (nodes: readonly unknown[]): number[] => nodes.map(() => random.word());
    const [inputs, state] = [words(circuit.inputs), this.step(words(circuit.inputs), words(circuit.flipflops)).next];
    this.trial = { inputs, state, good: this.step(inputs, state) };
  }

  /** The upset changes no output and no next state. */
  *leavesNoTrace(set: readonly number[]): Steps<boolean> {
    const traces = (algebra: Algebra, good: Frame, struck: Frame): number[] => {
      const { alarm, silent } = symptomsOf(algebra, good, struck);
      return [alarm, silent, ...good.next.map((next, bit) => algebra.xor(next, struck.next[bit]))];
    };
    const { inputs, state, good } = this.trial;
    const struck = this.step(
      inputs,
      state.map((word, bit) => (set.includes(bit) ? ~word : word)),
    );
    if (traces(wordLogic as Algebra, good, struck).some((lanes) => lanes !== 0)) return false;
    return yield* this.never(set, false, (aig, good, struck) => aig.some(traces(aig, good, struck)));
  }

  alwaysAlarms(set: readonly number[]): Steps<boolean> {
    return this.never(set, true, (aig, good, struck) => aig.not(alarmOf(aig, good.flags, struck.flags)));
  }

  private *never(
    set: readonly number[],
    flagsOnly: boolean,
    exception: (aig: Aig, good: Frame, struck: Frame) => number,
  ): Steps<boolean> {
    if (this.cases.length === 0 || this.solver.aig.size > MOST_NODES + 3 * this.machine.aig.size) yield* this.restart();
    const { aig } = this.solver;
    for (const good of this.cases) {
      const flipped = good.state.map((literal, bit) => (set.includes(bit) ? aig.not(literal) : literal));
      const goal = exception(aig, good.frame, good.from(flipped, flagsOnly ? this.flagGates : undefined));
      if (goal !== FALSE && (yield* this.solver.solving([goal], CONFLICTS_FOR_ONE_CYCLE)) !== "unsat") return false;
    }
    return true;
  }

  private *restart(): Steps<void> {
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
    const distinct = [...new Map(states.map((state) => [state.join(), state])).values()];
    const cycles = (): GoodCycle[] => distinct.map((state) => new GoodCycle(machine, aig, inputs, state));
    const stateNodes = aig.size;
    this.solver = new AigSolver(aig);
    const first = cycles();
    this.cases = (yield* aig.foldConstantSums(this.solver, stateNodes)) ? cycles() : first;
  }
}
