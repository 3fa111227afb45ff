import type { FaultEntry } from "../../circuit/fault-models.js";
import type { Vectors } from "../../circuit/vectors.js";
import { LANE_WORDS, LANES } from "../../simulate/wasm/values.js";
import { lowestBit } from "../../support/bits.js";
import type { Steps } from "../../support/steps.js";
import type { Experiment, Syndrome, SyndromeSource } from "../experiment.js";
import { type Batch, forEachBatch } from "./batches.js";
import { cyclesInAStep, firstLanes, ParallelMachine } from "./parallel-machine.js";

/** The failures of each output and lane within one word of cycles. */
class FailureWord {
  private readonly bits: Int32Array;
  /** By output: the lanes that have failed. */
  private readonly lanes: Int32Array;

  constructor(private readonly good: Vectors) {
    this.bits = new Int32Array(good.width * LANES);
    this.lanes = new Int32Array(good.width * LANE_WORDS);
  }

  note(machine: ParallelMachine, used: Int32Array, cycle: number): void {
    const [{ heap }, { good, bits, lanes }] = [machine, this];
    for (let output = 0; output < good.width; output++) {
      const literal = machine.opposing(good, output, cycle);
      for (let word = 0, row = machine.rowOf(literal); literal >= 0 && word < LANE_WORDS; word++) {
        const at = output * LANE_WORDS + word;
        for (let failed = heap[row + word] & used[word]; failed !== 0; failed &= failed - 1) {
          bits[32 * at + lowestBit(failed)] |= 1 << cycle;
          lanes[at] |= failed;
        }
      }
    }
  }

  /** Moves the failures to the syndromes of their lanes, as those of the word that `cycle` is in. */
  moveTo(syndromes: number[][], cycle: number): void {
    const { good, bits, lanes } = this;
    for (let at = 0; at < lanes.length; at++) {
      for (; lanes[at] !== 0; lanes[at] &= lanes[at] - 1) {
        const place = 32 * at + lowestBit(lanes[at]);
        syndromes[place % LANES].push((cycle >>> 5) * good.width + Math.floor(place / LANES), bits[place]);
        bits[place] = 0;
      }
    }
  }
}

/** Runs the faults that are in the machine from cycle `first` up to `end`, and gives the syndrome of each lane. */
function* runGroup(
  machine: ParallelMachine,
  { inputs }: Experiment,
  lanes: number,
  [first, end]: readonly number[],
  failures: FailureWord,
): Steps<Syndrome[]> {
  const [used, pause] = [firstLanes(lanes), cyclesInAStep(machine.program)];
  const syndromes = Array.from({ length: lanes }, (): number[] => []);
  for (let cycle = first; cycle < end; cycle++) {
    if ((cycle - first) % pause === 0) yield { task: "simulating faults", done: first, total: inputs.count };
    machine.settle(inputs, cycle);
    failures.note(machine, used, cycle);
    machine.clock();
    if (cycle % 32 === 31 || cycle + 1 === end) failures.moveTo(syndromes, cycle);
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
  const failures = new FailureWord(experiment.good.outputs);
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
