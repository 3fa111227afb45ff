import type { Circuit } from "../circuit/circuit.js";
import { isTransient } from "../circuit/fault.js";
import { glitchesByNet, upsetsByCycle } from "../simulate/trace.js";
import { toBits } from "../support/bits.js";
import { Aig, FALSE } from "./aig.js";
import { type Cycle, lowerCycle, outputDifferences } from "./lower.js";
import type { Latch, System } from "./safety/system.js";

/** A counter that stops after the last of `cycles` (from 0), and for each of them a literal that is 1 just then. */
function clock(aig: Aig, cycles: readonly number[]): { latches: Latch[]; isCycle: Map<number, number> } {
  const end = cycles.reduce((last, cycle) => Math.max(last, cycle + 1), 0);
  const bits = aig.inputs(end === 0 ? 0 : end.toString(2).length);
  const shows = (count: number): number => aig.spells(bits, toBits(count, bits.length));
  let carry = shows(end) ^ 1;
  const latches = bits.toReversed().map((state) => {
    const next = aig.xor(state, carry);
    carry = aig.and(state, carry);
    return { state, next, initial: "0" };
  });
  return { latches, isCycle: new Map(cycles.map((cycle) => [cycle, shows(cycle)])) };
}

/** Builds a system in which circuits with aligned ports run on the same inputs, each with its injected upsets and glitches. */
export class ProductBuilder {
  readonly aig: Aig = new Aig();
  readonly inputs: readonly number[];
  private readonly latches: Latch[] = [];
  private readonly time: ReturnType<typeof clock>;

  constructor(a: Circuit, b: Circuit) {
    this.inputs = this.aig.inputs(a.inputs.length);
    this.time = clock(
      this.aig,
      [...a.faults, ...b.faults].filter(isTransient).map(({ cycle }) => cycle - 1),
    );
  }

  /** The bits of the cycle counter, if there are any of those. */
  get counter(): number[] {
    return this.time.latches.map(({ state }) => state);
  }

  /** For each flip-flop of one of the two circuits: an upset complements it in this cycle. */
  upsets(circuit: Circuit): number[] {
    const flips = circuit.flipflops.map(() => FALSE);
    for (const [when, bits] of upsetsByCycle(circuit))
      for (const bit of bits) flips[bit] = this.aig.xor(flips[bit], this.time.isCycle.get(when) as number);
    return flips;
  }

  /** By net of one of the two circuits: a glitch complements it in this cycle. */
  glitches(circuit: Circuit): (net: number) => number {
    const cycles = glitchesByNet(circuit);
    return (net) =>
      cycles.get(net)?.reduce((flip, when) => this.aig.xor(flip, this.time.isCycle.get(when) as number), FALSE) ??
      FALSE;
  }

  /** A cycle of one of the two circuits, whose flip-flops held `stored` at the clock edge. */
  cycle(circuit: Circuit, stored: readonly number[]): Cycle {
    const state = this.upsets(circuit).map((flip, i) => this.aig.xor(stored[i], flip));
    const glitch = this.glitches(circuit);
    return lowerCycle(this.aig, circuit, [...this.inputs, ...state], (literal, net) =>
      this.aig.xor(literal, glitch(net)),
    );
  }

  /** Makes latches of the graph's inputs `stored`. `start` has `0`, `1` or `x` for each. */
  store(stored: readonly number[], next: readonly number[], start: string): void {
    stored.forEach((state, i) => this.latches.push({ state, next: next[i], initial: start[i] }));
  }

  /** Adds a copy of one of the two circuits. */
  run(circuit: Circuit, start: string, stored: readonly number[] = this.aig.inputs(start.length)): Cycle {
    const cycle = this.cycle(circuit, stored);
    this.store(stored, cycle.next, start);
    return cycle;
  }

  /** Its latches are those stored, in that order, and then the cycle counter. */
  system(bad: number): System {
    return { aig: this.aig, inputs: this.inputs, latches: [...this.latches, ...this.time.latches], bad };
  }
}

/** Two circuits side by side, with the latches of `a` first; `bad` is that an output differs. */
export function productMachine(a: Circuit, b: Circuit, startA: string, startB: string): System {
  const product = new ProductBuilder(a, b);
  const { aig } = product;
  return product.system(aig.some(outputDifferences(aig, product.run(a, startA), product.run(b, startB))));
}
