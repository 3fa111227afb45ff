// Cuts many points down to what a chart can show.
import { grouped } from "../../support/words.js";
import type { Point } from "./series.js";

const MOST_LABELS = 60;
const MOST_POINTS = 5000;

export const isNumeric = (points: readonly Point[], field: keyof Point): boolean =>
  points.every((point) => typeof point[field] === "number");
export const valuesOf = (points: readonly Point[], field: keyof Point): unknown[] => [
  ...new Set(points.map((point) => point[field])),
];

/** As much as stays legible, and a subtitle that says what was left out. */
export function legible(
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
  const shown = points.filter(({ color, facet }) => {
    const line = JSON.stringify([color, facet]);
    return (seen.set(line, (seen.get(line) ?? -1) + 1).get(line) as number) % stride === 0;
  });
  return { shown, subtitle: `One point in ${stride}, of ${grouped(points.length)}` };
}

/** Counts in about 30 bins of a round width. Whole numbers that span no more keep a bar each. */
export function binned(points: readonly Point[]): Point[] {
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
  const series = [...new Map(points.map((point) => [JSON.stringify([point.color, point.facet]), point])).values()];
  return Array.from({ length: last - first + 1 }, (_, i) => first + i).flatMap((bin) =>
    series.map(({ color, facet }) => ({
      x: width === 1 && xs.every(Number.isInteger) ? edge(bin) : `${edge(bin)} to ${edge(bin + 1)}`,
      y: points.reduce(
        (sum, point, i) =>
          sum + (bins[i] === bin && point.color === color && point.facet === facet ? Number(point.y) : 0),
        0,
      ),
      color,
      ...(facet !== undefined && { facet }),
    })),
  );
}
