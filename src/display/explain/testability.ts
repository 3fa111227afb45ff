import type { TopLevelSpec } from "vega-lite";
import { isMacro, netNamed } from "../../circuit/netlist.js";
import type { Testability, TestabilityRow } from "../../explain/testability.js";
import { plural } from "../../support/words.js";
import { rowsChart } from "../charts/rows-chart.js";
import type { Scene, View } from "../view.js";
import { stepwise } from "./stepwise.js";

const MOST_NETS_PLOTTED = 30;
const MEASURES = { cc0: "set to 0", cc1: "set to 1", co: "observe" } as const;
const costOf = (cost: number | null): number => cost ?? Infinity;
const costText = (cost: number | null): string => String(cost ?? "∞");

/** What it takes to test the harder of a net's two stuck-at faults. */
const effortOf = ({ cc0, cc1, co }: TestabilityRow): number => Math.max(costOf(cc0), costOf(cc1)) + costOf(co);

function summary({ circuit, nets, notes }: Testability): string {
  const hardest = Object.entries(MEASURES).map(([measure, verb]) => {
    const of = (row: TestabilityRow): number | null => row[measure as keyof typeof MEASURES];
    const row = nets.reduce((worst, row) => (costOf(of(row)) > costOf(of(worst)) ? row : worst));
    return `to ${verb}, ${row.net} (${costText(of(row))})`;
  });
  return [
    `${circuit.name}: the SCOAP estimates of ${plural(nets.length, "net")}. Hardest ${hardest.join("; ")}.`,
    ...notes,
  ].join("\n");
}

function measuresChart({ circuit, nets }: Testability): TopLevelSpec {
  const hardest = new Set(nets.toSorted((a, b) => effortOf(b) - effortOf(a) || 0).slice(0, MOST_NETS_PLOTTED));
  const rows = nets
    .filter((row) => hardest.has(row))
    .flatMap((row) =>
      Object.entries(MEASURES).map(([measure, verb]) => ({
        net: row.net,
        measure: `${measure}: ${verb}`,
        effort: row[measure as keyof typeof MEASURES],
      })),
    );
  const subtitle =
    hardest.size < nets.length ? `The ${hardest.size} hardest of ${plural(nets.length, "net")}` : undefined;
  return {
    ...rowsChart(rows, { x: "net", y: "effort", color: "measure" }, "bar"),
    title: { text: `How hard the nets of ${circuit.name} are to set and to observe`, subtitle },
  };
}

function sceneAfter({ circuit, nets, steps, notes }: Testability, done: number, chosen: boolean): Scene {
  const { netlist } = circuit;
  const known = new Map(steps.slice(0, done).map(({ net, measure, value }) => [`${measure} ${net}`, costText(value)]));
  const labelOf = (net: number): string => {
    const of = (measure: string): string => known.get(`${measure} ${netlist.names[net]}`) ?? "?";
    return `${isMacro(netlist, net) ? `${of("cc0")},${of("cc1")}` : "1,1"} (${of("co")})`;
  };
  const last = chosen ? steps[done - 1] : undefined;
  const worst = nets.reduce((worst, row) => (effortOf(row) > effortOf(worst) ? row : worst));
  const working = last && `${last.measure} of ${last.net} is ${last.sum || "∞"}: ${last.by}`;
  return {
    circuit,
    labels: (place, net) => (place === "nets" ? labelOf(net) : undefined),
    highlight: {
      nets: chosen && !last ? [] : [netNamed(netlist, (last ?? worst).net)],
      meaning: working ? `Step ${done}: ${working}` : "Hardest to test",
    },
    remarks: ["A net reads cc0,cc1 (co): the effort to set it to 0, to 1, and to observe it.", ...notes],
  };
}

export const testabilityView: View<Testability> = {
  tag: "Testability",
  summary,
  tables: ({ nets }) => [{ rows: nets }],
  charts: { measures: measuresChart },
  ...stepwise(sceneAfter),
};
