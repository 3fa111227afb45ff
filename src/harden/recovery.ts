import type { Circuit } from "../circuit/circuit.js";
import { Op } from "../circuit/netlist.js";
import type { Gates } from "./gates.js";

/** 1 unless exactly one of `pins` is. Far smaller than a comparison with each one-hot code. */
function notOneHot(gates: Gates, pins: readonly number[]): number {
  const clashes: number[] = [];
  let level = pins;
  while (level.length > 1) {
    const below = level;
    level = Array.from({ length: Math.ceil(below.length / 2) }, (_, i) => {
      const pair = below.slice(2 * i, 2 * i + 2);
      if (pair.length === 1) return pair[0];
      clashes.push(gates.add(`both_hot${clashes.length}`, Op.And, pair));
      return gates.add(`either_hot${clashes.length - 1}`, Op.Or, pair);
    });
  }
  return gates.add("illegal", Op.Or, [gates.add("none_hot", Op.Not, level), ...clashes]);
}

export function illegalCode(gates: Gates, data: readonly number[], legal: readonly string[]): number | undefined {
  if (legal.length === 2 ** data.length) return undefined;
  if (legal.length > 1 && legal.length === data.length && legal.every((code) => /^0*10*$/.test(code)))
    return notOneHot(gates, data);
  const matches = legal.map((code, state) => gates.match(`is_code${state}`, code, data));
  return gates.add("illegal", matches.length === 1 ? Op.Not : Op.Nor, matches);
}

/** `wrong` while no reset is active: a reset must lead to the reset state from any word, not to the recovery state. */
export function unlessReset(gates: Gates, { resets }: Circuit, wrong: number): number {
  if (resets.length === 0) return wrong;
  const pins = [wrong, ...resets.map(({ input }) => gates.builder.net(input))];
  return gates.match("recovering", `1${resets.map(({ active }) => 1 - active).join("")}`, pins);
}
