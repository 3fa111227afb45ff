import type { TopLevelSpec } from "vega-lite";
import type { Simulation } from "../../simulate/simulate.js";
import { InputError } from "../../support/errors.js";
import { grouped } from "../../support/words.js";
import { PALETTE } from "../theme.js";
import type { ChartOptions } from "../view.js";
import { spreadMap, spreadOf, strikeOf } from "./spread.js";
import { checkCycle, PRIME, sideNames, unitOf } from "./traces.js";
import { type Lane, PIXELS_OF_A_DIGIT, type Window, windowOf } from "./waveform-lanes.js";

const ROLE_COLORS: Readonly<Record<Lane["role"], string>> = {
  input: PALETTE.ink,
  "flip-flop": PALETTE.green,
  probe: PALETTE.purple,
  output: PALETTE.blue,
  other: PALETTE.vermilion,
};
const [LANE_HEIGHT, SWING] = [22, 0.32];
const LEVELS: Readonly<Record<string, number>> = { 0: SWING, 1: -SWING, x: 0 };

function remarks(simulation: Simulation, { cycles, lanes, remark }: Window): string[] {
  const { count } = simulation.runs[0].inputs;
  const shows = (test: (lane: Lane) => boolean): boolean => lanes.some(test);
  const lines = [
    [
      cycles.length < count &&
        `${unitOf(simulation)}s ${grouped(cycles[0] + 1)} to ${grouped(cycles[0] + cycles.length)} of ${grouped(count)}`,
      remark,
    ],
    [
      shows(({ isBus }) => isBus) && "buses in hex",
      shows(({ role }) => role === "other") && "filled where a signal differs",
      simulation.failing?.some((cycle) => cycles.includes(cycle - 1)) && "shaded where an output does",
      shows(({ segments }) => segments.some(({ value }) => value === "x")) && "grey is unknown",
    ],
  ];
  return lines.map((line) => line.filter(Boolean).join("; ")).filter(Boolean);
}

