import type { Circuit } from "../../circuit/circuit.js";
import type { Fault } from "../../circuit/fault.js";
import { type Logic, lowerGate, lowerNetlist } from "../../circuit/lower.js";
import { faninsOf, fanoutsOf, type Netlist, netNamed, Op, sourceCount } from "../../circuit/netlist.js";
import { siteOf } from "../../circuit/sites.js";
import { FALSE, TRUE } from "../../solve/aig.js";

/** A fault as the graph sees it: it inverts the node `root` wherever all the literals of `conditions` hold. */
export interface Target {
  readonly root: number;
  readonly conditions: readonly number[];
}

/**
 * A combinational circuit as two-input ANDs and XORs, with literals as in `Aig`. Nothing is shared or simplified, so
 * every line is still there to be faulty. Node 0 is the constant, the inputs come next, and a node follows its operands.
 */
export interface FaultGraph {
  readonly size: number;
  readonly firstGate: number;
  readonly left: Int32Array;
  readonly right: Int32Array;
  readonly isXor: Uint8Array;
  readonly observed: Uint8Array;
  /** Node n is read by the gates `sinks[start[n]]` up to `sinks[start[n + 1]]`. */
  readonly start: Int32Array;
  readonly sinks: Int32Array;
  /** Beside `sinks`: the literal that must hold for that gate to pass a change on. It is `TRUE` for an XOR. */
  readonly sides: Int32Array;
  /** Nothing for a fault that is no single stuck-at fault or flip. */
  targetOf(parts: readonly Fault[]): Target | undefined;
}

class Nodes implements Logic<number> {
  readonly zero: number = FALSE;
  readonly left: number[] = [];
  readonly right: number[] = [];
  readonly isXor: number[] = [];

  not(a: number): number {
    return a ^ 1;
  }

  and(a: number, b: number): number {
    return this.add(a, b, 0);
  }

  xor(a: number, b: number): number {
    return this.add(a, b, 1);
  }

  /** A node of its own for a line that would else share one. */
  buffer(a: number): number {
    return this.and(a, TRUE);
  }

  add(a: number, b: number, isXor: number): number {
    this.left.push(a);
    this.right.push(b);
    return 2 * (this.isXor.push(isXor) - 1);
  }
}

/** The literal on each net, pin and output; and for a pin that is an operand and no node of its own, the node that reads it. */
interface Lines {
  readonly nets: number[];
  readonly pins: Int32Array;
  readonly readers: Int32Array;
  readonly outputs: number[];
}

function lowerLines(nodes: Nodes, netlist: Netlist, sources: readonly number[]): Lines {
  const { faninStart, fanins, ops } = netlist;
  const { start } = fanoutsOf(netlist);
  const branches = Int32Array.from(netlist.names, (_, net) => start[net + 1] - start[net]);
  for (const net of netlist.outputs) branches[net]++;
  const [nets, pins, readers] = [[...sources], new Int32Array(fanins.length), new Int32Array(fanins.length)];
  const branch = (net: number): number => (branches[net] > 1 ? nodes.buffer(nets[net]) : nets[net]);
  for (let net = sourceCount(netlist); net < ops.length; net++) {
    const drivers = Array.from(faninsOf(netlist, net));
    const readsEachOnce =
      ops[net] >= Op.And && ops[net] <= Op.Xnor && drivers.length > 1 && new Set(drivers).size === drivers.length;
    const literals = drivers.map((driver) => (readsEachOnce ? nets[driver] : branch(driver)));
    pins.set(literals, faninStart[net]);
    const first = nodes.left.length;
    const result = lowerGate(nodes, netlist, net, literals);
    const isOwn = result >> 1 >= first || ops[net] === Op.Buf || ops[net] === Op.Not;
    nets.push(isOwn ? result : nodes.buffer(result));
    if (!readsEachOnce) continue;
    const readerOf = new Map<number, number>();
    for (let node = first; node < nodes.left.length; node++)
      readerOf.set(nodes.left[node] >> 1, node).set(nodes.right[node] >> 1, node);
    literals.forEach((literal, i) => (readers[faninStart[net] + i] = readerOf.get(literal >> 1) as number));
  }
  return { nets, pins, readers, outputs: Array.from(netlist.outputs, branch) };
}

function fanouts({ left, right, isXor }: Nodes, firstGate: number): Pick<FaultGraph, "start" | "sinks" | "sides"> {
  const start = new Int32Array(left.length + 1);
  for (let node = firstGate; node < left.length; node++) {
    start[(left[node] >> 1) + 1]++;
    start[(right[node] >> 1) + 1]++;
  }
  for (let node = 0; node < left.length; node++) start[node + 1] += start[node];
  const next = start.slice();
  const [sinks, sides] = [new Int32Array(start[left.length]), new Int32Array(start[left.length])];
  const link = (operand: number, node: number, other: number): void => {
    sinks[next[operand >> 1]] = node;
    sides[next[operand >> 1]++] = isXor[node] ? TRUE : other;
  };
  for (let node = firstGate; node < left.length; node++) {
    link(left[node], node, right[node]);
    link(right[node], node, left[node]);
  }
  return { start, sinks, sides };
}

/** Of a circuit without flip-flops. */
export function faultGraph({ netlist, open }: Circuit): FaultGraph {
  const nodes = new Nodes();
  const inputs = Array.from({ length: netlist.inputCount + 1 }, () => nodes.add(FALSE, FALSE, 0)).slice(1);
  // A stuck input does not change which outputs are open.
  const { nets, pins, readers, outputs } = lowerLines(
    nodes,
    netlist,
    open ? inputs.map((input) => nodes.buffer(input)) : inputs,
  );
  const openNets = open && lowerNetlist(nodes, open, inputs);
  const seen = outputs.map((output, i) => (openNets ? nodes.and(output, openNets[open.outputs[i]] ^ 1) : output));
  const observed = new Uint8Array(nodes.left.length);
  for (const literal of seen) observed[literal >> 1] = 1;
  const [left, right, isXor] = [
    Int32Array.from(nodes.left),
    Int32Array.from(nodes.right),
    Uint8Array.from(nodes.isXor),
  ];

  function targetOf([fault, ...more]: readonly Fault[]): Target | undefined {
    if (!fault || more.length > 0) return undefined;
    if (fault.kind === "flip") {
      const net = netNamed(netlist, fault.macro);
      const conditions = Array.from(
        faninsOf(netlist, net),
        (driver, i) => nets[driver] ^ (fault.row[i] === "1" ? 0 : 1),
      );
      return { root: nets[net] >> 1, conditions };
    }
    if (fault.kind !== "stuck") return undefined;
    const site = siteOf(netlist, fault);
    const line = site.at === "stem" ? nets[site.net] : site.at === "pin" ? pins[site.pin] : outputs[site.output];
    const [excited, reader] = [line ^ fault.value, site.at === "pin" ? readers[site.pin] : 0];
    if (reader === 0) return { root: line >> 1, conditions: [excited] };
    const other = left[reader] >> 1 === line >> 1 ? right[reader] : left[reader];
    return { root: reader, conditions: isXor[reader] ? [excited] : [excited, other] };
  }

  const firstGate = inputs.length + 1;
  return { size: left.length, firstGate, left, right, isXor, observed, ...fanouts(nodes, firstGate), targetOf };
}
