import type { Circuit } from "../circuit/circuit.js";
import { truthTable } from "../circuit/cover.js";
import { coverOfGate, faninsOf, isMacro, netNamed } from "../circuit/netlist.js";
import { toBits } from "../support/bits.js";
import { InputError } from "../support/errors.js";
import { checkLimit } from "../support/limits.js";
import { type Tagged, tagged, withHidden } from "../support/tag.js";
import { formulaOf, gateName } from "./gate-functions.js";

export interface MacroTable extends Tagged<"MacroTable"> {
  readonly circuit: Circuit;
  readonly macro: string;
  /** `NAND` and so on, or `LUT` for a table that is no plain gate. */
  readonly gate: string;
  readonly inputs: readonly string[];
  readonly formula: string;
  /** `row` is the bits that a flip names; each pin also has a column. */
  readonly table: readonly { readonly row: string; readonly value: number; readonly [pin: string]: string | number }[];
}

/** The truth table of one macro. */
export function explainMacro(circuit: Circuit, macro: string): MacroTable {
  const { netlist } = circuit;
  const net = netNamed(netlist, macro);
  if (!isMacro(netlist, net))
    throw new InputError(`${macro} is no macro of ${circuit.name}, so it has no truth table`, { subject: macro });
  const inputs = Array.from(faninsOf(netlist, net), (fanin) => netlist.names[fanin]);
  checkLimit("tableInputs", inputs.length, { subject: macro });
  // A record would put a name that is a number before all others, out of the order of the pins.
  const isTaken = (name: string, pin: number): boolean =>
    name === "row" || name === "value" || /^\d+$/.test(name) || inputs.indexOf(name) !== pin;
  const columns = inputs.map((name, pin) => (isTaken(name, pin) ? `${name}:${pin + 1}` : name));
  const table = Array.from(truthTable(coverOfGate(netlist, net)), (value, number) => {
    const row = toBits(number, inputs.length);
    return { row, ...Object.fromEntries(columns.map((name, pin) => [name, Number(row[pin])])), value };
  });
  const fields = { macro, gate: gateName(netlist, net), inputs, formula: formulaOf(netlist, net), table };
  return tagged("MacroTable", withHidden(fields, { circuit }));
}
