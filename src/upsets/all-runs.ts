import type { Circuit } from "../circuit/circuit.js";
import { Aig } from "../solve/aig.js";
import { proveSafety } from "../solve/safety/prove.js";
import { laneText } from "../solve/words.js";
import { copyOf, flatten, stepper } from "../statespace/reachable/flat-machine.js";
import type { Budget } from "../support/budget.js";
import { type Symptoms, symptomsOf, type Witness } from "./verdicts.js";

function stateAfter(circuit: Circuit, patterns: readonly string[]): string {
  const step = stepper(flatten(circuit));
  const words = (bits: string): number[] => Array.from(bits, Number);
  return patterns.reduce((state, pattern) => laneText(step(words(pattern), words(state)).next, 0), circuit.reset);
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
