import type { FaultEntry } from "../../circuit/fault-models.js";
import { LANE_WORDS, LANES } from "../../simulate/wasm/values.js";
import { lowestBit } from "../../support/bits.js";
import type { Steps } from "../../support/steps.js";
import type { Experiment, Syndrome, SyndromeSource } from "../experiment.js";
import { type Batch, forEachBatch } from "./batches.js";
import { cyclesInAStep, firstLanes, ParallelMachine } from "./parallel-machine.js";

/** Runs the faults that are in the machine from cycle `first` up to `end`, and gives the syndrome of each lane. */
function* runGroup(
  machine: ParallelMachine,
  { inputs, good: { outputs } }: Experiment,
  lanes: number,
  [first, end]: readonly number[],
  failures: Int32Array,
): Steps<Syndrome[]> {
  const [{ heap }, used, pause] = [machine, firstLanes(lanes), cyclesInAStep(machine.program)];
  const syndromes = Array.from({ length: lanes }, (): number[] => []);
  const failed = new Uint8Array(outputs.width);
  for (let cycle = first; cycle < end; cycle++) {
    if ((cycle - first) % pause === 0) yield { task: "simulating faults", done: first, total: inputs.count };
    machine.settle(inputs, cycle);
    for (let output = 0; output < outputs.width; output++) {
      const row = machine.opposing(outputs, output, cycle);
      for (let word = 0; row >= 0 && word < LANE_WORDS; word++) {
        for (let bits = heap[row + word] & used[word]; bits !== 0; bits &= bits - 1) {
          failures[output * LANES + 32 * word + lowestBit(bits)] |= 1 << cycle;
          failed[output] = 1;
        }
      }
    }
    machine.clock();
    if (cycle % 32 < 31 && cycle + 1 < end) continue;
    for (let output = failed.indexOf(1); output >= 0; output = failed.indexOf(1, output + 1)) {
      for (let lane = 0, at = output * LANES; lane < lanes; lane++, at++) {
        if (failures[at] !== 0) syndromes[lane].push((cycle >>> 5) * outputs.width + output, failures[at]);
        failures[at] = 0;
      }
      failed[output] = 0;
    }
  }
  return syndromes;
}

/** For faults of any kind, in any circuit. */
export function parallelSource(
  experiment: Experiment,
  faults: readonly FaultEntry[],
  places: readonly number[],
): SyndromeSource {
  /** With the state in which each group ended the last block. */
  const batches: (Batch & { readonly states: Int32Array[] })[] = [];
  /** By output and lane: the failures within one word of cycles. All 0 between words. */
  const failures = new Int32Array(experiment.good.outputs.width * LANES);
  return {
    *block(first, end, visit) {
      if (first === 0)
        yield* forEachBatch(experiment, faults, places, (batch) => void batches.push({ ...batch, states: [] }));
      for (const { program, sites, start, members, idle, states } of batches) {
        const machine = new ParallelMachine(program);
        for (let group = 0; group * LANES < sites.length; group++) {
          const own = sites.subarray(group * LANES, (group + 1) * LANES);
          machine.inject(own);
          if (first === 0) machine.start(start);
          else machine.state.set(states[group]);
          const syndromes = yield* runGroup(machine, experiment, own.length, [first, end], failures);
          if (end < experiment.inputs.count) states[group] = machine.state.slice();
          syndromes.forEach((syndrome, lane) =>
            members[group * LANES + lane].forEach((place) => visit(place, syndrome)),
          );
        }
        machine.release();
        for (const place of idle) visit(place, []);
      }
    },
  };
}
