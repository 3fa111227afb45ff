// What a .bench file and the .flt file of the same netlist must agree on.
import { pinBufferName } from "../../circuit/split-gates.js";
import { faninsOf, type Netlist, Op, sourceCount } from "../../circuit/netlist.js";
import { nameEscaper } from "../names.js";
import { type NetNames, netNames, type Warn } from "../net-names.js";

/** HOPE takes only letters, digits, _ and brackets in a fault list, and keeps the ending _PO for the outputs. */
export const benchName = nameEscaper(/[^\w[\]]|_(?=PO$)/);

/** HOPE has no constants, so they come from a net of this name, which is an input's XOR with itself. */
export const ZERO = "__zero";
export const isZeroName = (name: string): boolean => /^__zero(?:_\d+)?$/.test(name);

/** HOPE's reader overruns its buffers soon after these. */
export const MOST_PINS = 100;
export const LONGEST_NAME = 95;

/** Whether the file has one gate for this one, with the same pins. */
function staysWhole(netlist: Netlist, net: number): boolean {
  const [op, width] = [netlist.ops[net], faninsOf(netlist, net).length];
  if (op === Op.Xor || op === Op.Xnor) return width <= 2 && !isZeroName(netlist.names[net]);
  const cubes = netlist.covers[net]?.cubes;
  return width < MOST_PINS && (!cubes || (cubes.length === 1 && /^(?:0*|1*)$/.test(cubes[0])));
}

export interface BenchNames extends NetNames {
  /** For each gate that is split, a buffer for each pin: the place where a fault of that pin can still sit. */
  readonly pinBuffers: ReadonlyMap<number, readonly string[]>;
}

export function benchNames(netlist: Netlist, warn: Warn): BenchNames {
  const names = netNames(netlist, benchName, warn);
  const pinBuffers = new Map<number, string[]>();
  for (let net = sourceCount(netlist); net < names.nets.length; net++) {
    if (staysWhole(netlist, net)) continue;
    const buffer = (_: number, i: number): string => names.fresh.take(pinBufferName(names.nets[net], i + 1));
    pinBuffers.set(net, Array.from(faninsOf(netlist, net), buffer));
  }
  return { ...names, pinBuffers };
}
