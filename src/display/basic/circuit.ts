import type { TopLevelSpec } from "vega-lite";
import type { Circuit } from "../../circuit/circuit.js";
import { faultText } from "../../circuit/fault.js";
import { faninsOf, isMacro, levelsOf } from "../../circuit/netlist.js";
import { InputError } from "../../support/errors.js";
import { listed, plural } from "../../support/words.js";
import { rowsChart } from "../charts/rows-chart.js";
import {
  circuitListCharts,
  defaultProtectionChart,
  describeProtection,
  protectionCharts,
} from "../harden/protection.js";
import { describeRedesign, redesignCharts, redesignTables } from "../redesign/redesign.js";
import type { Table, View } from "../view.js";

function summary(circuit: Circuit): string {
  const { name, inputs, outputs, flipflops, macros, depth, faults, table, notes } = circuit;
  const ports = [plural(inputs.length, "input"), plural(outputs.length, "output")];
  const size = table
    ? `a state table with ${listed([plural(table.states.length, "state"), ...ports])}`
    : `${listed([...ports, ...(flipflops.length > 0 ? [plural(flipflops.length, "flip-flop")] : []), plural(macros.length, "macro")])}, ${depth} deep`;
  return [
    `${name}: ${size}.`,
    ...describeProtection(circuit),
    ...describeRedesign(circuit),
    ...(faults.length > 0 ? [`Injected: ${listed(faults.map(faultText))}.`] : []),
    ...notes.map((note) => `Note: ${note}`),
  ].join("\n");
}

function tables({ table, codes }: Circuit): Table[] {
  if (!table) return codes ? [{ rows: codes }] : [];
  const { states } = table;
  return [
    {
      rows: table.rows.map(({ from, input, to, output }) => ({
        state: states[from],
        input,
        next: to === undefined ? null : states[to],
        output,
      })),
    },
  ];
}

function macroChart({ netlist, name }: Circuit, measure: string, of: (net: number) => number): TopLevelSpec {
  const rows = netlist.names.flatMap((_, net) => (isMacro(netlist, net) ? [{ [measure]: of(net) }] : []));
  if (rows.length === 0) throw new InputError(`${name} has no macros to plot`);
  return { ...rowsChart(rows, { x: measure }, "histogram"), title: `The macros of ${name} by ${measure}` };
}

export const circuitView: View<Circuit> = {
  tag: "Circuit",
  summary,
  tables: (circuit) => [...redesignTables(circuit), ...tables(circuit)],
  charts: {
    levels: (circuit) => macroChart(circuit, "level", (net) => levelsOf(circuit.netlist)[net]),
    widths: (circuit) => macroChart(circuit, "number of inputs", (net) => faninsOf(circuit.netlist, net).length),
    ...protectionCharts,
    ...redesignCharts,
  },
  defaultChart: (circuit) => (circuit.redesign ? "redesign" : (defaultProtectionChart(circuit) ?? "levels")),
  listCharts: circuitListCharts,
  scene: (circuit) => ({ circuit }),
};
