// What each node of the good circuit has done so far, as a byte.
import { GOOD, validLanes } from "../good-kernels.js";
import { byteAt, forRange, int, intAt, vec, when } from "../wasm/statements.js";
import type { Vec } from "../wasm/values.js";
import { COMPLEMENT, FAULTS, goodOf, LITERAL_SHIFT, NODE_SHIFT } from "./layout.js";

const { firstFlipflop, size, operands, codes } = GOOD.cells;

/** The node was 1; it was 0; its first operand was 0 while the second was not; and the reverse. */
export const Seen = { one: 1, zero: 2, firstAlone: 4, secondAlone: 8 } as const;
const EVERYTHING = 15;

/** Adds the frame that was last evaluated. */
export function noteFrame(): void {
  const [valid, seen] = [vec(validLanes()), int(FAULTS.cells.seen)];
  forRange(firstFlipflop, size, 1, (number) => {
    const byte = byteAt(seen.plus(number));
    when(byte.below(EVERYTHING), () => {
      const node = int(number.shl(NODE_SHIFT));
      const [first, second] = [0, 4].map((offset) =>
        vec(
          goodOf(
            intAt(operands.plus(number.shl(3)), offset)
              .minus(codes)
              .shl(LITERAL_SHIFT)
              .xor(COMPLEMENT),
          ),
        ),
      );
      const lanes: Vec[] = [goodOf(node), goodOf(node.plus(COMPLEMENT)), first.andNot(second), second.andNot(first)];
      byte.set(lanes.reduce((bits, some, bit) => bits.or(some.and(valid).any().shl(bit)), byte.or(0)));
    });
  });
}
