import { completions } from "../circuit/cube.js";
import { statesWithin } from "../circuit/start.js";
import { stateCount } from "../statespace/model/fault-domain.js";
import type { Pair, Side } from "./finding.js";

/**
 * The codes of a state table's named states that its start allows. Nothing if unused codes count as states too:
 * in a netlist, beside an encoded table, or where a faulty power-up may leave one.
 */
export function namedStarts({ circuit, start }: Side, pair: Pair): string[] | undefined {
  const { table, codes, faults } = circuit;
  if (!table || !codes || pair.some((side) => side.circuit.codes && !side.circuit.table)) return undefined;
  if (faults.some(({ kind }) => kind === "powerup")) return undefined;
  const allowed = statesWithin(circuit, start).map((state) => codes[state].code);
  return allowed.length > 0 ? allowed : undefined;
}

/** Every state that a side may start in, unless there are more than `most`. */
export function listedStarts(side: Side, pair: Pair, most: number): string[] | undefined {
  const named = namedStarts(side, pair);
  if (named) return named.length <= most ? named : undefined;
  return stateCount({ start: [side.start] }) <= most ? [...completions(side.start)] : undefined;
}
