// Parallel-fault simulation in three values: 128 circuits, one to a lane, that get the same inputs. No lane is dropped,
// and every output can be read in every cycle. A literal's row holds the lanes in which it is known to be 1.
import type { Vectors } from "../../circuit/vectors.js";
import { FIRST_SOURCE, TRUE } from "../../simulate/and-graph.js";
import { laneMask } from "../../simulate/frames.js";
import type { Program } from "../../simulate/program.js";
import { StuckAt } from "../../simulate/schedule.js";
import { type Arena, arenasFor, Plan, SETTINGS_BYTES } from "../../simulate/wasm/arena.js";
import { forRange, int, intAt, vec, vecAt, when } from "../../simulate/wasm/statements.js";
import { type Int, LANE_BYTES, LANE_WORDS, LANES, type Vec } from "../../simulate/wasm/values.js";

/** A node's entry is the rows of its operands, and the address of its injection or 0. */
const ENTRY_BYTES = 12;
/** An injection: the lanes with the first operand stuck at 1, with the second stuck at 1, and with the output stuck at 0. */
const INJECTION_BYTES = 3 * LANE_BYTES;
const MASKS_OF = { [StuckAt.Output0]: [2], [StuckAt.Output1]: [0, 1], [StuckAt.First1]: [0], [StuckAt.Second1]: [1] };

/** Evaluates the nodes whose entries run from `first` up to `end`, into the rows from `to` on. */
function evaluate(first: Int, end: Int, to: Int): void {
  const row = int(to);
  const put = (ones: Vec, zeros: Vec): void => [ones, zeros].forEach((rail, i) => vecAt(row, i * LANE_BYTES).set(rail));
  forRange(first, end, ENTRY_BYTES, (entry) => {
    const [left, right, injection] = [0, 4, 8].map((offset) => int(intAt(entry, offset)));
    const [a, notA, b, notB] = [left, left.xor(LANE_BYTES), right, right.xor(LANE_BYTES)].map((at) => vec(vecAt(at)));
    const [aHigh, bHigh, low] = [0, 1, 2].map((mask) => vecAt(injection, mask * LANE_BYTES));
    when(
      injection.isZero(),
      () => put(a.and(b), notA.or(notB)),
      () => put(a.or(aHigh).and(b.or(bHigh)).andNot(low), notA.andNot(aHigh).or(notB.andNot(bHigh)).or(low)),
    );
    row.add(2 * LANE_BYTES);
  });
}

const arenas = arenasFor({ evaluate });

/** The value of a signal in one of the vectors: 0, 1, or -1 for unknown. */
function valueAt({ words, ones, unknown }: Vectors, signal: number, index: number): number {
  const at = signal * words + (index >>> 5);
  return unknown && (unknown[at] >>> index) & 1 ? -1 : (ones[at] >>> index) & 1;
}

/** Runs a program of `compileFaults`, in which no flip-flop feeds another directly. */
export class ParallelMachine {
  readonly heap: Int32Array;
  /** The rows of the flip-flops, two for each: where it is 1, then where it is 0. */
  readonly state: Int32Array;
  private readonly arena: Arena<"evaluate">;
  private readonly entries: number;
  private readonly injections: number;
  private injected: Int32Array = new Int32Array(0);

  constructor(readonly program: Program) {
    const { size, operands, firstFlipflop, firstAnd } = program;
    const plan = new Plan();
    plan.reserve(2 * LANE_BYTES * size);
    this.entries = plan.reserve(ENTRY_BYTES * size);
    this.injections = plan.reserve(INJECTION_BYTES * LANES);
    this.arena = arenas(plan);
    const heap = (this.heap = this.arena.heap);
    for (let at = 2 * firstFlipflop; at < 2 * size; at++)
      heap[(this.entryOf(at >> 1) >> 2) + (at & 1)] = 4 * this.rowOf(operands[at]);
    heap.fill(-1, this.rowOf(TRUE), this.rowOf(TRUE + 1));
    this.state = heap.subarray(this.rowOf(2 * firstFlipflop), this.rowOf(2 * firstAnd));
  }

