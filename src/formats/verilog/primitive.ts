// User-defined primitives (IEEE 1364, section 8), of which cell libraries make their multiplexers and flip-flops.
import type { Module } from "../design/module.js";
import { MOST_TABLE_INPUTS, type Row, TransitionTable } from "../design/transition-table.js";

const EDGES: Readonly<Record<string, string>> = { r: "01", p: "01", f: "10", n: "10", "*": "??" };

/** Gives `module` the function of the table whose tokens are `text`. Returns why it cannot, if so. */
export function defineByTable(module: Module, text: string): string | undefined {
  const [inputs, outputs] = [module.portNets("input"), module.portNets("output")];
  const fields = text
    .toLowerCase()
    .split(";")
    .slice(0, -1)
    .map((row) => row.split(":"));
  const rows = fields.map((row): Row => {
    const entries = row[0].match(/\(..\)|./g) ?? [];
    const levels = entries.map((entry) => EDGES[entry] ?? entry.replace(/[()]/g, ""));
    return { inputs: levels, state: row.length > 2 ? row[1] : "?", result: row[row.length - 1] };
  });
  const fit = inputs.length <= MOST_TABLE_INPUTS && rows.every((row) => row.inputs.length === inputs.length);
  if (outputs.length !== 1 || !fit) return "has a table that does not fit its ports";
  const table = new TransitionTable(module, inputs, outputs[0], rows);
  return fields.every((row) => row.length === 2) ? void table.defineGate() : table.defineStorage();
}
