import { type Logic, lowerGate } from "../../circuit/lower.js";
import { faninsOf, fanoutsOf, type Netlist } from "../../circuit/netlist.js";
import type { Vectors } from "../../circuit/vectors.js";
import { AndGraph, TRUE } from "../../simulate/and-graph.js";
import { lowestBit } from "../../support/bits.js";
import { memoized } from "../../support/memo.js";
import { addTo } from "../../support/multimap.js";
import { type Rails, railsLogic, railsOf } from "./rails.js";

interface Gates {
  readonly graph: AndGraph;
  /** By net. Each net has a node of its own, so that it can be forced: the last of its gate's. */
  readonly literals: Int32Array;
  /** By net: the outputs that it drives. */
  readonly ports: ReadonlyMap<number, readonly number[]>;
}

export const gatesOf: (netlist: Netlist) => Gates = memoized((netlist) => {
  const graph = new AndGraph(netlist.inputCount, true);
  const literals = new Int32Array(netlist.names.length);
  literals.set(graph.sources());
  for (let net = netlist.inputCount; net < literals.length; net++) {
    const first = graph.size;
    const pins = Array.from(faninsOf(netlist, net), (fanin) => literals[fanin]);
    const literal = lowerGate(graph, netlist, net, pins);
    literals[net] = literal >> 1 >= first && literal >> 1 === graph.size - 1 ? literal : graph.probe(literal);
  }
  const ports = new Map<number, number[]>();
  netlist.outputs.forEach((net, output) => addTo(ports, net, output));
  return { graph, literals, ports };
});

/** Combinational logic on a block of patterns, in three values. It follows a change to one net event by event. */
export class ConeSimulator {
  readonly logic: Logic<Rails>;
  private readonly gates: Gates;
  private readonly words: number;
  /** A row of words for each literal: where it is 1. `rows` equals `good` between calls. */
  private readonly good: Int32Array;
  private readonly rows: Int32Array;
  /** A bit for each net that is to be evaluated. */
  private readonly pending: Int32Array;

  constructor(
    readonly netlist: Netlist,
    patterns: Vectors,
  ) {
    this.logic = railsLogic(patterns.count);
    this.gates = gatesOf(netlist);
    this.words = patterns.words;
    const { graph, literals } = this.gates;
    this.rows = new Int32Array(2 * graph.size * this.words);
    this.rows.set(this.logic.zero[1], TRUE * this.words);
    for (let net = 0; net < netlist.inputCount; net++) this.write(literals[net], railsOf(patterns, net));
    this.evaluate(graph.firstAnd, graph.size);
    this.good = this.rows.slice();
    this.pending = new Int32Array((literals.length >> 5) + 1);
  }

  value(net: number): Rails {
    return this.read(this.good, this.gates.literals[net]);
  }

  /** The outputs that change if `root` has `value`, each with its new value. */
  force(root: number, value: Rails): Map<number, Rails> {
    const { pending, rows, good, words } = this;
    const { literals, ports } = this.gates;
    const { start, sinks } = fanoutsOf(this.netlist);
    const [changed, outputs] = [[] as number[], new Map<number, Rails>()];
    this.write(literals[root], value);
    pending[root >> 5] = 1 << root;
    for (let word = root >> 5, last = word; word <= last; word++) {
      while (pending[word] !== 0) {
        const net = 32 * word + lowestBit(pending[word]);
        pending[word] &= pending[word] - 1;
        const node = literals[net] >> 1;
        if (net !== root) this.evaluate((literals[net - 1] >> 1) + 1, node + 1);
        let at = 2 * node * words;
        const end = at + 2 * words;
        while (at < end && rows[at] === good[at]) at++;
        if (at === end) continue;
        changed.push(net);
        for (let fanout = start[net]; fanout < start[net + 1]; fanout++) {
          pending[sinks[fanout] >> 5] |= 1 << sinks[fanout];
          last = Math.max(last, sinks[fanout] >> 5);
        }
      }
    }
    for (const net of changed) {
      const driven = ports.get(net);
      if (driven) for (const output of driven) outputs.set(output, this.read(rows, literals[net]));
      for (let at = (literals[net] & ~1) * words, end = at + 2 * words; at < end; at++) rows[at] = good[at];
    }
    return outputs;
  }

  private evaluate(first: number, end: number): void {
    const { rows, words } = this;
    const { operands } = this.gates.graph;
    for (let literal = 2 * first; literal < 2 * end; literal += 2) {
      const to = literal * words;
      const a = operands[literal] * words;
      const b = operands[literal + 1] * words;
      const notA = (operands[literal] ^ 1) * words;
      const notB = (operands[literal + 1] ^ 1) * words;
      for (let word = 0; word < words; word++) {
        rows[to + word] = rows[a + word] & rows[b + word];
        rows[to + words + word] = rows[notA + word] | rows[notB + word];
      }
    }
  }

  private read(rows: Int32Array, literal: number): Rails {
    const { words } = this;
    const rails: [number[], number[]] = [this.logic.zero[0].slice(), this.logic.zero[0].slice()];
    for (let word = 0; word < words; word++) {
      rails[0][word] = rows[literal * words + word];
      rails[1][word] = rows[(literal ^ 1) * words + word];
    }
    return rails;
  }

  private write(literal: number, [ones, zeros]: Rails): void {
    this.rows.set(ones, literal * this.words);
    this.rows.set(zeros, (literal ^ 1) * this.words);
  }
}
