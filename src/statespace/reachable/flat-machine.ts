import { restingHigh } from "../../circuit/alarms.js";
import { alarmsOf, type Circuit } from "../../circuit/circuit.js";
import type { Logic } from "../../circuit/lower.js";
import { Aig, imageOf } from "../../solve/aig.js";
import { lowerCycle } from "../../solve/lower.js";
import { wordOf } from "../../solve/words.js";
import { memoized } from "../../support/memo.js";

/** What a machine does in one cycle, as literals, decision diagrams or words of patterns. */
export interface Frame {
  /** All outputs but the alarms. */
  readonly outputs: readonly number[];
  /** For each of `outputs`, where it is left open. */
  readonly open: readonly number[];
  /** For each alarm: it is raised. */
  readonly flags: readonly number[];
  readonly next: readonly number[];
}

/** One cycle of a circuit as a graph, for evaluating it very many times. */
export interface FlatMachine extends Frame {
  readonly aig: Aig;
  /** The nodes of the inputs and of the flip-flops. */
  readonly inputs: readonly number[];
  readonly state: readonly number[];
  /** The gates that the frame depends on, in order. */
  readonly gates: Int32Array;
}

export function gatesBehind(aig: Aig, roots: readonly number[]): Int32Array {
  const inCone = aig.cone(roots);
  return Int32Array.from(inCone.keys()).filter((node) => inCone[node] && aig.isGate(node));
}

export function literalsOf({ outputs, open, flags, next }: Frame): number[] {
  return [...outputs, ...open, ...flags, ...next];
}

export const flatten: (circuit: Circuit) => FlatMachine = memoized((circuit) => {
  const aig = new Aig();
  const [inputs, state] = [aig.inputs(circuit.inputs.length), aig.inputs(circuit.flipflops.length)];
  const { outputs, open, next } = lowerCycle(aig, circuit, [...inputs, ...state]);
  const [alarms, activeLow] = [new Set(alarmsOf(circuit)), new Set(restingHigh(circuit))];
  const frame = {
    outputs: outputs.filter((_, place) => !alarms.has(place)),
    open: open.filter((_, place) => !alarms.has(place)),
    flags: Array.from(alarms, (place) => (activeLow.has(place) ? aig.not(outputs[place]) : outputs[place])),
    next,
  };
  const nodes = (literals: number[]): number[] => literals.map((literal) => literal >> 1);
  return { ...frame, aig, inputs: nodes(inputs), state: nodes(state), gates: gatesBehind(aig, literalsOf(frame)) };
});

export function mapFrame({ outputs, open, flags, next }: Frame, read: (literal: number) => number): Frame {
  return { outputs: outputs.map(read), open: open.map(read), flags: flags.map(read), next: next.map(read) };
}

/** Fills in `words`, which holds 32 patterns for each node. */
export function evaluateWords({ left, right }: Aig, gates: Int32Array, words: Int32Array): void {
  for (let i = 0; i < gates.length; i++) {
    const node = gates[i];
    const a = wordOf(words, left[node]);
    const b = wordOf(words, right[node]);
    words[node] = left[node] < right[node] ? a & b : a ^ b;
  }
}

export type Algebra = Logic<number> & { xor(a: number, b: number): number };

/** Fills in `edges`, which holds for each node a decision diagram or a literal of another graph. */
export function evaluateEdges({ left, right }: Aig, gates: Int32Array, edges: Int32Array, algebra: Algebra): void {
  for (let i = 0; i < gates.length; i++) {
    const node = gates[i];
    const a = imageOf(edges, left[node]);
    const b = imageOf(edges, right[node]);
    edges[node] = left[node] < right[node] ? algebra.and(a, b) : algebra.xor(a, b);
  }
}

/** The machine's logic in `aig` on those literals. With `gates`, only what they compute is of use. */
export function copyOf(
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

/** One cycle on 32 patterns at once, given a word for each input and each flip-flop. */
export type Stepper = (inputs: readonly number[], state: readonly number[]) => Frame;

export function stepper(machine: FlatMachine): Stepper {
  const words = new Int32Array(machine.aig.size);
  return (inputs, state) => {
    machine.inputs.forEach((node, i) => (words[node] = inputs[i]));
    machine.state.forEach((node, i) => (words[node] = state[i]));
    evaluateWords(machine.aig, machine.gates, words);
    return mapFrame(machine, (literal) => wordOf(words, literal));
  };
}
