// Two-valued kernels on a block of patterns. A slot's row has a bit for each pattern of the block.
import { Settings, SETTINGS_BYTES } from "../wasm/arena.js";
import { BitSet } from "../wasm/bit-set.js";
import { WordList } from "../wasm/list.js";
import { forRange, int, intAt, vec, vecAt, type VecCell, when, whileTrue } from "../wasm/statements.js";
import { ALL_LANES, constant, type Int, LANE_BYTES, NO_LANES, type Vec } from "../wasm/values.js";
import { SELECT_WORDS } from "./selects.js";

/** A longer row spreads the cost of finding a gate over more patterns; a shorter one ends a walk sooner. */
const ROW_SHIFT = 7;
export const ROW_BYTES = 1 << ROW_SHIFT;
export const ROWS = SETTINGS_BYTES;

export const MACROS = new Settings([
  "netSlots",
  /** For each slot, and one more: the addresses of its selects, of its fan-outs, and of the row in which it is observed (or 0). */
  "records",
  /** What to add to the address of a row for its unchanged copy, and for the patterns that sensitize it. */
  "toGood",
  "toSensitized",
  "pending",
  "changed",
  /** The rows of the patterns that exist, and of those that fail. */
  "valid",
  "failing",
  "minterms",
]);
const { netSlots, records, toGood, toSensitized, pending, changed, valid, failing, minterms } = MACROS.cells;
export const RECORD_BYTES = 12;
const [SELECTS, FANOUTS, OBSERVED] = [0, 4, 8];

const PARTS = Array.from({ length: ROW_BYTES / LANE_BYTES }, (_, part) => part);
const addressOf = (slot: Int): Int => int(slot.shl(ROW_SHIFT).plus(ROWS));
const recordOf = (slot: Int): Int => int(records.plus(slot.times(RECORD_BYTES)));
const anyOf = (parts: readonly Vec[]): Int => parts.reduce((a, b) => a.or(b)).any();

function rowAt(address: Int): VecCell[] {
  const base = int(address);
  return PARTS.map((part) => vecAt(base, part * LANE_BYTES));
}

function fill(row: readonly VecCell[], value: (part: number) => Vec): void {
  row.forEach((cell, part) => cell.set(value(part)));
}

/** Computes the slots from `first` up to `end`. In memory a select holds addresses of rows; bit 0 still complements. */
export function evaluate(first: Int, end: Int): void {
  forRange(intAt(recordOf(first), SELECTS), intAt(recordOf(end), SELECTS), 4 * SELECT_WORDS, (select) => {
    const [target, condition] = [0, 4].map((offset) => rowAt(intAt(select, offset)));
    const literals = [8, 12].map((offset) => int(intAt(select, offset)));
    const [yes, no] = literals.map((literal) => rowAt(literal.and(-2)));
    const [invertYes, invertNo] = literals.map((literal) => vec(constant(0).minus(literal.and(1)).splat()));
    fill(target, (part) => {
      const otherwise = vec(no[part].xor(invertNo));
      return yes[part].xor(invertYes).xor(otherwise).and(condition[part]).xor(otherwise);
    });
  });
}

/**
 * The patterns in which complementing a slot changes an observed output. Later slots must have been done: once
 * the change has narrowed to one of them, its answer is known. A pattern is dropped as soon as it is seen.
 */
export function sensitize(origin: Int): void {
  const queue = new BitSet(pending, netSlots);
  const [last, touched] = [int(origin), new WordList(changed)];
  const unseen = PARTS.map(() => vec(ALL_LANES));
  const follow = (slot: Int): void => {
    const [row, record] = [addressOf(slot), recordOf(slot)];
    const [now, good] = [rowAt(row), rowAt(row.plus(toGood))];
    const differs = PARTS.map((part) => now[part].xor(good[part]).and(unseen[part]));
    const see = (reaching: readonly Vec[]): void =>
      fill(unseen, (part) => unseen[part].andNot(differs[part].and(reaching[part])));
    const spread = (): void =>
      forRange(intAt(record, FANOUTS), intAt(record, RECORD_BYTES + FANOUTS), 4, (entry) => {
        const fanout = int(intAt(entry));
        queue.add(fanout);
        last.set(fanout.above(last).choose(fanout, last));
      });
    touched.push(row);
    when(
      slot.equals(last).and(slot.above(origin)),
      () => see(rowAt(row.plus(toSensitized))),
      () => {
        when(intAt(record, OBSERVED), () => see(rowAt(intAt(record, OBSERVED))));
        when(anyOf(differs), spread);
      },
    );
  };
  const flipped = rowAt(addressOf(origin));
  fill(flipped, (part) => flipped[part].not());
  follow(origin);
  queue.drain(origin, last, (slot) => {
    evaluate(slot, slot.plus(1));
    follow(slot);
  });
  fill(rowAt(addressOf(origin).plus(toSensitized)), (part) => unseen[part].not());
  touched.forEach((row) => {
    const good = rowAt(row.plus(toGood));
    fill(rowAt(row), (part) => good[part]);
  });
}

/** Adds to two counts: of the `patterns` that are `sensitized`, and of the others. */
function tally(patterns: readonly Vec[], sensitized: readonly Vec[], into: Int): void {
  when(anyOf(patterns), () => {
    const [total, reaching] = [vec(NO_LANES), vec(NO_LANES)];
    for (const part of PARTS) {
      total.set(total.wordsPlus(patterns[part].wordsCounted()));
      reaching.set(reaching.wordsPlus(patterns[part].and(sensitized[part]).wordsCounted()));
    }
    const sum = (words: Vec): Int => int([0, 1, 2, 3].map((i) => words.word(i)).reduce((a, b) => a.plus(b)));
    const count = sum(reaching);
    intAt(into).add(count);
    intAt(into, 4).add(sum(total).minus(count));
  });
}

/** Adds to `es eu os ou` of each row of a macro, at `counts`. Its pins are `width` slots at `pins`. */
export function countRows(slot: Int, pins: Int, width: Int, counts: Int): void {
  const all = rowAt(valid);
  fill(rowAt(minterms), (part) => all[part]);
  const [bytes, pin] = [int(ROW_BYTES), int(pins.plus(width.shl(2)))];
  whileTrue(pin.above(pins), () => {
    pin.add(-4);
    const value = rowAt(addressOf(intAt(pin))).map(vec);
    forRange(minterms, minterms.plus(bytes), ROW_BYTES, (at) => {
      const low = rowAt(at);
      fill(rowAt(at.plus(bytes)), (part) => low[part].and(value[part]));
      fill(low, (part) => low[part].andNot(value[part]));
    });
    bytes.add(bytes);
  });
  const [sensitized, erroneous, into] = [rowAt(addressOf(slot).plus(toSensitized)), rowAt(failing), int(counts)];
  forRange(minterms, minterms.plus(bytes), ROW_BYTES, (at) => {
    const applied = rowAt(at);
    const [wrong, right] = [
      PARTS.map((i) => applied[i].and(erroneous[i])),
      PARTS.map((i) => applied[i].andNot(erroneous[i])),
    ];
    tally(wrong, sensitized, into);
    tally(right, sensitized, into.plus(8));
    into.add(16);
  });
}
