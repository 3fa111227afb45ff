import type { Circuit } from "../circuit/circuit.js";
import { Op } from "../circuit/netlist.js";
import type { Gates } from "./gates.js";
import type { Word } from "./words.js";

/** Where the protected bits go after an error, or after a value outside `legal`. */
export interface Recovery {
  /** A state of the whole machine. */
  readonly state: string;
  /** Values of the protected bits, in the machine's order. */
  readonly legal?: readonly string[];
}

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

function illegalCode(gates: Gates, data: readonly number[], legal: readonly string[]): number | undefined {
  if (legal.length === 2 ** data.length) return undefined;
  if (legal.length > 1 && legal.length === data.length && legal.every((code) => /^0*10*$/.test(code)))
    return notOneHot(gates, data);
  const matches = legal.map((code, state) => gates.match(`is_code${state}`, code, data));
  return gates.add("illegal", matches.length === 1 ? Op.Not : Op.Nor, matches);
}

/** `wrong` while no reset is active: a reset must lead to the reset state from any word, not to the recovery state. */
function unlessReset(gates: Gates, { resets }: Circuit, wrong: number): number {
  if (resets.length === 0) return wrong;
  const pins = [wrong, ...resets.map(({ input }) => gates.builder.net(input))];
  return gates.match("recovering", `1${resets.map(({ active }) => 1 - active).join("")}`, pins);
}

/** For each word, the net that sends it to the recovery state. `errors` are by word, and count for all on one edge. */
export function lostByWord(
  gates: Gates,
  machine: Circuit,
  words: readonly Word[],
  state: readonly number[],
  errors: readonly number[],
  { state: goal, legal }: Recovery,
): (number | undefined)[] {
  const chosen = words.flatMap(({ bits }) => bits).sort((a, b) => a - b);
  const leadsElsewhere = chosen.some((bit) => goal[bit] !== machine.reset[bit]);
  const guarded = (wrong?: number): number | undefined =>
    wrong !== undefined && leadsElsewhere ? unlessReset(gates, machine, wrong) : wrong;
  if (errors.length === 0) {
    const data = chosen.map((bit) => state[bit]);
    const lost = guarded(legal && illegalCode(gates, data, legal));
    return words.map(() => lost);
  }
  const byEdge = new Map<number | undefined, number | undefined>();
  for (const edge of new Set(words.map((word) => word.edge))) {
    const own = errors.filter((_, w) => words[w].edge === edge);
    byEdge.set(edge, guarded(own.length > 1 ? gates.add("any_error", Op.Or, own) : own[0]));
  }
  return words.map(({ edge }) => byEdge.get(edge));
}
