import type { TopLevelSpec } from "vega-lite";
import { InputError } from "../../support/errors.js";
import { grouped } from "../../support/words.js";
import { CHART_WIDTH, CLASS_COLORS, type ClassName, classScale } from "../theme.js";
import type { AxisOptions } from "./axes.js";
import { binned, isNumeric, legible, valuesOf } from "./legible.js";
import type { Columns, Point, Series } from "./series.js";
import { meansOf, underErrorBars, withErrorBars } from "./error-bars.js";

export const ROW_CHART_KINDS = ["bar", "line", "point", "histogram", "heatmap"] as const;
export type RowChartKind = (typeof ROW_CHART_KINDS)[number];

const MOST_FACETS = 24;
const FACET_HEIGHT = 180;

const areClasses = (values: readonly unknown[]): values is ClassName[] =>
  values.every((value) => Object.hasOwn(CLASS_COLORS, String(value)));

function defaultKind({ points, counted }: Series): RowChartKind {
  if (!isNumeric(points, "y")) return "point";
  if (!isNumeric(points, "x")) return "bar";
  if (counted) return "histogram";
  const last = new Map<unknown, number>();
  const rising = points.every(({ x, color, facet }) => {
    const line = JSON.stringify([color, facet]);
    return Number(x) > (last.get(line) ?? -Infinity) && last.set(line, Number(x));
  });
  return rising ? "line" : "point";
}

/** A chart of any list of records. What is not given is chosen from the data. */
export function rowsChart(
  rows: readonly object[],
  columns: Columns & AxisOptions,
  chosen?: RowChartKind,
): TopLevelSpec {
  const series = withErrorBars(rows, columns, chosen === "histogram");
  const { titles } = series;
  if (series.points.length === 0) throw new InputError("these rows hold nothing to plot");
  const kind = chosen ?? defaultKind(series);
  if (kind === "heatmap" && (!titles.color || series.counted))
    throw new InputError("a heatmap needs x, y and color", { subject: "heatmap" });
  if (kind === "heatmap" && series.remark) throw new InputError("a heatmap has no error bars", { subject: "error" });
  const facets = columns.facet === undefined ? [] : valuesOf(series.points, "facet");
  if (facets.length > MOST_FACETS)
    throw new InputError(
      `${columns.facet} has ${grouped(facets.length)} values, and a chart has at most ${MOST_FACETS} facets`,
      { subject: "facet" },
    );
  const across = Math.min(facets.length, facets.length === 4 ? 2 : 3);
  const width = across < 2 ? CHART_WIDTH : Math.round((1.2 * CHART_WIDTH) / across);
  let points = kind === "histogram" && isNumeric(series.points, "x") ? binned(series.points) : series.points;
  // A logarithmic axis leaves out zeros, which must count in a mean, so that is taken first.
  const meanFirst = columns.log !== undefined && (kind === "bar" || kind === "line") && isNumeric(points, "y");
  if (meanFirst) points = meansOf(points);
  const yTitle = meanFirst && points.length < series.points.length ? { title: `mean of ${titles.y}` } : {};
  const isBar = kind === "bar" || kind === "histogram";
  const labelled = (["x", "y"] as const).filter(
    (field) => kind === "heatmap" || !isNumeric(points, field) || (isBar && field === "x" && isNumeric(points, "y")),
  );
  const { shown, subtitle } = legible(points, labelled);

  // Several rows at one place would hide each other, so a bar or a cell shows their mean.
  const place = (point: Point): string =>
    JSON.stringify([point.x, point.facet, kind === "heatmap" ? point.y : point.color]);
  const measure = kind === "heatmap" ? "color" : "y";
  const averaged = kind !== "point" && isNumeric(shown, measure) && new Set(shown.map(place)).size < shown.length;
  const channel = (field: "x" | "y" | "color", asLabels: boolean): object => ({
    field,
    type: asLabels ? "nominal" : "quantitative",
    title: averaged && field === measure ? `mean of ${titles[field]}` : titles[field],
    ...(averaged && field === measure && { aggregate: "mean" }),
    ...(asLabels && { sort: isNumeric(shown, field) ? "ascending" : valuesOf(shown, field) }),
  });
  const axis = (field: "x" | "y"): object => {
    const labels = valuesOf(shown, field);
    if (!labelled.includes(field)) return labels.every(Number.isInteger) && !averaged ? { tickMinStep: 1 } : {};
    return field === "y" || 7 * labels.length * Math.max(...labels.map((label) => String(label).length)) < width
      ? { labelAngle: 0 }
      : { labelAngle: -45 };
  };
  const [x, y] = (["x", "y"] as const).map((field) => channel(field, labelled.includes(field)));
  const colorField = titles.color ? "color" : isBar && areClasses(valuesOf(shown, "x")) ? "x" : undefined;
  const hues = colorField ? valuesOf(shown, colorField) : [];
  const color =
    colorField &&
    channel(
      colorField,
      !isNumeric(shown, colorField) || (kind !== "heatmap" && (kind !== "point" || hues.length <= 8)),
    );
  const marks = {
    mark: {
      bar: "bar",
      histogram: "bar",
      heatmap: "rect",
      line: { type: "line", point: shown.length <= 200 },
      point: { type: "circle", size: 50, opacity: 0.7 },
    }[kind],
    encoding: {
      x: { ...x, axis: axis("x"), ...(!isBar && !labelled.includes("x") && { scale: { zero: false } }) },
      y: { ...y, ...yTitle, axis: axis("y") },
      ...(color && {
        color: {
          ...color,
          ...(areClasses(hues) && { scale: classScale(hues) }),
          ...(colorField === "x" && { legend: null }),
          // The colours of several y fields are named by those, and need no heading.
          ...(colorField === "color" && columns.color === undefined && { title: null }),
        },
      }),
      ...(kind === "bar" &&
        titles.color &&
        !series.counted && { xOffset: { field: "color", type: "nominal", sort: hues } }),
      tooltip: [x, y, ...(titles.color ? [color] : [])].map((field) => ({ ...field, sort: undefined })),
    },
  };
  const panel = {
    width,
    height: labelled.includes("y") ? { step: 16 } : across < 2 ? 260 : FACET_HEIGHT,
    ...(series.remark ? underErrorBars(marks, isBar) : marks),
  };
  const facet = {
    field: "facet",
    type: "nominal",
    title: columns.facet,
    sort: isNumeric(shown, "facet") ? "ascending" : facets,
  };
  return {
    title: {
      text: `${kind === "heatmap" ? `${titles.color} by ${titles.y} and` : `${titles.y} by`} ${titles.x}`,
      subtitle: subtitle && series.remark ? [subtitle, series.remark] : (subtitle ?? series.remark),
    },
    data: { values: shown },
    ...(facets.length === 0 ? panel : { facet, columns: across, spec: panel }),
  } as TopLevelSpec;
}
