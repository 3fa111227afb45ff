import type { Circuit } from "../../circuit/circuit.js";
import type { StuckFault } from "../../circuit/fault.js";
import { lowerGate } from "../../circuit/lower.js";
import { faninsOf, sourceCount } from "../../circuit/netlist.js";
import { siteOf } from "../../circuit/sites.js";
import type { Vectors } from "../../circuit/vectors.js";
import { lowestBit } from "../../support/bits.js";
import { addTo } from "../../support/multimap.js";
import type { Steps } from "../../support/steps.js";
import { AndGraph, FALSE, withOpenOutputs } from "../and-graph.js";
import { glitchesByNet } from "../trace.js";
import { plainCycles } from "./simulate.js";
import { PlainWords } from "./words.js";

/** Copy 0 of a word is the good circuit. */
const FAULTS_IN_A_WORD = 31;

/** The circuit with one more source for each fault, which switches that fault on. */
function withSwitches(
  circuit: Circuit,
  faults: readonly StuckFault[],
): { graph: AndGraph; outputs: readonly number[]; next: readonly number[] } {
  const { netlist } = circuit;
  const struck = [...glitchesByNet(circuit).keys()];
  const graph = new AndGraph(sourceCount(netlist) + struck.length + faults.length, true);
  const sources = graph.sources();
  const pulses = sources.splice(sourceCount(netlist), struck.length);
  const switches = sources.splice(sourceCount(netlist));
  const glitched = (literal: number, net: number): number =>
    graph.select(pulses[struck.indexOf(net)] ?? FALSE, literal ^ 1, literal);
  const placed = { stem: new Map<number, number[]>(), pin: new Map<number, number[]>(), output: new Map() };
  faults.forEach((fault, i) => {
    const site = siteOf(netlist, fault);
    const place = site.at === "stem" ? site.net : site.at === "pin" ? site.pin : site.output;
    addTo(placed[site.at], place, i);
  });
  const forced = (literal: number, here: readonly number[] = []): number =>
    here.reduce(
      (value, i) => (faults[i].value ? graph.or(value, switches[i]) : graph.and(value, switches[i] ^ 1)),
      literal,
    );
  const literals = sources.map((literal, net) => forced(glitched(literal, net), placed.stem.get(net)));
  const pinsOf = (net: number): number[] =>
    Array.from(faninsOf(netlist, net), (fanin, i) =>
      forced(literals[fanin], placed.pin.get(netlist.faninStart[net] + i)),
    );
  for (let net = literals.length; net < netlist.names.length; net++)
    literals.push(glitched(forced(lowerGate(graph, netlist, net, pinsOf(net)), placed.stem.get(net)), net));
  const outputs = Array.from(netlist.outputs, (net, i) => forced(literals[net], placed.output.get(i)));
  const next = circuit.flipflops.map((_, bit) => pinsOf(netlist.inputCount + bit)[0]);
  return { graph, outputs: withOpenOutputs(graph, circuit, sources, outputs), next };
}

/** For each fault, the first pattern (from 0) that detects it, or -1. Every gate is evaluated in every cycle. */
export function* plainDetections(
  circuit: Circuit,
  faults: readonly StuckFault[],
  patterns: Vectors,
  start: string,
): Steps<Int32Array> {
  const first = new Int32Array(faults.length).fill(-1);
  for (let base = 0; base < faults.length; base += FAULTS_IN_A_WORD) {
    const group = faults.slice(base, base + FAULTS_IN_A_WORD);
    const { graph, outputs, next } = withSwitches(circuit, group);
    const words = new PlainWords(graph);
    group.forEach((_, i) => words.set(graph.sourceCount - group.length + i, 2 << i, ~(2 << i)));
    let undetected = (2 ** (group.length + 1) - 2) | 0;
    for (const cycle of plainCycles(circuit, words, next, patterns, start)) {
      let shown = 0;
      for (const output of outputs) {
        const [ones, zeros] = [words.rails[output], words.rails[output ^ 1]];
        shown |= (ones & -(zeros & 1)) | (zeros & -(ones & 1));
      }
      for (let fresh = shown & undetected; fresh !== 0; fresh &= fresh - 1) first[base + lowestBit(fresh) - 1] = cycle;
      undetected &= ~shown;
      if (undetected === 0) break;
      if (cycle % 32 === 0) yield { task: "simulating faults", done: base, total: faults.length };
    }
  }
  return first;
}
