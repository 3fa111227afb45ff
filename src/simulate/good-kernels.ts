// The kernels that simulate the good circuit. A literal's row holds the lanes in which it is known to be 1, so
// inversion is a change of address, and an unknown lane is clear in the rows of both literals.
import { FIRST_SOURCE } from "./and-graph.js";
import { SOURCE_WORDS } from "./frames.js";
import { Settings, SETTINGS_BYTES } from "./wasm/arena.js";
import { byteAt, forRange, halfAt, int, intAt, vec, vecAt } from "./wasm/statements.js";
import { ALL_LANES, type Int, LANE_BYTES, type Vec } from "./wasm/values.js";

export const GOOD = new Settings([
  "firstFlipflop",
  "firstAnd",
  "size",
  /** Two words for each node: its operands, as addresses in `codes`. */
  "operands",
  /** A byte for each literal, in one cycle. */
  "codes",
  /** The byte of each flip-flop between cycles. */
  "state",
  "frame",
  /** The lanes of the frame that hold a pattern. */
  "valid",
]);
const { firstFlipflop, firstAnd, size, operands, codes, state, frame, valid } = GOOD.cells;

/** Rows come first in memory. */
export const ROWS = SETTINGS_BYTES;
const SOURCE_BYTES = 4 * SOURCE_WORDS;

/** A value as a byte: bit 0 if it is 1, and bit 1 if it is not 0. An AND of values is then an AND of bytes. */
export const BYTE_CODES: Readonly<Record<string, number>> = { 0: 0, x: 2, 1: 3 };

/** A byte with that of its complement above it: the product swaps the two bits. */
const withComplement = (code: Int): Int => code.times(0x281).xor(0x300).and(0x303);

/** Runs `cycles` cycles, one after another, on the frame's inputs, and writes the flip-flops into the frame. */
export function advance(cycles: Int): void {
  const pairOf = (node: Int): Int => codes.plus(node.shl(1));
  forRange(0, cycles, 1, (cycle) => {
    const source = int(frame.plus(cycle.shr(5).shl(2)));
    const [ones, zeros] = [intAt(source), intAt(source, LANE_BYTES)];
    forRange(codes.plus(2 * FIRST_SOURCE), pairOf(firstFlipflop), 2, (pair) => {
      const code = ones.shr(cycle).and(1).or(zeros.shr(cycle).and(1).xor(1).shl(1));
      halfAt(pair).set(withComplement(code));
      source.add(SOURCE_BYTES);
    });
    const held = int(state);
    forRange(pairOf(firstFlipflop), pairOf(firstAnd), 2, (pair) => {
      const both = int(withComplement(byteAt(held)));
      halfAt(pair).set(both);
      ones.set(ones.or(both.and(1).shl(cycle)));
      zeros.set(zeros.or(both.shr(8).and(1).shl(cycle)));
      source.add(SOURCE_BYTES);
      held.add(1);
    });
    const operand = int(operands.plus(firstAnd.shl(3)));
    forRange(pairOf(firstAnd), pairOf(size), 2, (pair) => {
      halfAt(pair).set(withComplement(byteAt(intAt(operand)).and(byteAt(intAt(operand, 4)))));
      operand.add(8);
    });
    held.set(state);
    forRange(operands.plus(firstFlipflop.shl(3)), operands.plus(firstAnd.shl(3)), 8, (next) => {
      byteAt(held).set(byteAt(intAt(next)));
      held.add(1);
    });
  });
}

export const validLanes = (): Vec => vecAt(valid);

/** Fills every row from the frame, all lanes at once. Rows are `1 << shift` bytes apart. Tells whether a source is unknown. */
export function evaluate(shift: number): Int {
  const spacing = 1 << shift;
  const [row, known] = [int(2 * FIRST_SOURCE * spacing), vec(ALL_LANES)];
  const put = (ones: Vec, zeros: Vec): void => {
    vecAt(row, ROWS).set(ones);
    vecAt(row, ROWS + spacing).set(zeros);
    row.add(2 * spacing);
  };
  forRange(frame, frame.plus(firstAnd.minus(FIRST_SOURCE).times(SOURCE_BYTES)), SOURCE_BYTES, (source) => {
    const [ones, zeros] = [vec(vecAt(source)), vec(vecAt(source, LANE_BYTES))];
    known.set(known.and(ones.or(zeros)));
    put(ones, zeros);
  });
  const firstCode = int(codes);
  forRange(operands.plus(firstAnd.shl(3)), operands.plus(size.shl(3)), 8, (operand) => {
    const [a, b] = [0, 4].map((offset) => int(intAt(operand, offset).minus(firstCode).shl(shift)));
    put(vec(vecAt(a, ROWS).and(vecAt(b, ROWS))), vec(vecAt(a.xor(spacing), ROWS).or(vecAt(b.xor(spacing), ROWS))));
  });
  return validLanes().andNot(known).any();
}
