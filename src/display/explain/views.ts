import { netNamed } from "../../circuit/netlist.js";
import type { MacroTable } from "../../explain/macro.js";
import type { NetTable } from "../../explain/nets.js";
import { plural } from "../../support/words.js";
import { rowsChart } from "../charts/rows-chart.js";
import { cellText } from "../grid.js";
import { circuitLabel } from "../inline.js";
import type { View } from "../view.js";
import { collapsingView } from "./collapsing.js";
import { searchView } from "./search.js";
import { testabilityView } from "./testability.js";

const macroView: View<MacroTable> = {
  tag: "MacroTable",
  summary: ({ circuit, macro, gate, formula }) =>
    `${macro} of ${circuitLabel(circuit)} is ${gate === "LUT" || gate === formula ? "" : `${gate}: `}${cellText(formula, 400)}.`,
  tables: ({ table }) => [{ rows: table }],
  charts: {
    table: ({ macro, table }) => ({
      ...rowsChart(table, { x: "row", y: "value" }, "bar"),
      title: `The table of ${macro}`,
    }),
  },
  scene: ({ circuit, macro }) => ({
    circuit,
    tables: true,
    highlight: { nets: [netNamed(circuit.netlist, macro)], meaning: "The macro that is explained" },
  }),
};

const netView: View<NetTable> = {
  tag: "NetTable",
  summary({ situation: { circuit }, nets, pattern, shows }) {
    const subject = `${circuitLabel(circuit)}: ${plural(nets.length, "net")}`;
    if (pattern === undefined) return `${subject}.`;
    const effect = shows ? "reaches an output" : "reaches no output";
    const finding =
      shows === undefined ? "" : ` The fault ${effect}${circuit.flipflops.length > 0 ? " or flip-flop" : ""}.`;
    return `${subject} under the pattern ${pattern}.${finding}`;
  },
  tables: ({ nets }) => [{ rows: nets }],
  scene: ({ situation }) => situation,
};

export const explainViews: readonly View[] = [macroView, netView, testabilityView, collapsingView, searchView];
