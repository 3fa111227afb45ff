import { lazy } from "../../support/memo.js";
import { type GateList, ONE } from "./gate-list.js";

/** Gives a signal that is 1 in one cycle alone, from 0 up to `last`. The counter behind it is added on first use. */
export function cycleCounter(gates: GateList, last: number): (cycle: number) => number {
  const counter = lazy(() => {
    const bits: number[] = [];
    let carry = ONE;
    while (2 ** bits.length <= last) {
      const bit = gates.flipflop("0");
      gates.connect(bit, gates.xor(bit, carry));
      carry = gates.and(carry, bit);
      bits.unshift(bit);
    }
    // The top bit stays set, so that no cycle comes round again.
    const overflow = gates.flipflop("0");
    gates.connect(overflow, gates.or(overflow, carry));
    return [overflow, ...bits];
  });
  const pulses = new Map<number, number>();
  return (cycle) => {
    const bits = counter();
    if (!pulses.has(cycle)) pulses.set(cycle, gates.equal(bits, cycle.toString(2).padStart(bits.length, "0")));
    return pulses.get(cycle) as number;
  };
}
