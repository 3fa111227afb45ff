import type { TopLevelSpec } from "vega-lite";
import { InputError } from "../../support/errors.js";
import { grouped } from "../../support/words.js";
import { CHART_WIDTH, CLASS_COLORS, type ClassName, classScale } from "../theme.js";
import { type Columns, type Point, type Series, seriesOf } from "./series.js";

export const ROW_CHART_KINDS = ["bar", "line", "point", "histogram", "heatmap"] as const;
export type RowChartKind = (typeof ROW_CHART_KINDS)[number];

const MOST_LABELS = 60;
const MOST_POINTS = 5000;

const isNumeric = (points: readonly Point[], field: keyof Point): boolean =>
  points.every((point) => typeof point[field] === "number");
const valuesOf = (points: readonly Point[], field: keyof Point): unknown[] => [
  ...new Set(points.map((point) => point[field])),
];
const areClasses = (values: readonly unknown[]): values is ClassName[] =>
  values.every((value) => Object.hasOwn(CLASS_COLORS, String(value)));

function defaultKind({ points, counted }: Series): RowChartKind {
  if (!isNumeric(points, "y")) return "point";
  if (!isNumeric(points, "x")) return "bar";
  if (counted) return "histogram";
  const last = new Map<unknown, number>();
  const rising = points.every(
    ({ x, color }) => Number(x) > (last.get(color) ?? -Infinity) && last.set(color, Number(x)),
  );
  return rising ? "line" : "point";
}

/** As much as stays legible, and a subtitle that says what was left out. */
function legible(
  points: readonly Point[],
  labelled: readonly ("x" | "y")[],
): { shown: readonly Point[]; subtitle?: string } {
  for (const field of labelled) {
    const labels = valuesOf(points, field);
    if (labels.length <= MOST_LABELS) continue;
    const kept = new Set(labels.slice(0, MOST_LABELS));
    return {
      ...legible(
        points.filter((point) => kept.has(point[field])),
        labelled,
      ),
      subtitle: `The first ${MOST_LABELS} of ${grouped(labels.length)}`,
    };
  }
  if (points.length <= MOST_POINTS) return { shown: points };
  const seen = new Map<unknown, number>();
  const stride = Math.ceil(points.length / MOST_POINTS);
  const shown = points.filter(
    ({ color }) => (seen.set(color, (seen.get(color) ?? -1) + 1).get(color) as number) % stride === 0,
  );
  return { shown, subtitle: `One point in ${stride}, of ${grouped(points.length)}` };
}

/** Counts in about 30 bins of a round width. Whole numbers that span no more keep a bar each. */
function binned(points: readonly Point[]): Point[] {
  const xs = points.map(({ x }) => Number(x));
  const span = xs.reduce((a, b) => Math.max(a, b)) - xs.reduce((a, b) => Math.min(a, b));
  const unit = 10 ** Math.floor(Math.log10(span / 30 || 1));
  const width = Math.max(
    xs.every(Number.isInteger) ? 1 : 0,
    unit * ([1, 2, 5].find((step) => span / (step * unit) <= 30) ?? 10),
  );
  const binOf = (x: number): number => Math.floor(x / width + 1e-9);
  const bins = xs.map(binOf);
  const [first, last] = [bins.reduce((a, b) => Math.min(a, b)), bins.reduce((a, b) => Math.max(a, b))];
  const edge = (bin: number): number => Number((bin * width).toPrecision(12));
  return Array.from({ length: last - first + 1 }, (_, i) => first + i).flatMap((bin) =>
    valuesOf(points, "color").map((color) => ({
      x: width === 1 && xs.every(Number.isInteger) ? edge(bin) : `${edge(bin)} to ${edge(bin + 1)}`,
      y: points.reduce((sum, point, i) => sum + (bins[i] === bin && point.color === color ? Number(point.y) : 0), 0),
      color: color as Point["color"],
    })),
  );
}

/** A chart of any list of records. What is not given is chosen from the data. */
export function rowsChart(rows: readonly object[], columns: Columns, chosen?: RowChartKind): TopLevelSpec {
  const series = seriesOf(rows, columns, chosen === "histogram");
  const { titles } = series;
  if (series.points.length === 0) throw new InputError("these rows hold nothing to plot");
  const kind = chosen ?? defaultKind(series);
  if (kind === "heatmap" && (!titles.color || series.counted))
    throw new InputError("a heatmap needs x, y and color", { subject: "heatmap" });
  const points = kind === "histogram" && isNumeric(series.points, "x") ? binned(series.points) : series.points;
  const isBar = kind === "bar" || kind === "histogram";
  const labelled = (["x", "y"] as const).filter(
    (field) => kind === "heatmap" || !isNumeric(points, field) || (isBar && field === "x" && isNumeric(points, "y")),
  );
  const { shown, subtitle } = legible(points, labelled);

  // Several rows at one place would hide each other, so a bar or a cell shows their mean.
  const place = (point: Point): string => JSON.stringify([point.x, kind === "heatmap" ? point.y : point.color]);
  const measure = kind === "heatmap" ? "color" : "y";
  const averaged = kind !== "point" && isNumeric(shown, measure) && new Set(shown.map(place)).size < shown.length;
  const channel = (field: keyof Point, asLabels: boolean): object => ({
    field,
    type: asLabels ? "nominal" : "quantitative",
    title: averaged && field === measure ? `mean of ${titles[field]}` : titles[field],
    ...(averaged && field === measure && { aggregate: "mean" }),
    ...(asLabels && { sort: isNumeric(shown, field) ? "ascending" : valuesOf(shown, field) }),
  });
  const axis = (field: "x" | "y"): object => {
    const labels = valuesOf(shown, field);
    if (!labelled.includes(field)) return labels.every(Number.isInteger) && !averaged ? { tickMinStep: 1 } : {};
    return field === "y" || 7 * labels.length * Math.max(...labels.map((label) => String(label).length)) < CHART_WIDTH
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
  return {
    title: {
      text: `${kind === "heatmap" ? `${titles.color} by ${titles.y} and` : `${titles.y} by`} ${titles.x}`,
      subtitle,
    },
    width: CHART_WIDTH,
    height: labelled.includes("y") ? { step: 16 } : 260,
    data: { values: shown },
    mark: {
      bar: "bar",
      histogram: "bar",
      heatmap: "rect",
      line: { type: "line", point: shown.length <= 200 },
      point: { type: "circle", size: 50, opacity: 0.7 },
    }[kind],
    encoding: {
      x: { ...x, axis: axis("x"), ...(!isBar && !labelled.includes("x") && { scale: { zero: false } }) },
      y: { ...y, axis: axis("y") },
      ...(color && {
        color: {
          ...color,
          ...(areClasses(hues) && { scale: classScale(hues) }),
          ...(colorField === "x" && { legend: null }),
        },
      }),
      ...(kind === "bar" &&
        titles.color &&
        !series.counted && { xOffset: { field: "color", type: "nominal", sort: hues } }),
      tooltip: [x, y, ...(titles.color ? [color] : [])].map((field) => ({ ...field, sort: undefined })),
    },
  } as TopLevelSpec;
}
