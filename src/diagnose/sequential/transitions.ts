// Wrong transitions of a state table. They are simulated on the table, which spares encoding it anew for each.
import { withTransition } from "../../circuit/apply.js";
import { asCube, cubesMeet } from "../../circuit/cube.js";
import { type FaultEntry, faultsOf, partsOf } from "../../circuit/fault-models.js";
import { faultText, type TransitionFault } from "../../circuit/fault.js";
import { startState, statesWithin } from "../../circuit/start.js";
import { type StateTable, stepTable } from "../../circuit/state-table.js";
import { sliceVectors } from "../../circuit/vector-lists.js";
import { type Vectors, vectorText } from "../../circuit/vectors.js";
import { possibleStates, traceStateSets } from "../../simulate/state-sets.js";
import { mismatches } from "../../simulate/trace.js";
import type { Steps } from "../../support/steps.js";
import type { Experiment } from "../experiment.js";
import type { Observation } from "../observation.js";
import { prefixes } from "./consistent.js";

/** Tells the faults under which `simulate` would follow a set of states, which is sharper than three values. */
export function needsStateSets({ circuit, inputs, start }: Experiment): (entry: FaultEntry) => boolean {
  const followed = possibleStates(circuit, inputs, startState(circuit, start)) !== undefined;
  return (entry) => followed && partsOf(entry).every(({ kind }) => kind === "transition");
}

/** The outputs with transition faults in the table, in the first `cycles` cycles. */
export function* tableOutputs(experiment: Experiment, entry: FaultEntry, cycles: number = Infinity): Steps<Vectors> {
  const { circuit, inputs, start } = experiment;
  const table = (partsOf(entry) as TransitionFault[]).reduce(withTransition, circuit.table as StateTable);
  const initial = statesWithin(circuit, startState(circuit, start));
  return (yield* traceStateSets({ ...circuit, table }, sliceVectors(inputs, 0, cycles), initial)).outputs;
}

/** Whether transition faults can be looked for: the circuit is a table, and starts in one of its states. */
export function followsTable({ circuit, start }: Experiment): boolean {
  return circuit.table !== undefined && statesWithin(circuit, startState(circuit, start)).length > 0;
}

/**
 * The wrong transitions that the good machine may take up to the first failure: those of the fault model, which
 * change whole rows, then the same on single input vectors, and the output that was seen at that failure.
 */
export function exercisedTransitions(observation: Observation): TransitionFault[] {
  const { circuit, inputs, good, seen, firstFailing } = observation;
  const table = circuit.table as StateTable;
  const applied = new Map(table.states.map((state) => [state, new Set<string>()]));
  const seenOutputs: TransitionFault[] = [];
  for (let cycle = 0; cycle <= firstFailing; cycle++) {
    const input = asCube(vectorText(inputs, cycle));
    for (const from of statesWithin(circuit, vectorText(good.states, cycle))) {
      const state = table.states[from];
      applied.get(state)?.add(input);
      if (cycle < firstFailing || input.includes("-")) continue;
      const [shown, { output }] = [vectorText(seen, cycle), stepTable(table, from, input)];
      const gives = Array.from(output, (bit, i) => (bit === "-" || shown[i] === "x" ? bit : shown[i])).join("");
      const cubes = table.rows
        .filter((row) => row.from === from && cubesMeet(row.input, input))
        .map((row) => row.input);
      for (const cube of [...cubes, input]) seenOutputs.push({ kind: "transition", state, input: cube, gives });
    }
  }
  const ofRows = (faultsOf(circuit, "transition") as TransitionFault[]).filter(({ state, input }) =>
    [...(applied.get(state) ?? [])].some((vector) => cubesMeet(vector, input)),
  );
  const ofVectors = [...applied].flatMap(([state, vectors]) =>
    [...vectors].flatMap((input) => {
      const right = input.includes("-") ? undefined : stepTable(table, table.states.indexOf(state), input).to;
      const wrong = right === undefined ? [] : table.states.toSpliced(right, 1);
      return wrong.map((to): TransitionFault => ({ kind: "transition", state, input, to }));
    }),
  );
  return [...new Map([...ofRows, ...ofVectors, ...seenOutputs].map((fault) => [faultText(fault), fault])).values()];
}

/** Those of `faults` with which the table contradicts no observed output. */
export function* consistentTransitions(
  observation: Observation,
  faults: readonly TransitionFault[],
): Steps<readonly TransitionFault[]> {
  for (const cycles of prefixes(observation)) {
    if (cycles <= observation.firstFailing && cycles < 64) continue;
    const [seen, kept] = [sliceVectors(observation.seen, 0, cycles), [] as TransitionFault[]];
    for (const fault of faults)
      if (mismatches(yield* tableOutputs(observation, fault, cycles), seen).every((bits) => bits === 0))
        kept.push(fault);
    faults = kept;
  }
  return faults;
}
