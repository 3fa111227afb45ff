import type { Circuit } from "../../circuit/circuit.js";
import { type Logic, lowerNetlist } from "../../circuit/lower.js";
import { nextStateNets, sourceCount } from "../../circuit/netlist.js";
import { total } from "../../support/statistics.js";
import { nameEscaper } from "../names.js";

const aigerName = nameEscaper(/^\s|\s$/);

interface Graph {
  /** The two inputs of each gate, the larger literal first. */
  readonly gates: readonly (readonly [number, number])[];
  /** The literal of each net. */
  readonly literals: readonly number[];
}

function andGraph({ netlist }: Circuit): Graph {
  const gates: [number, number][] = [];
  const made = new Map<number, number>();
  const logic: Logic<number> = {
    zero: 0,
    not: (literal) => literal ^ 1,
    and(a, b) {
      const [high, low] = a > b ? [a, b] : [b, a];
      if (low === 0 || low === 1 || low === high) return low === 0 ? 0 : high;
      const key = (high * (high + 1)) / 2 + low;
      if (!made.has(key)) made.set(key, 2 * (sourceCount(netlist) + gates.push([high, low])));
      return made.get(key) as number;
    },
    ternary: netlist.powerup.includes("x"),
  };
  const sources = Array.from({ length: sourceCount(netlist) }, (_, net) => 2 * (net + 1));
  return { gates, literals: lowerNetlist(logic, netlist, sources) };
}

function packedGates({ gates }: Graph, firstLiteral: number): Uint8Array {
  const bytes: number[] = [];
  gates.forEach(([high, low], gate) => {
    for (let delta of [firstLiteral + 2 * gate - high, high - low]) {
      for (; delta >= 0x80; delta >>>= 7) bytes.push((delta & 0x7f) | 0x80);
      bytes.push(delta);
    }
  });
  return Uint8Array.from(bytes);
}

/** AIGER 1.9, binary (`aig`) or text (`aag`). */
export function writeAiger(circuit: Circuit, kind: "aig" | "aag"): Uint8Array {
  const { netlist, inputs, flipflops, outputs } = circuit;
  const graph = andGraph(circuit);
  const { gates, literals } = graph;
  const [sources, text] = [sourceCount(netlist), kind === "aag"];
  const latches = Array.from(nextStateNets(netlist), (next, i) => {
    const own = literals[inputs.length + i];
    const reset = { 0: [], 1: [1], x: [own] }[netlist.powerup[i]] ?? [];
    return [...(text ? [own] : []), literals[next], ...reset].join(" ");
  });
  const symbols = (letter: string, names: readonly string[]): string[] =>
    names.map((name, i) => `${letter}${i} ${aigerName(name)}`);
  const encoded = (...sections: readonly (string | number)[][]): Uint8Array =>
    new TextEncoder().encode(sections.flatMap((lines) => lines.map((line) => `${line}\n`)).join(""));
  const parts = [
    encoded(
      [[kind, sources + gates.length, inputs.length, flipflops.length, outputs.length, gates.length].join(" ")],
      text ? literals.slice(0, inputs.length) : [],
      latches,
      Array.from(netlist.outputs, (net) => literals[net]),
    ),
    text
      ? encoded(gates.map(([high, low], gate) => `${2 * (sources + gate + 1)} ${high} ${low}`))
      : packedGates(graph, 2 * (sources + 1)),
    encoded(
      symbols("i", circuit.namedInputs ? inputs : []),
      symbols("l", flipflops),
      symbols("o", circuit.namedOutputs ? outputs : []),
    ),
  ];
  const bytes = new Uint8Array(total(parts.map(({ length }) => length)));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}
