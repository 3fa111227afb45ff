import type { TopLevelSpec } from "vega-lite";
import { faultText } from "../../circuit/fault.js";
import type { Simulation } from "../../simulate/simulate.js";
import { InputError } from "../../support/errors.js";
import { listed } from "../../support/words.js";
import { CHART_WIDTH, PALETTE } from "../theme.js";
import { correctionWindow, hardenedRun } from "./correction-lanes.js";

const LONGEST_LABEL = 7;
const LEVELS: Readonly<Record<string, number>> = { 0: 0.3, 1: -0.3, x: 0 };

/** Whether `correctionChart` applies. */
export function showsCorrection(simulation: Simulation): boolean {
  return hardenedRun(simulation) !== undefined;
}

/** A waveform of a hardened circuit: the upset in the register, the position number, and the corrected state. */
export function correctionChart(simulation: Simulation): TopLevelSpec {
  const run = hardenedRun(simulation);
  if (!run?.circuit.protection)
    throw new InputError('the chart "correction" needs a simulation of a hardened circuit', { subject: "kind" });
  if (run.inputs.count === 0) throw new InputError("this simulation has no patterns to plot");
  const { circuit, cycles, lanes, judged } = correctionWindow(simulation, run, run.circuit.protection);
  const cells = lanes.flatMap(({ signal, wire, values, marked }, lane) =>
    values.map((value, i) => ({
      signal,
      wire,
      lane,
      value,
      marked: marked?.[i] ?? false,
      label: value.length > LONGEST_LABEL ? `${value.slice(0, LONGEST_LABEL - 1)}…` : value,
      cycle: cycles[i],
    })),
  );
  const steps = cells
    .filter(({ wire }) => wire)
    .flatMap(({ lane, cycle, value }) =>
      [-0.5, 0.5].map((side) => ({ lane, at: cycle + side, level: lane + LEVELS[value] })),
    )
    .map((point, order) => ({ ...point, order }));
  const x = {
    type: "quantitative" as const,
    title: "cycle",
    scale: { domain: [cycles[0] - 0.5, cycles[0] + cycles.length - 0.5], nice: false },
    axis: { values: [...cycles], grid: false, format: "d" },
  };
  const y = {
    type: "quantitative" as const,
    title: "signal",
    scale: { domain: [lanes.length - 0.4, -0.6], nice: false },
    axis: { values: [...lanes.keys()], labelExpr: "signals[datum.value]", grid: false },
  };
  const injected = circuit.faults.length > 0 ? `with ${listed(circuit.faults.map(faultText), "and", 3)}` : "";
  return {
    title: {
      text: `${circuit.name} ${injected}`.trim(),
      subtitle: `shaded: a struck bit, a failed check${judged ? ", a wrong output" : ""}`,
    },
    width: CHART_WIDTH,
    height: 24 * lanes.length,
    params: [{ name: "signals", value: lanes.map(({ signal }) => signal) }],
    data: { values: cells },
    layer: [
      {
        transform: [
          { calculate: "datum.cycle - 0.48", as: "left" },
          { calculate: "datum.cycle + 0.48", as: "right" },
          { calculate: "datum.lane - 0.42", as: "top" },
          { calculate: "datum.lane + 0.42", as: "bottom" },
        ],
        mark: { type: "rect", cornerRadius: 3 },
        encoding: {
          x: { field: "left", ...x },
          x2: { field: "right" },
          y: { field: "top", ...y },
          y2: { field: "bottom" },
          color: { condition: { test: "datum.marked", value: PALETTE.vermilion }, value: PALETTE.sky },
          opacity: {
            condition: [
              { test: "datum.marked", value: 0.4 },
              { test: "datum.wire", value: 0 },
            ],
            value: 0.2,
          },
          tooltip: [{ field: "signal" }, { field: "cycle" }, { field: "value" }],
        },
      },
      {
        data: { values: steps },
        mark: { type: "line", color: PALETTE.ink, strokeWidth: 1.5 },
        encoding: {
          x: { field: "at", ...x },
          y: { field: "level", ...y },
          detail: { field: "lane", type: "nominal" },
          order: { field: "order", type: "quantitative" },
        },
      },
      {
        transform: [{ filter: "!datum.wire" }],
        mark: { type: "text", color: PALETTE.ink, fontSize: 10 },
        encoding: {
          x: { field: "cycle", ...x },
          y: { field: "lane", ...y },
          text: { field: "label" },
          tooltip: [{ field: "signal" }, { field: "cycle" }, { field: "value" }],
        },
      },
    ],
  };
}
