// The kernels that simulate the good circuit. A literal's row holds the lanes in which it is known to be 1, so
// inversion is a change of address, and an unknown lane is clear in the rows of both literals.
import { FIRST_SOURCE } from "./and-graph.js";
import { SOURCE_WORDS } from "./frames.js";
import { Settings, SETTINGS_BYTES } from "./wasm/arena.js";
import { byteAt, forRange, halfAt, int, intAt, type IntCell, type Kernel, vec, vecAt } from "./wasm/statements.js";
import { ALL_LANES, constant, type Int, LANE_BYTES, NO_LANES, type Vec } from "./wasm/values.js";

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
function advance(cycles: Int): void {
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

/**
 * A shortcut for `advance`, after `evaluate`: each flip-flop in the frame takes its next value from the lane before.
 * Tells whether that changed anything. If not, the frame is right, since its first lane is, and so each later one.
 */
function relax(shift: number): Int {
  const changed = vec(NO_LANES);
  forFlipflops((source, held, next) => {
    const row = int(next.minus(codes).shl(shift));
    const before = [held.shl(31), held.shl(30).xor(-1)];
    [row, row.xor(1 << shift)].forEach((literal, rail) => {
      const [old, lanes] = [vecAt(source, rail * LANE_BYTES), vec(vec(vecAt(literal, ROWS)).lanesUp(before[rail]))];
      changed.set(changed.or(old.xor(lanes)));
      old.set(lanes);
    });
  });
  return changed.and(validLanes()).any();
}

/** The first guess for `relax`: every flip-flop keeps its value throughout. */
function holdState(): void {
  forFlipflops((source, held) => {
    vecAt(source).set(constant(0).minus(held.and(1)).splat());
    vecAt(source, LANE_BYTES).set(held.shr(1).minus(1).splat());
  });
}

/** After `relax` has changed nothing: takes the state that follows lane `last`. */
function clockLane(shift: number, last: Int): void {
  const bitOf = (literal: Int): Int =>
    intAt(literal.plus(last.shr(5).shl(2)), ROWS)
      .shr(last)
      .and(1);
  forFlipflops((_, held, next) => {
    const row = int(next.minus(codes).shl(shift));
    held.set(
      bitOf(row).or(
        bitOf(row.xor(1 << shift))
          .xor(1)
          .shl(1),
      ),
    );
  });
}

/** Each flip-flop's address in the frame, its byte of the state, and the address in `codes` of its next value. */
function forFlipflops(body: (source: Int, held: IntCell, next: Int) => void): void {
  forRange(firstFlipflop, firstAnd, 1, (node) => {
    const source = int(frame.plus(node.minus(FIRST_SOURCE).times(SOURCE_BYTES)));
    body(source, byteAt(int(state.plus(node).minus(firstFlipflop))), intAt(operands.plus(node.shl(3))));
  });
}

export const validLanes = (): Vec => vecAt(valid);

/** Fills every row from the frame, all lanes at once. Rows are `1 << shift` bytes apart. Tells whether a source is unknown. */
function evaluate(shift: number): Int {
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

/** For rows that are `1 << shift` bytes apart. */
export const goodKernels = (shift: number): Record<GoodKernel, Kernel> => ({
  advance,
  evaluate: () => evaluate(shift),
  holdState,
  relax: () => relax(shift),
  clockLane: (last) => clockLane(shift, last),
});
export type GoodKernel = "advance" | "evaluate" | "holdState" | "relax" | "clockLane";
