import { type Circuit, stateText } from "../../circuit/circuit.js";
import { cubesWhere } from "../../circuit/cover.js";
import { lowerNetlist, ternaryLogic } from "../../circuit/lower.js";
import { nextStateNets } from "../../circuit/netlist.js";
import { speltState } from "../../circuit/start.js";
import { rowsByState, stateNamed } from "../../circuit/state-table.js";
import { toBits } from "../../support/bits.js";
import { InputError } from "../../support/errors.js";
import { plural } from "../../support/words.js";

export interface Move {
  readonly input: string;
  readonly output: string;
  readonly to: string;
}

/** A machine's states by name, and the moves out of each. */
export interface StateGraph {
  /** All states, where they are few enough to list. */
  readonly states: readonly string[];
  movesFrom(state: string): readonly Move[];
}

const MOST_INPUTS = 8;
const MOST_LISTED_FLIPFLOPS = 4;

function netlistMoves(circuit: Circuit, state: string): Move[] {
  const { netlist } = circuit;
  const code = circuit.codes?.find((named) => named.state === state)?.code ?? speltState(circuit, state);
  const rows = new Map<string, Uint8Array>();
  for (let row = 0; row < 2 ** netlist.inputCount; row++) {
    const values = lowerNetlist(ternaryLogic, netlist, toBits(row, netlist.inputCount) + code);
    const effect = [netlist.outputs, nextStateNets(netlist)]
      .map((nets) => Array.from(nets, (net) => values[net]).join(""))
      .join(" ");
    const table = rows.get(effect) ?? new Uint8Array(2 ** netlist.inputCount);
    table[row] = 1;
    rows.set(effect, table);
  }
  return [...rows].flatMap(([effect, table]) => {
    const [output, next] = effect.split(" ");
    return cubesWhere(table, 1).map((input) => ({ input, output, to: stateText(circuit, next) }));
  });
}

export function stateGraphOf(circuit: Circuit): StateGraph {
  const { table, flipflops, inputs, name } = circuit;
  if (table) {
    return {
      states: table.states,
      movesFrom: (state) =>
        rowsByState(table)[stateNamed(table, state)].map(({ input, output, to }) => ({
          input,
          output,
          to: to === undefined ? state : table.states[to],
        })),
    };
  }
  if (flipflops.length === 0)
    throw new InputError(`${name} has no flip-flops, so it has no state diagram`, { subject: "states" });
  if (inputs.length > MOST_INPUTS) {
    throw new InputError(
      `the state diagram of a netlist takes up to ${MOST_INPUTS} inputs, and ${name} has ${plural(inputs.length, "input")}`,
      { subject: "states" },
    );
  }
  const codes =
    flipflops.length > MOST_LISTED_FLIPFLOPS
      ? []
      : Array.from({ length: 2 ** flipflops.length }, (_, code) => toBits(code, flipflops.length));
  return { states: circuit.states ?? codes, movesFrom: (state) => netlistMoves(circuit, state) };
}