/** A bit is a line at two heights, and a bus a row of boxes with its values. */
function lanesChart(simulation: Simulation, { cycles, lanes, width }: Window): TopLevelSpec {
  const unit = unitOf(simulation);
  const otherName = `${PRIME} ${simulation.runs.length > 1 ? "other circuit: " : ""}${sideNames(simulation)[1]}`;
  const roleName = (role: string): string => (role === "other" ? otherName : role);
  const pieces = lanes.flatMap(({ label, role, isBus, segments }, lane) =>
    segments.map(({ first, length, value, differs }) => {
      const room = Math.floor((length * width) / cycles.length / PIXELS_OF_A_DIGIT) - 1;
      const text = value.length <= room ? value : `…${value.slice(value.length - Math.max(0, room - 1))}`;
      const [from, to] = [first + 0.5, first + length + 0.5];
      return { lane, signal: label, role: roleName(role), isBus, cycle: first + 1, from, to, value, text, differs };
    }),
  );
  const boxes = pieces.filter(({ isBus }) => isBus);
  const steps = pieces
    .filter(({ isBus }) => !isBus)
    .flatMap(({ lane, signal, role, cycle, value, from, to }) =>
      [from, to].map((at) => ({ lane, signal, role, cycle, value, at, level: lane + LEVELS[value] })),
    )
    .map((step, order) => ({ ...step, order }));
  const [start, end] = [cycles[0] + 0.5, cycles[0] + cycles.length + 0.5];
  const x = {
    type: "quantitative" as const,
    title: unit,
    scale: { domain: [start, end], nice: false, zero: false },
    axis: { tickMinStep: 1, tickCount: Math.min(14, cycles.length), grid: false, format: "d" },
  };
  const y = {
    type: "quantitative" as const,
    title: null,
    scale: { domain: [lanes.length - 0.4, -0.6], nice: false },
    axis: {
      values: lanes.map((_, i) => i),
      labelExpr: "signals[datum.value]",
      labelLimit: 420,
      labelOverlap: false,
      grid: false,
    },
  };
  const roles = Object.entries(ROLE_COLORS).filter(([role]) => lanes.some((lane) => lane.role === role));
  const stroke = {
    field: "role",
    type: "nominal" as const,
    title: null,
    scale: { domain: roles.map(([role]) => roleName(role)), range: roles.map(([, color]) => color) },
    legend: { orient: "top" as const, symbolType: "stroke", labelLimit: 700 },
  };
  const tooltip = [{ field: "signal" }, { field: "cycle", title: `from ${unit}` }, { field: "value" }];
  const extent = [
    { calculate: `datum.lane - ${SWING}`, as: "top" },
    { calculate: `datum.lane + ${SWING}`, as: "bottom" },
    { calculate: "(datum.from + datum.to) / 2", as: "middle" },
  ];
  const box = { x: { field: "from", ...x }, x2: { field: "to" }, y: { field: "top", ...y }, y2: { field: "bottom" } };
  const failing = new Set(simulation.failing);
  const strike = [strikeOf(simulation) ?? []].flat().filter(({ cycle }) => cycle > start && cycle < end);
  const strikes = { values: strike.map(({ kind, cycle }) => ({ at: cycle - 0.5, kind })) };
  return {
    width,
    height: LANE_HEIGHT * lanes.length,
    layer: [
      {
        data: {
          values: cycles
            .filter((cycle) => failing.has(cycle + 1))
            .map((cycle) => ({ from: cycle + 0.5, to: cycle + 1.5 })),
        },
        mark: { type: "rect", color: PALETTE.vermilion, opacity: 0.08 },
        encoding: { x: box.x, x2: box.x2 },
      },
      {
        data: { values: pieces.filter(({ differs }) => differs !== "") },
        transform: extent,
        mark: { type: "rect", color: PALETTE.vermilion, opacity: 0.35 },
        encoding: { ...box, tooltip: [...tooltip, { field: "differs" }] },
      },
      {
        data: { values: pieces.filter(({ value }) => value === "x") },
        transform: extent,
        mark: { type: "rect", color: PALETTE.grey, opacity: 0.35 },
        encoding: box,
      },
      {
        data: { values: boxes },
        transform: extent,
        mark: { type: "rect", filled: false, cornerRadius: 4, strokeWidth: 1 },
        encoding: { ...box, stroke, tooltip },
      },
      {
        data: { values: boxes },
        transform: extent,
        mark: { type: "text", font: "DejaVu Sans Mono, Menlo, Consolas, monospace", fontSize: 9.5, color: PALETTE.ink },
        encoding: {
          x: { field: "middle", ...x },
          y: { field: "lane", ...y },
          text: { field: "text" },
          tooltip: [...tooltip, { field: "differs" }],
        },
      },
      {
        data: { values: steps },
        mark: { type: "line", strokeWidth: 1.5 },
        encoding: {
          x: { field: "at", ...x },
          y: { field: "level", ...y },
          order: { field: "order", type: "quantitative" },
          detail: { field: "lane", type: "nominal" },
          stroke,
          tooltip,
        },
      },
      {
        data: strikes,
        mark: { type: "rule", color: PALETTE.ink, strokeDash: [4, 3] },
        encoding: { x: { field: "at", ...x } },
      },
      {
        data: strikes,
        mark: { type: "text", y: -5, color: PALETTE.ink, fontSize: 10 },
        encoding: { x: { field: "at", ...x }, text: { field: "kind" } },
      },
    ],
  };
}

/** The signals over a window of cycles. After a strike, a map of the registers that it reaches comes below. */
export function waveform(simulation: Simulation, { cycle }: ChartOptions = {}): TopLevelSpec {
  if (simulation.runs[0].inputs.count === 0) throw new InputError("this simulation has no patterns to plot");
  checkCycle(simulation, cycle);
  const [window, spread, [first, second]] = [windowOf(simulation, cycle), spreadOf(simulation), sideNames(simulation)];
  const heading = {
    title: {
      text: second ? `${first} against ${second}` : `Waveform of ${first}`,
      subtitle: remarks(simulation, window),
    },
    params: [{ name: "signals", value: window.lanes.map(({ label }) => label) }],
  };
  const lanes = lanesChart(simulation, window);
  if (!spread?.registers.length) return { ...heading, ...lanes } as TopLevelSpec;
  const resolve = { scale: { color: "independent", stroke: "independent" } };
  return { ...heading, vconcat: [lanes, spreadMap(simulation, spread, window.width)], resolve } as TopLevelSpec;
}
