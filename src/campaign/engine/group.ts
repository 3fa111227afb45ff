import { LANE_WORDS, LANES } from "../../simulate/wasm/values.js";
import { lowestBit } from "../../support/bits.js";
import type { Steps } from "../../support/steps.js";
import { CELL_HEAD, NODE_SHIFT, wordOfSetting } from "./layout.js";
import type { Machine } from "./machine.js";

export const NEVER = -1;
const NO_BITS = new Int32Array(0);
const CYCLES_TIMES_NODES_IN_A_STEP = 200_000;
const [WIDTH, CELLS, CELLS_END] = (["width", "cells", "cellsEnd"] as const).map(wordOfSetting);
const HEAD_WORDS = CELL_HEAD / 4;

/** A faulty circuit on its way through the workload. Cycles count from 0. */
export class FaultyRun {
  /** The bits of state in which it differs from the good circuit, ascending, are `bits[from]` up to `bits[to]`. */
  bits: Int32Array = NO_BITS;
  from: number = 0;
  to: number = 0;
  firstWrong: number = NEVER;
  firstAlarm: number = NEVER;

  /** `strikes` are pairs of a cycle and the bit that is upset in it, the latest first. Each is taken off as it acts. */
  constructor(
    readonly id: number,
    readonly strikes: number[],
  ) {}
}

/** Takes faulty circuits through one block of cycles, one to a lane. */
export class Group {
  private readonly heap: Int32Array;
  private readonly live: Int32Array;
  private readonly wrong: Int32Array;
  private readonly alarmed: Int32Array;
  /** By bit of state: the word at which its cell begins, if that was noted in the latest `indexing`. */
  private readonly cellOf: Int32Array;
  private readonly indexedIn: Int32Array;
  private indexing: number = 0;
  /** The words of a difference. */
  private words: number = 0;

  /** With `stopsWhenWrong`, a lane does not wait for a late alarm. */
  constructor(
    private readonly machine: Machine,
    private readonly stopsWhenWrong: boolean,
  ) {
    this.heap = machine.arena.heap;
    this.cellOf = new Int32Array(machine.circuit.next.length);
    this.indexedIn = this.cellOf.slice();
    [this.live, this.wrong, this.alarmed] = [machine.words("live"), machine.words("wrong"), machine.words("alarmed")];
  }

  /** Runs the `cycles` cycles from `first` on, and brings each of `runs` up to date. It is safe to give up at any yield. */
  *run(runs: readonly FaultyRun[], first: number, cycles: number): Steps<void> {
    const { machine, heap } = this;
    const due = this.begin(runs, first, cycles);
    const cyclesInAStep = Math.ceil(CYCLES_TIMES_NODES_IN_A_STEP / machine.circuit.size);
    for (let cycle = 0, stepped = 0; cycle < cycles; cycle++) {
      const strikes = due[cycle];
      if (strikes) this.indexCells();
      for (let at = 0; strikes && at < strikes.length; at += 2) this.flip(strikes[at], strikes[at + 1]);
      if (heap[CELLS] === heap[CELLS_END]) continue;
      if (machine.arena.call.step(cycle)) this.record(runs, first + cycle);
      if (++stepped % cyclesInAStep === 0) yield;
    }
    this.readStates(runs);
  }

  /** Puts the states into the lanes. Gives, by cycle of the block, pairs of a bit and the lane in which it is upset. */
  private begin(runs: readonly FaultyRun[], first: number, cycles: number): (number[] | undefined)[] {
    const { heap, live } = this;
    this.words = LANE_WORDS * Math.ceil(runs.length / LANES);
    heap[WIDTH] = 4 * this.words;
    heap[CELLS_END] = heap[CELLS];
    this.indexCells();
    for (const lanes of [live, this.wrong, this.alarmed]) lanes.fill(0);
    const due = new Array<number[] | undefined>(cycles);
    for (let lane = 0; lane < runs.length; lane++) {
      const { bits, from, to, strikes } = runs[lane];
      live[lane >> 5] |= 1 << lane;
      for (let at = from; at < to; at++) this.flip(bits[at], lane);
      while (strikes.length > 0 && strikes[strikes.length - 2] < first + cycles) {
        const bit = strikes.pop() as number;
        (due[(strikes.pop() as number) - first] ??= []).push(bit, lane);
      }
    }
    return due;
  }

  private bitIn(cell: number): number {
    return (this.heap[cell] - this.machine.nodeOf(0)) >> NODE_SHIFT;
  }

  private indexCells(): void {
    const { heap } = this;
    this.indexing++;
    for (let cell = heap[CELLS] >> 2; cell < heap[CELLS_END] >> 2; cell += HEAD_WORDS + this.words) {
      const bit = this.bitIn(cell);
      this.cellOf[bit] = cell;
      this.indexedIn[bit] = this.indexing;
    }
  }

  private flip(bit: number, lane: number): void {
    const { heap } = this;
    if (this.indexedIn[bit] !== this.indexing) {
      const cell = (this.cellOf[bit] = heap[CELLS_END] >> 2);
      this.indexedIn[bit] = this.indexing;
      heap.fill(0, cell, cell + HEAD_WORDS + this.words);
      heap[cell] = this.machine.nodeOf(bit);
      heap[CELLS_END] += CELL_HEAD + 4 * this.words;
    }
    heap[this.cellOf[bit] + HEAD_WORDS + (lane >> 5)] ^= 1 << lane;
  }

  private record(runs: readonly FaultyRun[], cycle: number): void {
    const { live, wrong, alarmed } = this;
    for (let word = 0; word < this.words; word++) {
      for (let lanes = wrong[word]; lanes !== 0; lanes &= lanes - 1) {
        const run = runs[32 * word + lowestBit(lanes)];
        if (run.firstWrong === NEVER) run.firstWrong = cycle;
      }
      for (let lanes = alarmed[word]; lanes !== 0; lanes &= lanes - 1)
        runs[32 * word + lowestBit(lanes)].firstAlarm = cycle;
      live[word] &= ~(alarmed[word] | (this.stopsWhenWrong ? wrong[word] : 0));
      wrong[word] = alarmed[word] = 0;
    }
  }

  /** The cells are in the order of their bits after any step, so each lane's list comes out sorted. */
  private readStates(runs: readonly FaultyRun[]): void {
    const { heap, live, words } = this;
    const [first, end, stride] = [heap[CELLS] >> 2, heap[CELLS_END] >> 2, HEAD_WORDS + words];
    const places = new Int32Array(runs.length + 1);
    for (let cell = first; cell < end; cell += stride) {
      for (let word = 0; word < words; word++) {
        for (let lanes = heap[cell + HEAD_WORDS + word] & live[word]; lanes !== 0; lanes &= lanes - 1)
          places[32 * word + lowestBit(lanes) + 1]++;
      }
    }
    for (let lane = 0; lane < runs.length; lane++) places[lane + 1] += places[lane];
    const bits = new Int32Array(places[runs.length]);
    runs.forEach((run, lane) => {
      run.bits = bits;
      run.from = places[lane];
      run.to = places[lane + 1];
    });
    for (let cell = first; cell < end; cell += stride) {
      const bit = this.bitIn(cell);
      for (let word = 0; word < words; word++) {
        for (let lanes = heap[cell + HEAD_WORDS + word] & live[word]; lanes !== 0; lanes &= lanes - 1)
          bits[places[32 * word + lowestBit(lanes)]++] = bit;
      }
    }
  }
}
