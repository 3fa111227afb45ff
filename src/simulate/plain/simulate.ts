import type { Circuit } from "../../circuit/circuit.js";
import { lowerNetlist } from "../../circuit/lower.js";
import { nextStateNets, sourceCount } from "../../circuit/netlist.js";
import type { Vectors } from "../../circuit/vectors.js";
import type { Steps } from "../../support/steps.js";
import { AndGraph, FALSE, withOpenOutputs } from "../and-graph.js";
import { glitchesByNet, ternaryVectors, type Trace, trimmed, upsetsByCycle } from "../trace.js";
import { PlainWords } from "./words.js";

function* evaluateAll(graph: AndGraph, literals: readonly number[], sources: Vectors): Steps<Vectors> {
  const [words, values] = [new PlainWords(graph), ternaryVectors(literals.length, sources.count)];
  for (let word = 0; word < sources.words; word++) {
    words.spread(sources, word);
    words.evaluate();
    words.collect(literals, values, word);
    yield { task: "simulating", done: 32 * word, total: sources.count };
  }
  return trimmed(values);
}

/**
 * Sets `words` up for one cycle after another, and yields each once it is evaluated. `next` are the flip-flops' inputs.
 * After the flip-flops comes a source for each net with glitches, which is 1 in their cycles.
 */
export function* plainCycles(
  circuit: Circuit,
  words: PlainWords,
  next: readonly number[],
  patterns: Vectors,
  start: string,
): Generator<number> {
  const upsets = upsetsByCycle(circuit);
  const glitches = [...glitchesByNet(circuit).values()];
  const ones = Int32Array.from(start, (bit) => (bit === "1" ? -1 : 0));
  const zeros = Int32Array.from(start, (bit) => (bit === "0" ? -1 : 0));
  for (let cycle = 0; cycle < patterns.count; cycle++) {
    for (const bit of upsets.get(cycle) ?? []) [ones[bit], zeros[bit]] = [zeros[bit], ones[bit]];
    words.broadcast(patterns, cycle);
    for (let bit = 0; bit < next.length; bit++) words.set(patterns.width + bit, ones[bit], zeros[bit]);
    glitches.forEach((cycles, i) => {
      const pulse = -(cycles.filter((struck) => struck === cycle).length % 2);
      words.set(patterns.width + next.length + i, pulse, ~pulse);
    });
    words.evaluate();
    yield cycle;
    for (let bit = 0; bit < next.length; bit++) {
      ones[bit] = words.rails[next[bit]];
      zeros[bit] = words.rails[next[bit] ^ 1];
    }
  }
}

export function* plainTrace(circuit: Circuit, patterns: Vectors, start: string): Steps<Trace> {
  const { netlist } = circuit;
  const glitches = glitchesByNet(circuit);
  const graph = new AndGraph(sourceCount(netlist) + glitches.size, true);
  const sources = graph.sources();
  const pulses = sources.splice(sourceCount(netlist));
  const pulseOf = new Map([...glitches.keys()].map((net, i) => [net, pulses[i]]));
  const literals = lowerNetlist(graph, netlist, sources, (literal, net) =>
    graph.select(pulseOf.get(net) ?? FALSE, literal ^ 1, literal),
  );
  const literalsOf = (nets: Int32Array): number[] => Array.from(nets, (net) => literals[net]);
  const observed = withOpenOutputs(graph, circuit, sources, literalsOf(netlist.outputs));
  const states = ternaryVectors(netlist.flipflopCount, patterns.count);
  if (states.width + glitches.size === 0)
    return { outputs: yield* evaluateAll(graph, observed, patterns), states: trimmed(states) };
  const [words, outputs] = [new PlainWords(graph), ternaryVectors(observed.length, patterns.count)];
  const flipflops = sources.slice(netlist.inputCount);
  for (const cycle of plainCycles(circuit, words, literalsOf(nextStateNets(netlist)), patterns, start)) {
    words.collect(observed, outputs, cycle >>> 5, 1 << cycle);
    words.collect(flipflops, states, cycle >>> 5, 1 << cycle);
    if (cycle % 32 === 0) yield { task: "simulating", done: cycle, total: patterns.count };
  }
  return { outputs: trimmed(outputs), states: trimmed(states) };
}