  /** The first word of a literal's row. */
  rowOf(literal: number): number {
    return (SETTINGS_BYTES >> 2) + LANE_WORDS * literal;
  }

  /** Puts a fault site into each of the first lanes, in place of those that were there. */
  inject(sites: Int32Array): void {
    const { heap, injections } = this;
    const pointerOf = (site: number): number => (this.entryOf(site >> 2) >> 2) + 2;
    for (const site of this.injected) heap[pointerOf(site)] = 0;
    heap.fill(0, injections >> 2, (injections + INJECTION_BYTES * LANES) >> 2);
    sites.forEach((site, lane) => {
      const injection = (heap[pointerOf(site)] ||= injections + INJECTION_BYTES * lane);
      for (const mask of MASKS_OF[(site & 3) as 0])
        heap[(injection >> 2) + mask * LANE_WORDS + (lane >> 5)] |= 1 << lane;
    });
    this.injected = sites;
  }

  /** Gives all lanes the same state, of `0`, `1` and `x`. */
  start(bits: string): void {
    const first = 2 * this.program.firstFlipflop;
    for (let bit = 0; bit < bits.length; bit++) this.set(first + 2 * bit, "01".indexOf(bits[bit]));
  }

  /** Applies a pattern, and lets the logic settle. */
  settle(inputs: Vectors, cycle: number): void {
    for (let input = 0; input < inputs.width; input++)
      this.set(2 * (FIRST_SOURCE + input), valueAt(inputs, input, cycle));
    this.evaluate(this.program.firstAnd, this.program.size);
  }

  clock(): void {
    this.evaluate(this.program.firstFlipflop, this.program.firstAnd);
  }

  /** The literal that is 1 where an output is known to differ from that of `expected`, or -1 if that is unknown. */
  opposing(expected: Vectors, output: number, cycle: number): number {
    const value = valueAt(expected, output, cycle);
    return value < 0 ? -1 : this.program.watched[output] ^ value;
  }

  /** Clears in `lanes` those in which some output contradicts `expected`. Tells whether any is left. */
  keepConsistent(lanes: Int32Array, expected: Vectors, cycle: number): boolean {
    for (let output = 0; output < expected.width; output++) {
      const literal = this.opposing(expected, output, cycle);
      for (let word = 0, row = this.rowOf(literal); literal >= 0 && word < LANE_WORDS; word++)
        lanes[word] &= ~this.heap[row + word];
    }
    return (lanes[0] | lanes[1] | lanes[2] | lanes[3]) !== 0;
  }

  release(): void {
    this.arena.release();
  }

  private entryOf(node: number): number {
    return this.entries + ENTRY_BYTES * node;
  }

  private evaluate(first: number, end: number): void {
    this.arena.call.evaluate(this.entryOf(first), this.entryOf(end), 4 * this.rowOf(2 * first));
  }

  private set(literal: number, value: number): void {
    const [{ heap }, row] = [this, this.rowOf(literal)];
    heap[row] = heap[row + 1] = heap[row + 2] = heap[row + 3] = value === 1 ? -1 : 0;
    heap[row + 4] = heap[row + 5] = heap[row + 6] = heap[row + 7] = value === 0 ? -1 : 0;
  }
}

/** The first `count` lanes. */
export function firstLanes(count: number): Int32Array {
  return Int32Array.from({ length: LANE_WORDS }, (_, word) => laneMask(count, word));
}

export const hasLane = (lanes: Int32Array, lane: number): boolean => ((lanes[lane >> 5] >>> lane) & 1) === 1;

/** How many cycles of a program make a step of a few milliseconds. */
export const cyclesInAStep = ({ size }: Program): number => Math.ceil(500_000 / (size + 1000));
