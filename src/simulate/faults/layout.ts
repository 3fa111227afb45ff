// What the fault kernels keep in memory. Inside them a literal or a node is its offset among the rows.
import { GOOD, ROWS } from "../good-kernels.js";
import { Settings } from "../wasm/arena.js";
import { forRange, int, intAt, type IntCell, vecAt, type VecCell } from "../wasm/statements.js";
import { type Int, LANE_BYTES } from "../wasm/values.js";

/**
 * A literal has two rows: where it is 1 in the good circuit, and one for work on faults, which each kernel
 * finds and leaves zero. A node and its complement fill one cache line.
 */
export const LITERAL_SHIFT = 5;
export const COMPLEMENT = 1 << LITERAL_SHIFT;
export const NODE_SHIFT = LITERAL_SHIFT + 1;
export const NODE_BYTES = 1 << NODE_SHIFT;
export const WORK = ROWS + LANE_BYTES;

export const goodOf = (literal: Int): VecCell => vecAt(literal, ROWS);
export const workOf = (literal: Int): VecCell => vecAt(literal, WORK);
export const nodeOf = (literal: Int): Int => literal.and(-NODE_BYTES);
export const numberOf = (node: Int): Int => node.shr(NODE_SHIFT);

export const FAULTS = new Settings(
  [
    /** A record of `NODE_BYTES` for each node. */
    "records",
    /** Sets of node numbers. */
    "pending",
    "asking",
    /** Lists with room for every node. */
    "asked",
    "changed",
    "entries",
    "fresh",
    "boundary",
    "frontier",
    "outputs",
    "flipflops",
    /** The end of the first of those lists, which outlasts a call. */
    "askedEnd",
    /** The sites of the faults at hand, a word each, and a word for the result of each. */
    "sites",
    "results",
    /** Three masks that stay empty, and then three for each lane. */
    "injections",
    "spare",
    "live",
    /** A byte for each node, which the survey fills. */
    "seen",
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
  /** The address of the node in the list of the boundary. */
  place: 60,
} as const;

export const Flag = {
  output: 1,
  /** An output, or the next value of a flip-flop. */
  root: 2,
  /** In the group at hand: it has faulty values; it is in the region; it has differed, so its fan-outs are too. */
  loaded: 4,
  member: 8,
  expanded: 16,
} as const;

export const CELL_WORDS = 9;
export const INJECTION_BYTES = 3 * LANE_BYTES;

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

  raise(flag: keyof typeof Flag): void {
    this.word("flags").set(this.word("flags").or(Flag[flag]));
  }

  operandNodes(): Int[] {
    return [this.word("first"), this.word("second")].map((literal) => int(nodeOf(literal)));
  }

  /** The numbers of the ANDs and flip-flops that use the node. */
  forFanouts(body: (number: Int) => void): void {
    forRange(this.word("fanouts"), this.word("fanoutsEnd"), 4, (entry) => body(int(intAt(entry))));
  }
}

/** A node's injection: the lanes with the first operand stuck at 1, with the second stuck at 1, and with the output stuck at 0. */
export function masksOf(record: NodeRecord): VecCell[] {
  const injection = int(record.word("injection"));
  return [0, 1, 2].map((mask) => vecAt(injection, mask * LANE_BYTES));
}
