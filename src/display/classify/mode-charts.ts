import type { TopLevelSpec } from "vega-lite";
import { faultText } from "../../circuit/fault.js";
import { partsOf } from "../../circuit/fault-models.js";
import type { Classification } from "../../classify/classification.js";
import type { ClassifyOptions } from "../../classify/classify.js";
import type { AnalysisOptions } from "../../support/budget.js";
import { InputError } from "../../support/errors.js";
import { grouped } from "../../support/words.js";
import { CHART_WIDTH, PALETTE } from "../theme.js";
import { classColor, type Group, groupOf, groupsOf } from "./class-charts.js";
import { distinctLabels, modeName, modeText } from "./words.js";

const HALF_COLUMN = 0.08;
/** As a share of all faults. */
const SHELF_GAP = 0.12;

export function haveSameFaults(results: readonly Classification[]): boolean {
  const textOf = ({ faults }: Classification): string =>
    faults.map(({ fault }) => partsOf(fault).map(faultText).join()).join("\n");
  return new Set(results.map(textOf)).size === 1;
}

/** Each class has a shelf of its own, at one height in all columns: a fault that changes class must climb or fall. */
function shelvesOf(results: readonly Classification[]): number[] {
  const heights = groupsOf(results).map((name) => Math.max(...results.map((result) => result[name])));
  const gap = SHELF_GAP * results[0].total;
  return heights.map((_, rank) => heights.slice(0, rank).reduce((sum, height) => sum + (height && height + gap), 0));
}

interface BandEnd {
  readonly band: string;
  readonly class: string;
  readonly to: string;
  readonly faults: number;
  readonly x: number;
  readonly low: number;
  readonly high: number;
}

/** One band for each pair of classes, from its place in one column to its place in the next. */
function bandsBetween(
  left: Classification,
  right: Classification,
  column: number,
  shelves: readonly number[],
  groups: readonly Group[],
): BandEnd[][] {
  const [leftUsed, rightUsed] = [[...shelves], [...shelves]];
  const [before, after] = [left, right].map(({ faults }) => faults.map((row) => groupOf(row, groups)));
  return groups.flatMap((from, i) =>
    groups.flatMap((to, j) => {
      const faults = before.filter((group, place) => group === from && after[place] === to).length;
      const band = { band: `${column} ${i} ${j}`, class: from, to, faults };
      const ends = [
        { ...band, x: column + HALF_COLUMN, low: leftUsed[i], high: (leftUsed[i] += faults) },
        { ...band, x: column + 1 - HALF_COLUMN, low: rightUsed[j], high: (rightUsed[j] += faults) },
      ];
      return faults === 0 ? [] : [ends];
    }),
  );
}

/** A band that moves is labelled near its end if it climbs, and near its start if it falls, since the two may cross. */
function moveLabel([start, end]: readonly BandEnd[]): object {
  const share = end.low > start.low ? 0.75 : 0.25;
  const between = (a: number, b: number): number => a + share * (b - a);
  const middle = between(start.low, end.low) + start.faults / 2;
  return { centre: between(start.x, end.x), middle, label: `${grouped(start.faults)} to ${start.to}` };
}

/** The same faults classified in several modes, as columns joined by the faults that move between classes. */
export function shiftChart(results: readonly Classification[]): TopLevelSpec {
  if (!haveSameFaults(results))
    throw new InputError("these results are not about the same faults", { hint: 'plot them with kind = "classes"' });
  const [shelves, groups] = [shelvesOf(results), groupsOf(results)];
  const columns = results.flatMap((result, x) =>
    groups
      .map((name, rank) => ({
        mode: modeName(result),
        class: name,
        faults: result[name],
        x: x - HALF_COLUMN,
        end: x + HALF_COLUMN,
        low: shelves[rank],
        high: shelves[rank] + result[name],
        centre: x,
      }))
      .filter(({ faults }) => faults > 0),
  );
  const bands = results
    .slice(1)
    .flatMap((right, column) => bandsBetween(results[column], right, column, shelves, groups));
  const axis = {
    values: [...results.keys()],
    labelExpr: `${JSON.stringify(results.map(modeName))}[datum.value]`,
    grid: false,
    labelFlush: false,
  };
  const scale = { domain: [-0.25, results.length - 0.75], nice: false };
  const x = { field: "x", type: "quantitative", title: "mode", axis, scale } as const;
  const y = { field: "low", type: "quantitative", axis: null, scale: { nice: false } } as const;
  const extent = { x, y, y2: { field: "high" }, color: { ...classColor(groups), legend: { symbolOpacity: 1 } } };
  return {
    title: {
      text: `${results[0].circuit.name}: how classes shift between modes`,
      subtitle: "A bar's height is its number of faults. Those in a pale band keep their class.",
      offset: 20,
    },
    // The labels of two bands that cross need this much room between columns.
    width: Math.max(CHART_WIDTH, 230 * results.length),
    height: 300,
    layer: [
      {
        data: { values: bands.flat() },
        mark: "area",
        encoding: {
          ...extent,
          opacity: { condition: { test: "datum.class === datum.to", value: 0.12 }, value: 0.55 },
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
        data: { values: columns },
        mark: { type: "text", color: PALETTE.ink, fontWeight: "bold", baseline: "bottom", dy: -2 },
        encoding: {
          x: { ...x, field: "centre" },
          y: { ...y, field: "high" },
          text: { field: "faults", type: "quantitative", format: "," },
        },
      },
      {
        data: { values: bands.filter(([start]) => start.class !== start.to).map(moveLabel) },
        mark: { type: "text", color: PALETTE.ink },
        encoding: { x: { ...x, field: "centre" }, y: { ...y, field: "middle" }, text: { field: "label" } },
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
  const groups = groupsOf(results);
  const oneMode = results.every(({ mode }) => mode === results[0].mode);
  const names = distinctLabels(results.map((result) => result.circuit.name + (oneMode ? "" : modeText(result))));
  const values = results.flatMap((result, i) =>
    groups.map((name, rank) => ({
      result: names[i],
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
      color: classColor(groups),
      order: { field: "rank", type: "quantitative" },
      tooltip: [{ field: "result" }, { field: "class" }, { field: "faults", format: "," }],
    },
  };
}
