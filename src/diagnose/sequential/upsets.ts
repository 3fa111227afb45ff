// Which flip-flop flipped, and when. After its strike an upset is only a state, so those whose states meet are
// followed as one, and a state is kept as its difference from the good one.
import { startState } from "../../circuit/circuit.js";
import type { UpsetFault } from "../../circuit/fault.js";
import { compileFaults } from "../../simulate/faults/fault-program.js";
import { LANE_WORDS, LANES } from "../../simulate/wasm/values.js";
import { lowestBit } from "../../support/bits.js";
import type { Steps } from "../../support/steps.js";
import type { Observation } from "../observation.js";
import { firstLanes, hasLane, ParallelMachine } from "./parallel-machine.js";

/** The last lane is the good circuit. */
const GROUP = LANES - 1;

interface Strikes {
  /** The rows of the machine's state that differ from the good circuit's, ascending. */
  readonly difference: readonly number[];
  /** Each is its cycle (from 0) times the number of flip-flops, plus its flip-flop. */
  readonly upsets: number[];
}

function add(all: Map<string, Strikes>, strikes: Strikes): void {
  const key = strikes.difference.join();
  const known = all.get(key);
  const [more, fewer] = !known || strikes.upsets.length > known.upsets.length ? [strikes, known] : [known, strikes];
  for (const upset of fewer?.upsets ?? []) more.upsets.push(upset);
  all.set(key, more);
}

/** For each of `lanes`, the rows in which it differs from the last lane. */
function differences({ state }: ParallelMachine, lanes: Int32Array): number[][] {
  const found = Array.from({ length: LANES }, (): number[] => []);
  for (let at = 0; at < state.length; at += LANE_WORDS) {
    const good = state[at + LANE_WORDS - 1] >> 31;
    for (let word = 0; word < LANE_WORDS; word++)
      for (let bits = (state[at + word] ^ good) & lanes[word]; bits !== 0; bits &= bits - 1)
        found[32 * word + lowestBit(bits)].push(at / LANE_WORDS);
  }
  return found;
}

/**
 * The upsets with which the circuit contradicts no output in the first `cycles` cycles, earliest first. Some output
 * among those must fail.
 */
export function* consistentUpsets(observation: Observation, cycles: number): Steps<UpsetFault[]> {
  const { circuit, inputs, seen, firstFailing } = observation;
  const { flipflops } = circuit;
  const machine = new ParallelMachine(compileFaults(circuit, new Int32Array(0), true).program);
  const { state } = machine;
  machine.start(startState(circuit, observation.start));
  const good = state.slice();
  let live = new Map<string, Strikes>();
  for (let cycle = 0; cycle < cycles; cycle++) {
    for (let bit = 0; cycle <= firstFailing && bit < flipflops.length; bit++) {
      const isKnown = (good[2 * bit * LANE_WORDS] | good[(2 * bit + 1) * LANE_WORDS]) !== 0;
      if (isKnown) add(live, { difference: [2 * bit, 2 * bit + 1], upsets: [cycle * flipflops.length + bit] });
    }
    if (live.size === 0 && cycle > firstFailing) break;
    const [all, next] = [[...live.values()], new Map<string, Strikes>()];
    for (let done = 0; done === 0 || done < all.length; done += GROUP) {
      yield { task: "following upsets", done: cycle, total: cycles };
      const group = all.slice(done, done + GROUP);
      const lanes = firstLanes(group.length);
      state.set(good);
      group.forEach(({ difference }, lane) => {
        for (const row of difference) state[row * LANE_WORDS + (lane >> 5)] ^= 1 << lane;
      });
      machine.settle(inputs, cycle);
      machine.keepConsistent(lanes, seen, cycle);
      machine.clock();
      const after = differences(machine, lanes);
      group.forEach(({ upsets }, lane) => {
        // One that has died out before the first failure cannot cause it.
        if (hasLane(lanes, lane) && (after[lane].length > 0 || cycle >= firstFailing))
          add(next, { difference: after[lane], upsets });
      });
    }
    for (let at = 0; at < good.length; at++) good[at] = state[at | (LANE_WORDS - 1)] >> 31;
    live = next;
  }
  machine.release();
  return [...live.values()]
    .flatMap(({ upsets }) => upsets)
    .sort((a, b) => a - b)
    .map((upset) => ({
      kind: "upset",
      flipflop: flipflops[upset % flipflops.length],
      cycle: Math.floor(upset / flipflops.length) + 1,
    }));
}
