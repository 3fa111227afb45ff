import type { Steps } from "../../support/steps.js";
import { adjacency } from "../adjacency.js";
import type { Frames } from "../frames.js";
import { goodKernels } from "../good-kernels.js";
import { GoodMachine } from "../good-machine.js";
import { flipflopsOf, type Program } from "../program.js";
import { StuckAt } from "../schedule.js";
import { arenasFor } from "../wasm/arena.js";
import { reserveBitSet } from "../wasm/bit-set.js";
import { type Int, LANE_BYTES, LANE_WORDS, LANES } from "../wasm/values.js";
import { ENTRY_BYTES, MOST_ADDED_ENTRIES, SPARE_BYTES } from "./entries.js";
import type { FaultProgram } from "./fault-program.js";
import { include, runGroup } from "./group-kernel.js";
import { CELL_WORDS, WORK, FAULTS, Field, Flag, INJECTION_BYTES, LITERAL_SHIFT, NODE_BYTES } from "./layout.js";
import { BINARY, TAINT, TERNARY } from "./propagate.js";
import { THREE_VALUES, TWO_VALUES } from "./region.js";
import { answer, ask, report } from "./screen-kernel.js";
import { noteFrame } from "./survey-kernel.js";

const shared = {
  ...goodKernels(LITERAL_SHIFT),
  // The two exact screenings ask and report alike.
  askExact: (count: Int) => ask(BINARY, count),
  answerBinary: (end: Int) => answer(BINARY, end),
  reportExact: (count: Int) => report(BINARY, count),
  include,
  noteFrame,
};
const kernels = {
  ...shared,
  askTaint: (count: Int) => ask(TAINT, count),
  answerTernary: (end: Int) => answer(TERNARY, end),
  answerTaint: (end: Int) => answer(TAINT, end),
  reportTaint: (count: Int) => report(TAINT, count),
  runGroup: (cycles: Int) => runGroup(THREE_VALUES, cycles),
};
const ternaryArenas = arenasFor(kernels);
/** Where every value is known, no frame asks for the other screenings. */
const binaryArenas = arenasFor({
  ...shared,
  runGroup: (cycles: Int) => runGroup(TWO_VALUES, cycles),
} as typeof kernels);

/** For each `StuckAt`, a bit for each mask of an injection that it sets. */
const MASKS_OF = {
  [StuckAt.Output0]: 0b100,
  [StuckAt.Output1]: 0b011,
  [StuckAt.First1]: 0b001,
  [StuckAt.Second1]: 0b010,
};

type Addresses = Record<keyof typeof FAULTS.cells | "fanouts", number>;

function writeRecords(heap: Int32Array, program: Program, at: Addresses): void {
  const { operands, size, firstFlipflop, firstAnd } = program;
  const { start, targets } = adjacency(size, (add) => {
    for (let node = firstFlipflop; node < size; node++) {
      add(operands[2 * node] >> 1, node);
      if (operands[2 * node + 1] > 1) add(operands[2 * node + 1] >> 1, node);
    }
  });
  heap.set(targets, at.fanouts >> 2);
  const flags = new Uint8Array(size);
  for (const literal of program.watched) flags[literal >> 1] = Flag.output | Flag.root;
  for (let node = firstFlipflop; node < firstAnd; node++) flags[operands[2 * node] >> 1] |= Flag.root;
  for (let node = 0, record = at.records; node < size; node++, record += NODE_BYTES) {
    heap[(record + Field.first) >> 2] = operands[2 * node] << LITERAL_SHIFT;
    heap[(record + Field.second) >> 2] = operands[2 * node + 1] << LITERAL_SHIFT;
    heap[(record + Field.fanouts) >> 2] = at.fanouts + 4 * start[node];
    heap[(record + Field.fanoutsEnd) >> 2] = at.fanouts + 4 * start[node + 1];
    heap[(record + Field.injection) >> 2] = at.injections;
    heap[(record + Field.flags) >> 2] = flags[node];
    if (flags[node] || start[node + 1] - start[node] !== 1) continue;
    const user = 2 * targets[start[node]];
    heap[(record + Field.side) >> 2] = operands[operands[user] >> 1 === node ? user + 1 : user] << LITERAL_SHIFT;
  }
}

function gather(values: Int32Array, places: Int32Array, into: Int32Array): void {
  for (let i = 0; i < places.length; i++) into[i] = values[places[i]];
}

/** The fault kernels on one circuit. They work on the frame that `good.evaluate` was last given. */
export class FaultMachine {
  readonly good: GoodMachine<keyof typeof kernels>;
  private at!: Addresses;

