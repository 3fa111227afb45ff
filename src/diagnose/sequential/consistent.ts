import type { Fault } from "../../circuit/fault.js";
import { LANES } from "../../simulate/wasm/values.js";
import type { Steps } from "../../support/steps.js";
import type { Observation } from "../observation.js";
import { type Batch, forEachBatch } from "./batches.js";
import { cyclesInAStep, firstLanes, hasLane, ParallelMachine } from "./parallel-machine.js";
import { traceFailures } from "./path-tracing.js";

const [FIRST_CYCLES, GROWTH] = [4, 4];

/** Ever longer beginnings of the observation. Most faults go early, and most of the rest at the first failure. */
export function* prefixes({ inputs: { count }, firstFailing }: Observation): Generator<number> {
  for (let cycles = 0; cycles < count;) {
    const next = Math.max(FIRST_CYCLES, GROWTH * cycles);
    cycles = Math.min(count, cycles <= firstFailing && 2 * next > firstFailing ? firstFailing + 1 : next);
    yield cycles;
  }
}

/** The ranks that contradict nothing. Those left after each prefix are regrouped and start again, which needs no saved state. */
function* consistentRanks(observation: Observation, { program, sites, start }: Batch): Steps<number[]> {
  const { inputs, seen } = observation;
  const [machine, pause] = [new ParallelMachine(program), cyclesInAStep(program)];
  const { all, hits } = yield* traceFailures(machine, observation, start);
  let ranks = Array.from(sites.keys()).filter((rank) => hits[sites[rank]] === all);
  for (const prefix of prefixes(observation)) {
    const cycles = ranks.length <= LANES ? inputs.count : prefix;
    const kept: number[] = [];
    for (let done = 0; done < ranks.length; done += LANES) {
      const group = ranks.slice(done, done + LANES);
      const lanes = firstLanes(group.length);
      machine.inject(Int32Array.from(group, (rank) => sites[rank]));
      machine.start(start);
      for (let cycle = 0; cycle < cycles; cycle++) {
        if (cycle % pause === 0) yield { task: "testing candidates", done, total: ranks.length };
        machine.settle(inputs, cycle);
        if (!machine.keepConsistent(lanes, seen, cycle)) break;
        machine.clock();
      }
      kept.push(...group.filter((_, lane) => hasLane(lanes, lane)));
    }
    ranks = kept;
    if (cycles === inputs.count) break;
  }
  machine.release();
  return ranks;
}

/** Those of `faults` with which the circuit contradicts no observed output, in three values. Some output must fail. */
export function* consistentFaults(observation: Observation, faults: readonly Fault[]): Steps<Fault[]> {
  const fitting = new Set<number>();
  yield* forEachBatch(observation, faults, [...faults.keys()], function* (batch) {
    for (const rank of yield* consistentRanks(observation, batch))
      for (const place of batch.members[rank]) fitting.add(place);
  });
  return faults.filter((_, place) => fitting.has(place));
}
