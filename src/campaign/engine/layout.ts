// What the campaign kernels keep in memory. Inside them a node or a literal is the address of its record.
import { Settings, SETTINGS_BYTES } from "../../simulate/wasm/arena.js";
import { intAt, type IntCell, vecAt, type VecCell } from "../../simulate/wasm/statements.js";
import { type Int, type IntLike, LANE_BYTES } from "../../simulate/wasm/values.js";

/** The most faulty circuits in a group, one to a lane. Visiting a node costs about as much as this many lanes do. */
const MOST_LANES = 2048;
export const MOST_LANE_BYTES = MOST_LANES / 8;

/**
 * A difference has a bit for each lane in which a node is not as in the good circuit. It is known by its address
 * less this, where zeros stand, so that 0 is no difference. Nodes that differ alike share one.
 */
export const DIFFERENCES = SETTINGS_BYTES;

export const NODE_SHIFT = 6;
export const NODE_BYTES = 1 << NODE_SHIFT;
/** A record begins with two rows: the cycles of a block of 128 in which the good node is 1, and those in which it is 0. */
export const COMPLEMENT = LANE_BYTES;

/** Byte offsets in a record. After the gates come sinks, which read `yes`; their `no` is a `Sink` or a bit of state. */
export const Field = { select: 32, yes: 36, no: 40, difference: 44, fanouts: 48, fanoutsEnd: 52 } as const;
export const Sink = { output: 0, alarm: 1 } as const;

/** A cell is a bit of state that differs: its node, and this far on, its difference. */
export const CELL_HEAD = LANE_BYTES;

export const SETTINGS = new Settings([
  "firstGate",
  "firstSink",
  "firstStateSink",
  "end",
  /** The nodes that wait for a visit, and a list of those that differ. */
  "queue",
  "changed",
  /** Where the differences of gates go. */
  "scratch",
  /** The bytes of a difference in the group at hand. */
  "width",
  /** Differences: the lanes still followed, and those in which an output, an alarm or the state differs. */
  "live",
  "wrong",
  "alarmed",
  "spread",
  "kept",
  /** The cells of this cycle, and room for those of the next. */
  "cells",
  "cellsEnd",
  "spareCells",
]);

export const fieldOf = (node: Int, field: keyof typeof Field): IntCell => intAt(node, Field[field]);
export const nodeOf = (literal: Int): Int => literal.and(-NODE_BYTES);
export const differenceOf = (literal: Int): IntCell => fieldOf(nodeOf(literal), "difference");
export const lanesAt = (difference: IntLike): VecCell => vecAt(difference, DIFFERENCES);

/** Where a setting is in the heap. */
export const wordOfSetting = (name: keyof typeof SETTINGS.cells): number => Object.keys(SETTINGS.cells).indexOf(name);
