// Path tracing, back through time. The good value of a failing output follows from a tree of known values: both
// operands of an AND that is 1, and one operand of an AND that is 0. A fault that turns none of them leaves that
// output as it is, so a candidate must lie in the tree of every failure.
import { startState } from "../../circuit/circuit.js";
import type { BridgeFault } from "../../circuit/fault.js";
import { compileFaults, stemLine } from "../../simulate/faults/fault-program.js";
import { StuckAt } from "../../simulate/schedule.js";
import { LANE_WORDS } from "../../simulate/wasm/values.js";
import type { Steps } from "../../support/steps.js";
import type { Observation } from "../observation.js";
import { cyclesInAStep, ParallelMachine } from "./parallel-machine.js";

/** A failure has two trees, a bit each. Where both operands are 0, one takes the first and one the second. */
const [MOST_FAILURES, TAKING_FIRST] = [16, 0x55555555];
const [FAILURES_OF_A_CYCLE, CYCLES_AFTER_FAILURE] = [4, 64];

interface GoodRun {
  /** By cycle: a bit for each row of the state. */
  readonly states: readonly Uint8Array[];
  /** The literals that are 1 in the good circuit, and were seen to be 0. */
  readonly failures: readonly { readonly cycle: number; readonly literal: number }[];
}

function* goodRun(machine: ParallelMachine, { inputs, seen, firstFailing }: Observation): Steps<GoodRun> {
  const { heap, state, program } = machine;
  const [states, failures]: [Uint8Array[], GoodRun["failures"][number][]] = [[], []];
  const [end, pause] = [Math.min(inputs.count, firstFailing + CYCLES_AFTER_FAILURE), cyclesInAStep(program)];
  for (let cycle = 0; cycle < end && failures.length < MOST_FAILURES; cycle++) {
    if (cycle % pause === 0) yield { task: "tracing paths", done: cycle, total: end };
    const bits = new Uint8Array(Math.ceil(state.length / LANE_WORDS / 8));
    for (let row = 0; row * LANE_WORDS < state.length; row++)
      bits[row >> 3] |= (state[row * LANE_WORDS] & 1) << (row & 7);
    states.push(bits);
    machine.settle(inputs, cycle);
    const most = Math.min(MOST_FAILURES, failures.length + FAILURES_OF_A_CYCLE);
    for (let output = 0; output < seen.width && failures.length < most; output++) {
      const literal = machine.opposing(seen, output, cycle);
      if (literal >= 0 && heap[machine.rowOf(literal)] !== 0) failures.push({ cycle, literal });
    }
    machine.clock();
  }
  return { states, failures };
}

/** Hands the trees on from the nodes below `end`, down to `first`, to their operands. The logic must be settled. */
function traceBack(machine: ParallelMachine, first: number, end: number, trees: Int32Array, hits: Int32Array): void {
  const [{ heap }, { operands }] = [machine, machine.program];
  for (let node = end - 1; node >= first; node--) {
    const one = trees[2 * node];
    const zero = trees[2 * node + 1];
    if ((one | zero) === 0) continue;
    const a = operands[2 * node];
    const b = operands[2 * node + 1];
    const byFirst = zero & heap[machine.rowOf(a ^ 1)] & (TAKING_FIRST | ~heap[machine.rowOf(b ^ 1)]);
    trees[2 * node] = trees[2 * node + 1] = 0;
    trees[a] |= one;
    trees[b] |= one;
    trees[a ^ 1] |= byFirst;
    trees[b ^ 1] |= zero & ~byFirst;
    hits[4 * node + StuckAt.Output0] |= one;
    hits[4 * node + StuckAt.Output1] |= zero;
    hits[4 * node + StuckAt.First1] |= byFirst;
    hits[4 * node + StuckAt.Second1] |= zero & ~byFirst;
  }
}

export interface Trees {
  /** A bit for each tree. */
  readonly all: number;
  /** By site: the trees in which a fault there turns a value. */
  readonly hits: Int32Array;
}

/** The trees of the first few failures. The machine must hold no fault. */
export function* traceFailures(machine: ParallelMachine, observation: Observation, start: string): Steps<Trees> {
  const { state, program } = machine;
  const { size, firstFlipflop, firstAnd } = program;
  machine.start(start);
  const { states, failures } = yield* goodRun(machine, observation);
  /** By literal, and by site: the trees that it is in. */
  const [trees, hits] = [new Int32Array(2 * size), new Int32Array(4 * size)];
  const [last, pause] = [failures.at(-1)?.cycle ?? -1, cyclesInAStep(program)];
  for (let cycle = last; cycle >= 0; cycle--) {
    if (cycle % pause === 0) yield { task: "tracing paths", done: last - cycle, total: last };
    const bits = states[cycle];
    for (let at = 0; at < state.length; at++) {
      const row = (at / LANE_WORDS) | 0;
      state[at] = -((bits[row >> 3] >> (row & 7)) & 1);
    }
    machine.settle(observation.inputs, cycle);
    // What the flip-flops hold in the next cycle, they take in this one. No flip-flop feeds another directly.
    traceBack(machine, firstFlipflop, firstAnd, trees, hits);
    failures.forEach((failure, i) => failure.cycle === cycle && (trees[failure.literal] |= 3 << (2 * i)));
    traceBack(machine, firstAnd, size, trees, hits);
  }
  return { all: (4 ** failures.length - 1) | 0, hits };
}

/** Tells the bridges onto `victim` from `other` that can turn a value in every tree. Both are among the first `nets`. */
export function* bridgeFilter(
  observation: Observation,
  nets: number,
): Steps<(victim: number, other: number, mode: BridgeFault["mode"]) => boolean> {
  const stems = Int32Array.from({ length: 2 * nets }, (_, line) => line);
  const { program, sites, ranks } = compileFaults(observation.circuit, stems, true);
  const machine = new ParallelMachine(program);
  const { all, hits } = yield* traceFailures(machine, observation, startState(observation.circuit, observation.start));
  machine.release();
  const ofStem = ranks.map((rank) => (rank < 0 ? 0 : hits[sites[rank]]));
  return (victim, other, mode) => {
    const value = mode === "or" ? 1 : 0;
    const second = mode === "over" ? stemLine(victim, 1) : stemLine(other, value);
    return (ofStem[stemLine(victim, value)] | ofStem[second]) === all;
  };
}
