import { InputError } from "../support/errors.js";
import { memoized } from "../support/memo.js";
import { didYouMean } from "../support/words.js";
import { type Cube, cubesMeet, intersectCubes, subtractCube } from "./cube.js";

export interface Transition {
  readonly from: number;
  readonly input: Cube;
  /** Left out where the row gives no next state. */
  readonly to?: number;
  /** `-` where the row leaves an output open. */
  readonly output: Cube;
}

/**
 * A Mealy machine. Rows may overlap where they agree. Where no row gives a next state the machine stays;
 * where none gives an output, that output is open.
 */
export interface StateTable {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** In the order in which the table first names them, the reset state first. */
  readonly states: readonly string[];
  /** Whether the file says that the machine powers up in its first state. */
  readonly declaresReset: boolean;
  readonly rows: readonly Transition[];
  /** Outputs that no row gives are 0 instead of open. */
  readonly complete?: boolean;
}

export const rowsByState: (table: StateTable) => readonly (readonly Transition[])[] = memoized((table) => {
  const groups = table.states.map((): Transition[] => []);
  for (const row of table.rows) groups[row.from].push(row);
  return groups;
});

export function stateNamed(table: Pick<StateTable, "name" | "states">, name: string): number {
  const state = table.states.indexOf(name);
  if (state >= 0) return state;
  throw new InputError(`${table.name} has no state ${name}`, { subject: name, hint: didYouMean(name, table.states) });
}

/** One cycle on an input of known bits. Open outputs are `-`. */
export function stepTable(table: StateTable, state: number, input: string): { to: number; output: Cube } {
  let [to, output] = [state, "-".repeat(table.outputs.length)];
  for (const row of rowsByState(table)[state]) {
    if (!cubesMeet(row.input, input)) continue;
    to = row.to ?? to;
    output = intersectCubes(output, row.output);
  }
  return { to, output: table.complete ? output.replaceAll("-", "0") : output };
}

/** The table with the next state, or else the output, replaced in state `from` on the inputs of `input`. */
export function overrideTransition(
  table: StateTable,
  from: number,
  input: Cube,
  change: { readonly to: number } | { readonly output: Cube },
): StateTable {
  const open = "-".repeat(table.outputs.length);
  let placed = false;
  const rows = table.rows.flatMap((row): Transition[] => {
    if (row.from !== from || !cubesMeet(row.input, input)) return [row];
    const common = intersectCubes(row.input, input);
    placed ||= common === input;
    return [
      ...subtractCube(row.input, input).map((rest) => ({ ...row, input: rest })),
      { ...row, input: common, ...change },
    ];
  });
  return { ...table, rows: placed ? rows : [...rows, { from, input, output: open, ...change }] };
}
