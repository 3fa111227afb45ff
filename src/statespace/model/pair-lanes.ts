import { AndGraph, FIRST_SOURCE, TRUE } from "../../simulate/and-graph.js";
import { imageOf } from "../../solve/aig.js";
import { Meter } from "../../solve/race.js";
import { lowestBit } from "../../support/bits.js";
import { Random } from "../../support/random.js";
import type { Steps } from "../../support/steps.js";
import type { Mutant, Side } from "./fault-domain.js";

export const LANES = 32;
export const UNSHOWN = -1;

function rootsOf(into: AndGraph, { graph, change }: Mutant, sources: readonly number[]): Int32Array {
  const images = new Int32Array(graph.size);
  images.set(sources, 1);
  for (let node = graph.firstAnd; node < graph.size; node++)
    images[node] =
      change?.kind === "force" && change.literal >> 1 === node
        ? change.literal & 1
        : into.and(imageOf(images, graph.operands[2 * node]), imageOf(images, graph.operands[2 * node + 1]));
  return graph.roots.map((root) => imageOf(images, root));
}

/** The good netlist and one faulty one in three values, with a variant of one sequence in each of 32 lanes. */
export class PairLanes {
  private readonly graph: AndGraph;
  /** By literal, the lanes in which it is known to be true. */
  private readonly known: Int32Array;
  /** The good circuit's literal and the faulty one's, in turn. */
  private readonly outputs: number[] = [];
  /** The literals of both next states, and of both present ones. */
  private readonly next: Int32Array;
  private readonly firstState: number;
  private readonly meter: Meter = new Meter();

  constructor(
    private readonly good: Side,
    private readonly mutant: Mutant,
  ) {
    const { inputs, outputs, flipflops } = good.graph;
    const graph = (this.graph = new AndGraph(inputs + flipflops + mutant.graph.flipflops, true));
    const sources = graph.sources();
    const ours = rootsOf(graph, good, sources.slice(0, inputs + flipflops));
    const theirs = rootsOf(graph, mutant, sources.toSpliced(inputs, flipflops));
    for (let i = 0; i < outputs; i++) this.outputs.push(ours[i], theirs[i]);
    this.next = Int32Array.from([
      ...ours.subarray(outputs, outputs + flipflops),
      ...theirs.subarray(outputs, outputs + mutant.graph.flipflops),
    ]);
    this.firstState = 2 * (FIRST_SOURCE + inputs);
    this.known = new Int32Array(2 * graph.size);
    this.known[TRUE] = -1;
  }

  /** Whether `sequence` tells 32 random pairs of initial states apart, as a test must. Half are pairs of equal states. */
  *separatesSample(sequence: readonly string[]): Steps<boolean> {
    const [random, { flipflops }] = [new Random(), this.good.graph];
    const words: number[] = [];
    this.start(-1, (i) => (words[i] = i < flipflops ? random.word() : words[i - flipflops] ^ (random.word() << 16)));
    return !(yield* this.follow(sequence)).includes(UNSHOWN);
  }

  /**
   * By lane, the first cycle that shows the fault. The lanes of `omitted[cycle]` leave that cycle out, and those of
   * `zeroed` start with 0 for x. It stops once all have shown it.
   */
  run(sequence: readonly string[], omitted?: Int32Array, zeroed: number = 0): Steps<Int32Array> {
    this.start(zeroed, () => 0);
    return this.follow(sequence, omitted);
  }

  /** Where the last run left a lane. */
  statesIn(lane: number): [good: string, faulty: string] {
    const holds = (literal: number): number => (this.known[this.firstState + literal] >>> lane) & 1;
    const bits = Array.from(this.next, (_, i) => (holds(2 * i) ? "1" : holds(2 * i + 1) ? "0" : "x")).join("");
    return [bits.slice(0, this.good.graph.flipflops), bits.slice(this.good.graph.flipflops)];
  }

  /** In the `filled` lanes, an x of flip-flop i takes its bit of `guess(i)`. */
  private start(filled: number, guess: (flipflop: number) => number): void {
    const { known, firstState } = this;
    [...this.good.start[0], ...this.mutant.start[0]].forEach((bit, i) => {
      const [lanes, ones] = bit === "x" ? [filled, guess(i)] : [-1, -Number(bit)];
      [known[firstState + 2 * i], known[firstState + 2 * i + 1]] = [lanes & ones, lanes & ~ones];
    });
  }

  private *follow(sequence: readonly string[], omitted?: Int32Array): Steps<Int32Array> {
    const [first, latched] = [new Int32Array(LANES).fill(UNSHOWN), new Int32Array(2 * this.next.length)];
    for (let cycle = 0, open = -1; cycle < sequence.length && open !== 0; cycle++) {
      const running = ~(omitted?.[cycle] ?? 0);
      if ((running & open) === 0) continue;
      for (let shown = this.cycle(sequence[cycle], running, latched) & open; shown !== 0; shown &= shown - 1) {
        first[lowestBit(shown)] = cycle;
        open &= ~(shown & -shown);
      }
      if (this.meter.add(this.graph.size >> 2)) yield;
    }
    return first;
  }

  /** Returns the lanes in which an output differs. */
  private cycle(input: string, running: number, latched: Int32Array): number {
    const { known, outputs, next, firstState } = this;
    const { operands, firstAnd, size } = this.graph;
    for (let i = 0; i < input.length; i++) {
      const at = 2 * (FIRST_SOURCE + i);
      known[at + 1] = ~(known[at] = input[i] === "1" ? -1 : 0);
    }
    for (let at = 2 * firstAnd; at < 2 * size; at += 2) {
      const a = operands[at];
      const b = operands[at + 1];
      known[at] = known[a] & known[b];
      known[at + 1] = known[a ^ 1] | known[b ^ 1];
    }
    let differs = 0;
    for (let i = 0; i < outputs.length; i += 2)
      differs |= (known[outputs[i]] & known[outputs[i + 1] ^ 1]) | (known[outputs[i] ^ 1] & known[outputs[i + 1]]);
    for (let i = 0; i < latched.length; i++)
      latched[i] = (known[next[i >> 1] ^ (i & 1)] & running) | (known[firstState + i] & ~running);
    known.set(latched, firstState);
    return differs & running;
  }
}
