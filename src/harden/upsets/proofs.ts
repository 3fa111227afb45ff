import type { Circuit } from "../../circuit/circuit.js";
import { AigSolver } from "../../solve/aig-solver.js";
import { Aig, FALSE, imageOf, TRUE } from "../../solve/aig.js";
import { proveSafety } from "../../solve/safety/prove.js";
import { laneText, wordOf } from "../../solve/words.js";
import type { Budget } from "../../support/budget.js";
import {
  evaluateEdges,
  evaluateWords,
  type FlatMachine,
  flatten,
  type Frame,
  gatesBehind,
  mapFrame,
} from "../flat-machine.js";
import { type Symptoms, symptomsOf, type Witness } from "./verdicts.js";

const MOST_NODES = 2 ** 20;
const CONFLICTS_FOR_ONE_CYCLE = 2000;

/** The machine's logic in `aig` on those literals. With `gates`, only what they compute is of use. */
function copyOf(
  machine: FlatMachine,
  aig: Aig,
  inputs: readonly number[],
  state: readonly number[],
  gates: Int32Array = machine.gates,
): Frame {
  const edges = new Int32Array(machine.aig.size);
  machine.inputs.forEach((node, i) => (edges[node] = inputs[i]));
  machine.state.forEach((node, i) => (edges[node] = state[i]));
  evaluateEdges(machine.aig, gates, edges, aig);
  return mapFrame(machine, (literal) => imageOf(edges, literal));
}

/**
 * Proofs about the cycle of the strike alone. Every reachable state is the reset state or the successor of some state,
 * and a protected register holds a clean code word in all of those, so no search for reachable states is needed.
 */
export class OneCycleProver {
  private readonly machine: FlatMachine;
  private readonly flagGates: Int32Array;
  private solver: AigSolver = new AigSolver(new Aig());
  private cases: { inputs: number[]; state: readonly number[]; good: Frame }[] = [];

  constructor(private readonly circuit: Circuit) {
    this.machine = flatten(circuit);
    this.flagGates = gatesBehind(this.machine.aig, [this.machine.flag]);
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
    return this.never(set, this.flagGates, budget, (aig, good, struck) => aig.or(good.flag, aig.not(struck.flag)));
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
    const { machine } = this;
    const aig = new Aig();
    const [earlier, inputs] = [aig.inputs(machine.inputs.length), aig.inputs(machine.inputs.length)];
    const successor = copyOf(machine, aig, earlier, aig.inputs(machine.state.length)).next;
    const reset = Array.from(this.circuit.reset, (bit) => (bit === "1" ? TRUE : FALSE));
    this.cases = [reset, successor].map((state) => ({ inputs, state, good: copyOf(machine, aig, inputs, state) }));
    this.solver = new AigSolver(aig);
  }
}

function stateAfter(circuit: Circuit, patterns: readonly string[]): string {
  const machine = flatten(circuit);
  const words = new Int32Array(machine.aig.size);
  return patterns.reduce((state, pattern) => {
    machine.inputs.forEach((node, i) => (words[node] = Number(pattern[i])));
    machine.state.forEach((node, i) => (words[node] = Number(state[i])));
    evaluateWords(machine.aig, machine.gates, words);
    return laneText(
      machine.next.map((literal) => wordOf(words, literal)),
      0,
    );
  }, circuit.reset);
}

/**
 * Whether the upset can ever show `symptom` before an alarm, over all sequences from reset: two copies of the machine
 * run together, and one more input says when to strike.
 */
export async function searchAllRuns(
  circuit: Circuit,
  set: readonly number[],
  symptom: keyof Symptoms,
  effort: number,
  budget: Budget,
): Promise<Witness | "never" | "unknown"> {
  const machine = flatten(circuit);
  const aig = new Aig();
  const [request, ...inputs] = aig.inputs(1 + machine.inputs.length);
  const [wasStruck, wasAlarmed] = aig.inputs(2);
  const [ours, theirs] = [aig.inputs(machine.state.length), aig.inputs(machine.state.length)];
  const strike = aig.and(request, aig.not(wasStruck));
  const flipped = theirs.map((literal, bit) => (set.includes(bit) ? aig.xor(literal, strike) : literal));
  const [good, struck] = [copyOf(machine, aig, inputs, ours), copyOf(machine, aig, inputs, flipped)];
  const symptoms = symptomsOf(aig, good, struck);
  const latches = [
    ...Array.from(circuit.reset).flatMap((initial, bit) => [
      { state: ours[bit], next: good.next[bit], initial },
      { state: theirs[bit], next: struck.next[bit], initial },
    ]),
    { state: wasStruck, next: aig.or(wasStruck, request), initial: "0" },
    { state: wasAlarmed, next: aig.or(wasAlarmed, symptoms.alarm), initial: "0" },
  ];
  const bad = aig.and(symptoms[symptom], aig.not(wasAlarmed));
  const found = await proveSafety({ aig, inputs: [request, ...inputs], latches, bad }, budget, { effort });
  if (found.verdict !== "unsafe") return found.verdict === "safe" ? "never" : "unknown";
  const test = found.trace.map((pattern) => pattern.slice(1));
  const before = found.trace.findIndex((pattern) => pattern[0] === "1");
  return { state: stateAfter(circuit, test.slice(0, before)), cycle: before + 1, test };
}
