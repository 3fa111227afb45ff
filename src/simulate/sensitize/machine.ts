import { NARROW_COVER } from "../../circuit/cover.js";
import type { Vectors } from "../../circuit/vectors.js";
import type { Steps } from "../../support/steps.js";
import { type Arena, arenasFor, Plan } from "../wasm/arena.js";
import { reserveBitSet } from "../wasm/bit-set.js";
import { countRows, evaluate, MACROS, RECORD_BYTES, ROW_BYTES, ROWS, sensitize } from "./kernels.js";
import type { MacroProgram } from "./macro-program.js";
import { SELECT_WORDS } from "./selects.js";

export const BLOCK_WORDS = ROW_BYTES / 4;
const SLOTS_IN_A_STEP = 32;
const kernels = { evaluate, sensitize, countRows };
const arenas = arenasFor(kernels);

const addressOf = (slot: number): number => ROWS + slot * ROW_BYTES;

/** The words of one signal in one block; the last block may be short. */
export function blockOf(plane: Uint32Array, words: number, signal: number, block: number): Uint32Array {
  return plane.subarray(
    signal * words + block * BLOCK_WORDS,
    signal * words + Math.min(words, (block + 1) * BLOCK_WORDS),
  );
}

/** A macro program in the kernels' memory, on one block of patterns at a time. */
export class MacroMachine {
  readonly arena: Arena<keyof typeof kernels>;
  readonly at: Readonly<Record<"good" | "sensitized" | "valid" | "failing" | "selects" | "fanouts" | "extra", number>>;
  private readonly netSlots: number;
  /** For each slot that is an output, the row of the patterns in which it is observed. */
  private readonly observed: Map<number, number>;

  /** `extraBytes` are for the caller's own use, at `at.extra`. */
  constructor(
    readonly program: MacroProgram,
    extraBytes: number = 0,
  ) {
    const { selects, selectStart, fanouts } = program;
    const netSlots = (this.netSlots = program.slots.length + 1);
    const plan = new Plan();
    plan.reserve(program.slotCount * ROW_BYTES);
    this.observed = new Map(Array.from(new Set(program.outputs), (slot) => [slot, plan.reserve(ROW_BYTES)]));
    const at = (this.at = {
      good: plan.reserve(netSlots * ROW_BYTES),
      sensitized: plan.reserve(netSlots * ROW_BYTES),
      valid: plan.reserve(ROW_BYTES),
      failing: plan.reserve(ROW_BYTES),
      selects: plan.reserve(selects.byteLength),
      fanouts: plan.reserve(fanouts.targets.byteLength),
      extra: plan.reserve(extraBytes),
    });
    const settings = {
      ...at,
      netSlots,
      records: plan.reserve((netSlots + 1) * RECORD_BYTES),
      toGood: at.good - ROWS,
      toSensitized: at.sensitized - ROWS,
      pending: reserveBitSet(plan, netSlots),
      changed: plan.reserve(4 * netSlots),
      minterms: plan.reserve(ROW_BYTES << NARROW_COVER),
    };
    const { heap } = (this.arena = arenas(plan));
    MACROS.write(heap, settings);
    heap.set(fanouts.targets, at.fanouts >> 2);
    for (let i = 0, to = at.selects >> 2; i < selects.length; i++)
      heap[to + i] = i % SELECT_WORDS < 2 ? addressOf(selects[i]) : addressOf(selects[i] >> 1) + (selects[i] & 1);
    for (let slot = 0, to = settings.records >> 2; slot <= netSlots; slot++) {
      heap[to++] = at.selects + 4 * selectStart[slot];
      heap[to++] = at.fanouts + 4 * fanouts.start[slot];
      heap[to++] = this.observed.get(slot) ?? 0;
    }
  }

  rowAt(address: number): Int32Array {
    return this.arena.heap.subarray(address >> 2, (address >> 2) + BLOCK_WORDS);
  }

  valuesOf(slot: number): Int32Array {
    return this.rowAt(addressOf(slot));
  }

  evaluate({ ones, words }: Vectors, block: number): void {
    for (let input = 0; input < this.program.inputCount; input++)
      this.valuesOf(input + 1).set(blockOf(ones, words, input, block));
    this.arena.call.evaluate(0, this.netSlots);
  }

  /** The values of a wide gate when one of its pins, from 0, is complemented. */
  withPinComplemented(slot: number, position: number): Int32Array {
    const { heap, call } = this.arena;
    const row = this.valuesOf(slot);
    const before = row.slice();
    const copied = (this.at.selects >> 2) + this.program.selectStart[slot] + SELECT_WORDS * (position + 1) - 1;
    heap[copied] ^= 1;
    call.evaluate(slot, slot + 1);
    heap[copied] ^= 1;
    const after = row.slice();
    row.set(before);
    return after;
  }

  /** For each slot, the row of the patterns that sensitize it. An output counts where `expected` is known. */
  *sensitize(inputs: Vectors, { unknown, words }: Vectors, block: number): Steps<Int32Array> {
    const { heap, call } = this.arena;
    this.evaluate(inputs, block);
    heap.copyWithin(this.at.good >> 2, ROWS >> 2, addressOf(this.netSlots) >> 2);
    for (const address of this.observed.values()) this.rowAt(address).fill(unknown ? 0 : -1);
    for (let output = 0; unknown && output < this.program.outputs.length; output++) {
      const row = this.rowAt(this.observed.get(this.program.outputs[output]) as number);
      blockOf(unknown, words, output, block).forEach((bits, word) => (row[word] |= ~bits));
    }
    for (let slot = this.netSlots - 1; slot > this.program.inputCount; slot--) {
      call.sensitize(slot);
      if (slot % SLOTS_IN_A_STEP === 0) yield;
    }
    return heap.slice(this.at.sensitized >> 2, (this.at.sensitized >> 2) + this.netSlots * BLOCK_WORDS);
  }
}
