import type { TopLevelSpec } from "vega-lite";
import type { FaultSimulation } from "../../faultsim/simulate-faults.js";
import { grouped, plural } from "../../support/words.js";
import { CHART_WIDTH, CLASS_COLORS, PALETTE } from "../theme.js";
import type { View } from "../view.js";
import { placeChart } from "./class-charts.js";
import { distinctLabels, percentText } from "./words.js";

const MEASURES = {
  coefficient: { label: "detection coefficient", color: CLASS_COLORS.partial },
  multiple: { label: "multiple observation", color: CLASS_COLORS.detected },
  single: { label: "single observation", color: PALETTE.green },
  ternary: { label: "three values", color: PALETTE.ink },
};
type Measure = keyof typeof MEASURES;

/** Longer runs are drawn on a logarithmic axis, since most faults fall early. */
const LONGEST_LINEAR = 200;

function summary({
  circuit,
  observe,
  length,
  total,
  detected,
  unknown,
  coverage,
  coefficient,
  notes,
}: FaultSimulation): string {
  const how =
    circuit.flipflops.length === 0 ? "" : observe === "ternary" ? " in three values" : ` under ${observe} observation`;
  const found = `${circuit.name}: ${plural(length, "pattern")} detect${length === 1 ? "s" : ""} ${grouped(detected)} of ${plural(total, "fault")}${how} (${percentText(coverage)})`;
  return [
    `${found}${unknown > 0 ? `; ${grouped(unknown)} unknown` : ""}.`,
    ...(observe === "multiple" ? [`The fault detection coefficient is ${percentText(coefficient)}.`] : []),
    ...notes,
  ].join("\n");
}

function linesChart(
  title: string,
  values: readonly { length: number; percent: number; line: string }[],
  scale?: { domain: string[]; range: string[] },
): TopLevelSpec {
  const long = values.some(({ length }) => length > LONGEST_LINEAR);
  return {
    title,
    width: CHART_WIDTH,
    data: { values: values.map((value) => ({ ...value, percent: Number(value.percent.toFixed(3)) })) },
    mark: { type: "line", interpolate: "step-after", point: values.every(({ length }) => length === 1) },
    encoding: {
      x: {
        field: "length",
        type: "quantitative",
        title: "patterns applied",
        scale: { type: long ? "log" : "linear", nice: false },
        axis: { tickMinStep: 1 },
      },
      y: { field: "percent", type: "quantitative", title: "percent", scale: { domain: [0, 100] } },
      color: {
        field: "line",
        type: "nominal",
        title: null,
        scale,
        sort: null,
        legend: new Set(values.map(({ line }) => line)).size > 1 ? { orient: "bottom", columns: 4 } : null,
      },
      tooltip: [{ field: "line", title: "measure" }, { field: "length" }, { field: "percent" }],
    },
  };
}

function coverageChart({ circuit, curve }: FaultSimulation): TopLevelSpec {
  const measures = (Object.keys(MEASURES) as Measure[]).filter((measure) => curve[0]?.[measure] !== undefined);
  const values = measures.flatMap((measure) =>
    curve.map((point) => ({ length: point.length, percent: point[measure] ?? 0, line: MEASURES[measure].label })),
  );
  const scale = {
    domain: measures.map((measure) => MEASURES[measure].label),
    range: measures.map((measure) => MEASURES[measure].color),
  };
  return linesChart(`${circuit.name}: coverage against sequence length`, values, scale);
}

function coveragesChart(results: readonly FaultSimulation[]): TopLevelSpec {
  const names = distinctLabels(results.map(({ circuit, observe }) => `${circuit.name}, ${observe}`));
  const values = results.flatMap(({ curve, observe }, i) =>
    curve.map((point) => ({
      length: point.length,
      percent: point[observe] ?? 0,
      line: names[i],
    })),
  );
  return linesChart("Coverage against sequence length", values);
}

export const faultSimulationView: View<FaultSimulation> = {
  tag: "FaultSimulation",
  summary,
  tables: ({ faults }) => [{ rows: faults }],
  charts: {
    coverage: coverageChart,
    place({ circuit, faults }) {
      const rows = faults.map(({ fault, detected }) => ({
        fault,
        class: detected ? ("detected" as const) : ("undetected" as const),
      }));
      return placeChart(`${circuit.name}: detected faults by place`, circuit, rows, ["detected", "undetected"]);
    },
  },
  listCharts: { coverage: coveragesChart },
};