  constructor(readonly faults: FaultProgram) {
    const { program, sites } = faults;
    const { size } = program;
    this.good = new GoodMachine(program, LITERAL_SHIFT, (plan) => {
      const list = (): number => plan.reserve(4 * size);
      this.at = {
        records: plan.reserve(NODE_BYTES * size),
        fanouts: plan.reserve(8 * size),
        pending: reserveBitSet(plan, size),
        asking: reserveBitSet(plan, size),
        asked: list(),
        askedEnd: 0,
        changed: list(),
        fresh: list(),
        boundary: list(),
        frontier: list(),
        outputs: list(),
        flipflops: list(),
        entries: plan.reserve(ENTRY_BYTES * (size + MOST_ADDED_ENTRIES + 1)) + ENTRY_BYTES,
        sites: plan.reserve(sites.byteLength),
        results: plan.reserve(4 * Math.max(LANES, sites.length)),
        injections: plan.reserve(INJECTION_BYTES * (LANES + 1)),
        spare: plan.reserve(SPARE_BYTES),
        seen: plan.reserve(size),
        live: plan.reserve(LANE_BYTES),
        cells: plan.reserve(4 * CELL_WORDS * (flipflopsOf(program) + 1)),
      };
      return (faults.ternary ? ternaryArenas : binaryArenas)(plan);
    });
    FAULTS.write(this.good.arena.heap, this.at);
    writeRecords(this.good.arena.heap, program, this.at);
  }

  /** A byte of `Seen` for each flip-flop and AND, empty until `surveyFrame` adds to it. */
  beginSurvey(): Uint8Array {
    return new Uint8Array(this.good.arena.heap.buffer, this.at.seen, this.faults.program.size).fill(0);
  }

  surveyFrame(frames: Frames, frame: number): void {
    this.good.evaluate(frames, frame);
    this.good.arena.call.noteFrame();
  }

  /** For each fault, the first lane in which it changes a root, or -1. Valid until the next call. */
  *screen(screening: "Binary" | "Ternary" | "Taint", ranks: Int32Array): Steps<Int32Array> {
    const { heap, call } = this.good.arena;
    gather(this.faults.sites, ranks, heap.subarray(this.at.sites >> 2));
    const kind = screening === "Taint" ? screening : "Exact";
    for (let end = call[`ask${kind}`](ranks.length); (end = call[`answer${screening}`](end)) > this.at.asked;) yield;
    call[`report${kind}`](ranks.length);
    return this.results(ranks.length);
  }

  /** Makes a flip-flop of the next group differ in one lane: in its plain literal, or in its complement. */
  setDifference(literal: number, lane: number): void {
    this.good.arena.heap[((WORK + (literal << LITERAL_SHIFT)) >> 2) + (lane >> 5)] |= 1 << lane;
  }

  /** Must be called for each flip-flop that is made to differ. */
  include(node: number): void {
    this.good.arena.call.include(node);
  }

  /** Runs a fault in each lane. Gives the cycle that detects each or -1, valid until the next call, and the cells of the rest. */
  runGroup(ranks: Int32Array, cycles: number): { detections: Int32Array; cells: Int32Array } {
    const { heap, call } = this.good.arena;
    const { records, injections, live, cells } = this.at;
    heap.fill(0, injections >> 2, (injections + INJECTION_BYTES * (ranks.length + 1)) >> 2);
    heap.fill(0, live >> 2, (live >> 2) + LANE_WORDS);
    for (let lane = 0; lane < ranks.length; lane++) {
      const site = this.faults.sites[ranks[lane]];
      const pointer = (records + NODE_BYTES * (site >> 2) + Field.injection) >> 2;
      if (heap[pointer] === injections) heap[pointer] += INJECTION_BYTES * (lane + 1);
      for (let masks = MASKS_OF[(site & 3) as 0], at = heap[pointer] >> 2; masks > 0; masks >>= 1, at += LANE_WORDS)
        heap[at + (lane >> 5)] |= (masks & 1) << lane;
      heap[(live >> 2) + (lane >> 5)] |= 1 << lane;
      call.include(site >> 2);
    }
    const detections = this.results(ranks.length).fill(-1);
    const end = call.runGroup(cycles);
    return { detections, cells: heap.slice(cells >> 2, end >> 2) };
  }

  private results(count: number): Int32Array {
    return this.good.arena.heap.subarray(this.at.results >> 2, (this.at.results >> 2) + count);
  }
}
