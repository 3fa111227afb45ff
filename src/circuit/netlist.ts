import { toBits } from "../support/bits.js";
import { InputError } from "../support/errors.js";
import { checkLimit } from "../support/limits.js";
import { memoized } from "../support/memo.js";
import { didYouMean } from "../support/words.js";
import type { Cover } from "./cover.js";

/** What drives a net. */
export const Op = {
  Input: 0,
  /** Its one fan-in is the next value. */
  FlipFlop: 1,
  Buf: 2,
  Not: 3,
  And: 4,
  Nand: 5,
  Or: 6,
  Nor: 7,
  Xor: 8,
  Xnor: 9,
  /** Any function, given in `covers`. */
  Cover: 10,
  /** A constant gate may have pins, which it ignores: a stuck gate keeps its own. */
  Const0: 11,
  Const1: 12,
  /** A constant that a stuck pin is tied to. It is no macro and no fault site. */
  Tie0: 13,
  Tie1: 14,
} as const;
export type Op = (typeof Op)[keyof typeof Op];

/**
 * A flat synchronous netlist with one implicit clock. Nets are numbered: inputs, then flip-flops (together,
 * the sources), then gates in an order where each follows its fan-ins. Plain data, never changed.
 */
export interface Netlist {
  readonly name: string;
  /** Unique, by net. */
  readonly names: readonly string[];
  readonly inputCount: number;
  readonly flipflopCount: number;
  readonly ops: Uint8Array;
  /** The pins of net n are `faninStart[n]` up to `faninStart[n + 1]`; `fanins[pin]` is the net that drives one. */
  readonly faninStart: Int32Array;
  readonly fanins: Int32Array;
  /** By net, for `Op.Cover`. Equal functions may share one object. */
  readonly covers: readonly (Cover | undefined)[];
  /** The net behind each output. An output's name need not be that net's name. */
  readonly outputs: Int32Array;
  readonly outputNames: readonly string[];
  /** The declared power-up value of each flip-flop: `0`, `1`, or `x` for none. */
  readonly powerup: string;
}

/** Also the number of the first gate. */
export function sourceCount(netlist: Netlist): number {
  return netlist.inputCount + netlist.flipflopCount;
}

export function faninsOf(netlist: Netlist, net: number): Int32Array {
  return netlist.fanins.subarray(netlist.faninStart[net], netlist.faninStart[net + 1]);
}

/** The net that each flip-flop takes at the clock edge. */
export function nextStateNets(netlist: Netlist): Int32Array {
  return netlist.fanins.subarray(0, netlist.flipflopCount);
}

/** A gate as `NetlistBuilder.gate` takes it. */
export function logicOf(netlist: Netlist, net: number): Op | Cover {
  return netlist.covers[net] ?? (netlist.ops[net] as Op);
}

export function isTie(netlist: Netlist, net: number): boolean {
  return netlist.ops[net] >= Op.Tie0;
}

export function isMacro(netlist: Netlist, net: number): boolean {
  return net >= sourceCount(netlist) && !isTie(netlist, net);
}

const indexOfNames = memoized((names: readonly string[]) => {
  const index = new Map<string, number>();
  names.forEach((name, net) => index.set(name, net));
  return index;
});

export function findNet(netlist: Netlist, name: string): number | undefined {
  return indexOfNames(netlist.names).get(name);
}

/** The net of that name, or an error that suggests one. */
export function netNamed(netlist: Netlist, name: string): number {
  const net = findNet(netlist, name);
  if (net !== undefined) return net;
  throw new InputError(`${netlist.name} has no net ${name}`, { subject: name, hint: didYouMean(name, netlist.names) });
}

/** Net n feeds entries `start[n]` up to `start[n + 1]`: the gate or flip-flop, and its pin as an index of `fanins`. */
export interface Fanouts {
  readonly start: Int32Array;
  readonly sinks: Int32Array;
  readonly pins: Int32Array;
}

export const fanoutsOf: (netlist: Netlist) => Fanouts = memoized(({ names, fanins, faninStart }) => {
  const start = new Int32Array(names.length + 1);
  for (let pin = 0; pin < fanins.length; pin++) start[fanins[pin] + 1]++;
  for (let net = 0; net < names.length; net++) start[net + 1] += start[net];
  const next = start.slice();
  const [sinks, pins] = [new Int32Array(fanins.length), new Int32Array(fanins.length)];
  for (let net = 0; net < names.length; net++) {
    for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) {
      const entry = next[fanins[pin]]++;
      sinks[entry] = net;
      pins[entry] = pin;
    }
  }
  return { start, sinks, pins };
});

/** The most gates on a path from a source to each net. Constants are at level 0. */
export const levelsOf: (netlist: Netlist) => Int32Array = memoized((netlist) => {
  const levels = new Int32Array(netlist.names.length);
  for (let net = sourceCount(netlist); net < levels.length; net++) {
    for (let pin = netlist.faninStart[net]; pin < netlist.faninStart[net + 1]; pin++) {
      levels[net] = Math.max(levels[net], levels[netlist.fanins[pin]] + 1);
    }
  }
  return levels;
});

export function depthOf(netlist: Netlist): number {
  return levelsOf(netlist).reduce((most, level) => Math.max(most, level), 0);
}

/** Marks `root` and every gate that it reaches within one cycle. */
export function fanoutCone(netlist: Netlist, root: number): Uint8Array {
  const inCone = new Uint8Array(netlist.names.length);
  inCone[root] = 1;
  for (let net = Math.max(root + 1, sourceCount(netlist)); net < inCone.length; net++) {
    for (let pin = netlist.faninStart[net]; pin < netlist.faninStart[net + 1]; pin++)
      inCone[net] |= inCone[netlist.fanins[pin]];
  }
  return inCone;
}

/** Marks `roots` and every net that reaches one of them within one cycle. */
export function faninCone(netlist: Netlist, roots: Iterable<number>): Uint8Array {
  const inCone = new Uint8Array(netlist.names.length);
  for (const root of roots) inCone[root] = 1;
  for (let net = inCone.length - 1; net >= sourceCount(netlist); net--) {
    if (!inCone[net]) continue;
    for (let pin = netlist.faninStart[net]; pin < netlist.faninStart[net + 1]; pin++) inCone[netlist.fanins[pin]] = 1;
  }
  return inCone;
}

/** The function of any gate as a cover. */
export function coverOfGate(netlist: Netlist, net: number): Cover {
  const width = netlist.faninStart[net + 1] - netlist.faninStart[net];
  const op = netlist.ops[net];
  switch (op) {
    case Op.Cover:
      return netlist.covers[net] as Cover;
    case Op.Buf:
    case Op.And:
    case Op.Not:
    case Op.Nand:
      return { width, cubes: ["1".repeat(width)], value: op === Op.Buf || op === Op.And ? 1 : 0 };
    case Op.Or:
    case Op.Nor:
      return { width, cubes: ["0".repeat(width)], value: op === Op.Nor ? 1 : 0 };
    case Op.Xor:
    case Op.Xnor: {
      checkLimit("tableInputs", width, { subject: netlist.names[net] });
      const rows = Array.from({ length: 2 ** width }, (_, row) => toBits(row, width));
      return { width, cubes: rows.filter((row) => row.replaceAll("0", "").length % 2), value: op === Op.Xor ? 1 : 0 };
    }
    default:
      return { width, cubes: op === Op.Const1 || op === Op.Tie1 ? ["-".repeat(width)] : [], value: 1 };
  }
}
