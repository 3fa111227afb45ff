import type { Circuit } from "../circuit/circuit.js";
import { nextStateNets } from "../circuit/netlist.js";
import { upsetsByCycle } from "../simulate/trace.js";
import { toBits } from "../support/bits.js";
import { Aig, TRUE } from "./aig.js";
import { type Cycle, lowerCycle, outputDifferences } from "./lower.js";
import type { Latch, System } from "./safety/system.js";

/** A counter that stops after the last of `cycles` (from 0), and for each of them a literal that is 1 just then. */
function clock(aig: Aig, cycles: readonly number[]): { latches: Latch[]; isCycle: Map<number, number> } {
  const end = cycles.reduce((last, cycle) => Math.max(last, cycle + 1), 0);
  const bits = aig.inputs(end === 0 ? 0 : end.toString(2).length);
  const shows = (count: number): number =>
    aig.every(Array.from(toBits(count, bits.length), (digit, i) => bits[i] ^ TRUE ^ Number(digit)));
  let carry = shows(end) ^ 1;
  const latches = bits.toReversed().map((state) => {
    const next = aig.xor(state, carry);
    carry = aig.and(state, carry);
    return { state, next, initial: "0" };
  });
  return { latches, isCycle: new Map(cycles.map((cycle) => [cycle, shows(cycle)])) };
}

/**
 * Two circuits with aligned ports, on the same inputs; `bad` is that an output differs. A start has `0`, `1` or
 * `x` for each flip-flop. The latches are those of `a`, those of `b`, and a cycle counter if upsets were injected.
 */
export function productMachine(a: Circuit, b: Circuit, startA: string, startB: string): System {
  const aig = new Aig();
  const inputs = aig.inputs(a.inputs.length);
  const time = clock(aig, [...upsetsByCycle(a).keys(), ...upsetsByCycle(b).keys()]);
  const side = (circuit: Circuit, start: string): { cycle: Cycle; latches: Latch[] } => {
    const stored = aig.inputs(circuit.flipflops.length);
    const seen = [...stored];
    for (const [when, bits] of upsetsByCycle(circuit))
      for (const bit of bits) seen[bit] = aig.xor(seen[bit], time.isCycle.get(when) as number);
    const cycle = lowerCycle(aig, circuit, [...inputs, ...seen]);
    const next = nextStateNets(circuit.netlist);
    return { cycle, latches: stored.map((state, i) => ({ state, next: cycle.nets[next[i]], initial: start[i] })) };
  };
  const [first, second] = [side(a, startA), side(b, startB)];
  const bad = aig.some(outputDifferences(aig, first.cycle, second.cycle));
  return { aig, inputs, latches: [...first.latches, ...second.latches, ...time.latches], bad };
}
