// What the fault kernels keep in memory. Inside them a literal or a node is its offset among the rows.
import { GOOD, ROWS } from "../good-kernels.js";
import { Settings } from "../wasm/arena.js";
import { forRange, int, intAt, type IntCell, vecAt, type VecCell } from "../wasm/statements.js";
import { type Int, LANE_BYTES } from "../wasm/values.js";

/**
 * A literal has two rows: where it is 1 in the good circuit, and where a faulty circuit differs from that. The
 * second is zero unless a kernel is at work on it. A node and its complement fill one cache line.
 */
export const LITERAL_SHIFT = 5;
export const COMPLEMENT = 1 << LITERAL_SHIFT;
export const NODE_SHIFT = LITERAL_SHIFT + 1;
export const NODE_BYTES = 1 << NODE_SHIFT;
export const DIFFERENCE = ROWS + LANE_BYTES;

export const goodOf = (literal: Int): VecCell => vecAt(literal, ROWS);
export const differenceOf = (literal: Int): VecCell => vecAt(literal, DIFFERENCE);
export const nodeOf = (literal: Int): Int => literal.and(-NODE_BYTES);
export const numberOf = (node: Int): Int => node.shr(NODE_SHIFT);

export const FAULTS = new Settings(
  [
    /** A record of `NODE_BYTES` for each node. */
    "records",
    /** Sets of node numbers. */
    "pending",
    "members",
    /** Lists with room for every node. */
    "visited",
    "changed",
    "entries",
    /** The sites of the faults at hand, a word each, and a word for the result of each. */
    "sites",
    "results",
    /** Three masks for each lane. */
    "injections",
    "live",
    /** The flip-flops that differ in a group: for each, its node and two rows. */
    "cells",
  ],
  GOOD.end,
);

/** Byte offsets in a record. */
export const Field = {
  asked: 0,
  reaching: 16,
  first: 32,
  second: 36,
  fanouts: 40,
  fanoutsEnd: 44,
  /** Where the node's one use is as an operand of an AND: the other operand. Else 0. */
  side: 48,
  injection: 52,
  flags: 56,
} as const;

export const Flag = {
  output: 1,
  /** An output, or the next value of a flip-flop. */
  root: 2,
  /** It has differed in the group at hand, so its fan-outs are in the region. */
  expanded: 4,
} as const;

export const CELL_WORDS = 9;

export class NodeRecord {
  private readonly address: Int;

  constructor(node: Int) {
    this.address = int(FAULTS.cells.records.plus(node));
  }

  word(field: Exclude<keyof typeof Field, "asked" | "reaching">): IntCell {
    return intAt(this.address, Field[field]);
  }

  row(field: "asked" | "reaching"): VecCell {
    return vecAt(this.address, Field[field]);
  }

  has(flag: keyof typeof Flag): Int {
    return this.word("flags").and(Flag[flag]);
  }

  /** The numbers of the ANDs and flip-flops that use the node. */
  forFanouts(body: (number: Int) => void): void {
    forRange(this.word("fanouts"), this.word("fanoutsEnd"), 4, (entry) => body(int(intAt(entry))));
  }
}
