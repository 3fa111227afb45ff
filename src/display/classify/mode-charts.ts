import type { TopLevelSpec } from "vega-lite";
import { faultText } from "../../circuit/fault.js";
import { partsOf } from "../../circuit/fault-models.js";
import { type Classification, FAULT_CLASSES } from "../../classify/classification.js";
import type { ClassifyOptions } from "../../classify/classify.js";
import type { AnalysisOptions } from "../../support/budget.js";
import { InputError } from "../../support/errors.js";
import { CHART_WIDTH } from "../theme.js";
import { classColor } from "./class-charts.js";
import { modeName, modeText } from "./words.js";

const HALF_COLUMN = 0.12;

export function haveSameFaults(results: readonly Classification[]): boolean {
  const textOf = ({ faults }: Classification): string =>
    faults.map(({ fault }) => partsOf(fault).map(faultText).join()).join("\n");
  return new Set(results.map(textOf)).size === 1;
}

/** One band for each pair of classes, from its place in one column to its place in the next. */
function bandsBetween(left: Classification, right: Classification, column: number): object[] {
  const bottoms = (result: Classification): number[] =>
    FAULT_CLASSES.map((_, rank) => FAULT_CLASSES.slice(0, rank).reduce((sum, name) => sum + result[name], 0));
  const [leftUsed, rightUsed] = [bottoms(left), bottoms(right)];
  return FAULT_CLASSES.flatMap((from, i) =>
    FAULT_CLASSES.flatMap((to, j) => {
      const faults = left.faults.filter((row, place) => row.class === from && right.faults[place].class === to).length;
      const band = { band: `${column} ${i} ${j}`, class: from, to, faults };
      const ends = [
        { ...band, x: column + HALF_COLUMN, low: leftUsed[i], high: (leftUsed[i] += faults) },
        { ...band, x: column + 1 - HALF_COLUMN, low: rightUsed[j], high: (rightUsed[j] += faults) },
      ];
      return faults === 0 ? [] : ends;
    }),
  );
}

/** The same faults classified in several modes, as columns joined by the faults that move between classes. */
export function shiftChart(results: readonly Classification[]): TopLevelSpec {
  if (!haveSameFaults(results))
    throw new InputError("these results are not about the same faults", { hint: 'plot them with kind = "classes"' });
  const columns = results.flatMap((result, x) => {
    let high = 0;
    return FAULT_CLASSES.filter((name) => result[name] > 0).map((name) => ({
      mode: modeName(result),
      class: name,
      faults: result[name],
      x: x - HALF_COLUMN,
      end: x + HALF_COLUMN,
      low: high,
      middle: high + result[name] / 2,
      high: (high += result[name]),
      centre: x,
    }));
  });
  const bands = results.slice(1).flatMap((right, column) => bandsBetween(results[column], right, column));
  const axis = {
    values: [...results.keys()],
    labelExpr: `${JSON.stringify(results.map(modeName))}[datum.value]`,
    grid: false,
    labelFlush: false,
  };
  const scale = { domain: [-0.25, results.length - 0.75], nice: false };
  const x = { field: "x", type: "quantitative", title: "mode", axis, scale } as const;
  const y = { field: "low", type: "quantitative", title: "faults", axis: { tickMinStep: 1 } } as const;
  const extent = { x, y, y2: { field: "high" }, color: { ...classColor(), legend: { symbolOpacity: 1 } } };
  return {
    title: `${results[0].circuit.name}: how classes shift between modes`,
    width: CHART_WIDTH,
    height: 300,
    layer: [
      {
        data: { values: bands },
        mark: { type: "area", opacity: 0.35 },
        encoding: {
          ...extent,
          detail: { field: "band" },
          tooltip: [{ field: "class", title: "from" }, { field: "to" }, { field: "faults" }],
        },
      },
      {
        data: { values: columns },
        mark: "rect",
        encoding: {
          ...extent,
          x2: { field: "end" },
          tooltip: [{ field: "mode" }, { field: "class" }, { field: "faults" }],
        },
      },
      {
        data: { values: columns.filter(({ faults }) => faults * 25 >= results[0].total) },
        mark: { type: "text", color: "white", fontWeight: "bold" },
        encoding: {
          x: { ...x, field: "centre" },
          y: { ...y, field: "middle" },
          text: { field: "faults", type: "quantitative", format: "," },
        },
      },
    ],
  };
}

/** Classifies the same faults in the modes that `result` lacks. */
export async function modesChart(result: Classification, options: AnalysisOptions): Promise<TopLevelSpec> {
  if (result.mode === "combinational")
    throw new InputError(`${result.circuit.name} has no flip-flops, so it has only one mode`, { subject: "kind" });
  const faults = result.faults.map(({ fault }) => fault);
  const powerup = result.powerup ?? result.machine?.synchronizing;
  const modes: [Classification["mode"], ClassifyOptions][] = [
    ["free", {}],
    ["reset", { start: "reset" }],
  ];
  if (powerup?.length) modes.splice(1, 0, ["synchronization", { powerup }]);
  const { classify } = await import("../../classify/classify.js");
  const results: Classification[] = [];
  for (const [mode, setting] of modes)
    results.push(
      mode === result.mode
        ? result
        : await classify(result.circuit, { ...options, ...setting, faults, hold: result.hold }),
    );
  return shiftChart(results);
}

/** Any results side by side, each as shares of its own faults. */
export function sharesChart(results: readonly Classification[]): TopLevelSpec {
  const names = results.map(
    (result) => result.circuit.name + (results.every(({ mode }) => mode === result.mode) ? "" : modeText(result)),
  );
  const values = results.flatMap((result, i) =>
    FAULT_CLASSES.map((name, rank) => ({
      result: names.indexOf(names[i]) === i ? names[i] : `${names[i]} (${i + 1})`,
      class: name,
      rank,
      faults: result[name],
    })),
  );
  return {
    title: "Faults by class",
    width: CHART_WIDTH,
    data: { values },
    mark: "bar",
    encoding: {
      y: { field: "result", type: "nominal", sort: null, title: "circuit" },
      x: { field: "faults", type: "quantitative", stack: "normalize", title: "share of faults" },
      color: classColor(),
      order: { field: "rank", type: "quantitative" },
      tooltip: [{ field: "result" }, { field: "class" }, { field: "faults", format: "," }],
    },
  };
}
