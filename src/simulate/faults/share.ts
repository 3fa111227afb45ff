import { lowestBit } from "../../support/bits.js";
import type { Steps } from "../../support/steps.js";
import { frameCount, type Frames, lanesIn } from "../frames.js";
import { flipflopsOf } from "../program.js";
import { LANE_WORDS, LANES } from "../wasm/values.js";
import { CELL_WORDS } from "./layout.js";
import type { FaultMachine } from "./machine.js";

/** How the flip-flops of one group's faulty circuits differ from the good one's. */
export interface GroupState {
  /** By lane, ascending. */
  readonly ranks: Int32Array;
  readonly cells: Int32Array;
}

/** Some faults, and the patterns that they are to meet next. */
export interface Share {
  readonly frames: Frames;
  /** Ascending. */
  readonly ranks: Int32Array;
  /** In the order of their ranks. They may hold other faults too. */
  readonly states: readonly GroupState[];
}

export interface Outcome {
  /** Pairs of a rank and the first pattern that detects it. */
  readonly detections: readonly number[];
  /** How many faults went through the last frame in groups. */
  readonly awake: number;
  readonly states: readonly GroupState[];
}

/** A quiet fault has the good circuit's state, and so far no reason to be simulated in this frame. */
const [QUIET, AWAKE, DETECTED] = [0, 1, 2];

/** As `filter`, which is many times slower on typed arrays. */
export function kept(values: Int32Array, test: (value: number) => boolean): Int32Array {
  const into = new Int32Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (test(values[i])) into[count++] = values[i];
  return into.subarray(0, count);
}

/** Copies the ranks with that mark to the front of `into`, without a branch: this runs in every frame. */
function select(ranks: Int32Array, marks: Uint8Array, mark: number, into: Int32Array): Int32Array {
  let count = 0;
  for (let i = 0; i < ranks.length; i++) {
    const rank = (into[count] = ranks[i]);
    count += Number(marks[rank] === mark);
  }
  return into.subarray(0, count);
}

// The loops over faults stand apart, so that the engine optimizes them and not the generators, which is dear.

function wakeDiffering(marks: Uint8Array, { ranks, cells }: GroupState): void {
  for (let word = 0; word < LANE_WORDS; word++) {
    let lanes = 0;
    for (let at = 1 + word; at < cells.length; at += CELL_WORDS) lanes |= cells[at] | cells[at + LANE_WORDS];
    for (; lanes !== 0; lanes &= lanes - 1) marks[ranks[32 * word + lowestBit(lanes)]] = AWAKE;
  }
}

function wakeScreened(marks: Uint8Array, ranks: Int32Array, lanes: Int32Array): void {
  for (let i = 0; i < ranks.length; i++) marks[ranks[i]] = lanes[i] < 0 ? QUIET : AWAKE;
}

/** `lanes` count from the pattern `first`. */
function record(marks: Uint8Array, ranks: Int32Array, lanes: Int32Array, first: number, detections: number[]): void {
  for (let i = 0; i < ranks.length; i++) {
    marks[ranks[i]] = lanes[i] < 0 ? QUIET : DETECTED;
    if (lanes[i] >= 0) detections.push(ranks[i], first + lanes[i]);
  }
}

/** Follows faults through frames, on one thread. */
export class ShareRunner {
  /** By rank, for the faults of the share at hand. */
  private readonly marks: Uint8Array;
  private readonly selection: Int32Array;

  constructor(readonly machine: FaultMachine) {
    this.marks = new Uint8Array(machine.faults.sites.length);
    this.selection = new Int32Array(this.marks.length);
  }

  /** It is safe to give up at any yield. */
  *run({ frames, ranks, states }: Share): Steps<Outcome> {
    const { machine, marks } = this;
    const detections: number[] = [];
    let open: Int32Array = ranks.slice();
    let awake = 0;
    marks.fill(QUIET);
    for (let frame = 0; frame < frameCount(frames) && open.length > 0; frame++) {
      const [known, before] = [machine.good.evaluate(frames, frame), detections.length];
      const detect = (tried: Int32Array, lanes: Int32Array): void =>
        record(marks, tried, lanes, frames.first + LANES * frame, detections);
      if (flipflopsOf(machine.faults.program) === 0)
        detect(open, yield* machine.screen(known ? "Binary" : "Ternary", open));
      else {
        const woken = yield* this.awake(open, states, known);
        awake = woken.length;
        states = yield* this.runGroups(woken, states, lanesIn(frames, frame), detect);
      }
      if (detections.length > before) open = select(open, marks, QUIET, open);
      yield;
    }
    return { detections, awake, states };
  }

  /** The faults that matter in this frame: their state differs at its start, or they reach a flip-flop or an output in it. */
  private *awake(open: Int32Array, states: readonly GroupState[], known: boolean): Steps<Int32Array> {
    const { marks, selection } = this;
    for (const state of states) wakeDiffering(marks, state);
    const quiet = select(open, marks, QUIET, selection);
    const lanes = yield* this.machine.screen(known ? "Binary" : "Taint", quiet);
    wakeScreened(marks, quiet, lanes);
    return select(open, marks, AWAKE, selection);
  }

  private *runGroups(
    awake: Int32Array,
    before: readonly GroupState[],
    cycles: number,
    detect: (tried: Int32Array, lanes: Int32Array) => void,
  ): Steps<GroupState[]> {
    const after: GroupState[] = [];
    for (let first = 0, oldest = 0; first < awake.length; first += LANES) {
      const ranks = awake.slice(first, first + LANES);
      while (oldest < before.length && (before[oldest].ranks.at(-1) as number) < ranks[0]) oldest++;
      for (let i = oldest; i < before.length && before[i].ranks[0] <= ranks[ranks.length - 1]; i++)
        this.carry(before[i], ranks);
      const { detections, cells } = this.machine.runGroup(ranks, cycles);
      detect(ranks, detections);
      if (cells.length > 0) after.push({ ranks, cells });
      yield;
    }
    return after;
  }

  /** Moves the differences of the faults that an old group shares with the next one to their new lanes. */
  private carry({ ranks: old, cells }: GroupState, ranks: Int32Array): void {
    const [lanes, shared] = [new Uint8Array(LANES), new Int32Array(LANE_WORDS)];
    for (let from = 0, to = 0; from < old.length; from++) {
      while (to < ranks.length && ranks[to] < old[from]) to++;
      if (to === ranks.length || ranks[to] !== old[from]) continue;
      lanes[from] = to;
      shared[from >> 5] |= 1 << from;
    }
    for (let at = 0; at < cells.length; at += CELL_WORDS) {
      let moved = false;
      for (let i = 0; i < 2 * LANE_WORDS; i++) {
        for (let bits = cells[at + 1 + i] & shared[i & 3]; bits !== 0; bits &= bits - 1) {
          this.machine.setDifference(2 * cells[at] + (i >> 2), lanes[32 * (i & 3) + lowestBit(bits)]);
          moved = true;
        }
      }
      if (moved) this.machine.include(cells[at]);
    }
  }
}
