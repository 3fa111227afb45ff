// Error bars, from fields of the rows or from the spread of several rows at one place.
import { InputError } from "../../support/errors.js";
import { groupedBy } from "../../support/multimap.js";
import { mean, variance } from "../../support/statistics.js";
import { listed } from "../../support/words.js";
import { hasField } from "../fields.js";
import { PALETTE } from "../theme.js";
import { isNumeric } from "./legible.js";
import { type Columns, type Point, type Series, seriesOf } from "./series.js";

/** What an error bar may show of the rows at one place. */
const SPREADS = { std: "± one standard deviation", sem: "± one standard error", range: "least to greatest" } as const;
type Spread = keyof typeof SPREADS;

function endsOf(ys: readonly number[], spread: Spread): { low: number; high: number } {
  if (spread === "range")
    return { low: ys.reduce((a, b) => Math.min(a, b)), high: ys.reduce((a, b) => Math.max(a, b)) };
  const reach = Math.sqrt(variance(ys) / (spread === "sem" ? ys.length : 1));
  return { low: mean(ys) - reach, high: mean(ys) + reach };
}

/** One point for each x, colour and facet. A row that is alone at its place stays as it is. */
export function meansOf(points: readonly Point[], spread?: Spread): Point[] {
  const places = groupedBy(points, ({ x, color, facet }) => JSON.stringify([x, color, facet]));
  return places.map((same) => {
    const ys = same.map(({ y }) => Number(y));
    return same.length === 1 ? same[0] : { ...same[0], y: mean(ys), ...(spread && endsOf(ys, spread)) };
  });
}

/** The series that is drawn, and what its error bars stand for. */
export function withErrorBars(
  rows: readonly object[],
  columns: Columns,
  counting: boolean,
): Series & { remark?: string } {
  const { error } = columns;
  const isSpread =
    typeof error === "string" && Object.hasOwn(SPREADS, error) && !rows.some((row) => hasField(row, error));
  const series = seriesOf(rows, isSpread ? { ...columns, error: undefined } : columns, counting);
  if (error === undefined) return series;
  if (series.counted || !isNumeric(series.points, "y"))
    throw new InputError("error bars need a y that holds numbers", { subject: "error" });
  const points = meansOf(series.points, isSpread ? (error as Spread) : undefined);
  if (isSpread === (points.length === series.points.length)) {
    const spreads = listed(
      Object.keys(SPREADS).map((name) => `"${name}"`),
      "or",
    );
    throw isSpread
      ? new InputError(`no two rows have the same x, so they have no ${error}`, { subject: "error" })
      : new InputError("several rows have the same x, so their error bars would hide each other", {
          subject: "error",
          hint: `tell them apart with color or facet, or draw their mean with error = ${spreads}`,
        });
  }
  const meaning = isSpread
    ? SPREADS[error as Spread]
    : [error].flat().length === 1
      ? `± ${error}`
      : [error].flat().join(" to ");
  const titles = { ...series.titles, ...(isSpread && { y: `mean of ${series.titles.y}` }) };
  return { ...series, points, titles, remark: `Error bars: ${meaning}` };
}

/** The marks with a rule from low to high over each. */
export function underErrorBars(marks: { mark: unknown; encoding: Record<string, object> }, isBar: boolean): object {
  const { x, y, color, xOffset } = marks.encoding;
  const bars = {
    transform: [{ filter: { field: "low", valid: true } }],
    mark: { type: "rule", strokeWidth: 1.5, ...(isBar && { color: PALETTE.ink }) },
    encoding: { x, xOffset, y: { ...y, field: "low" }, y2: { field: "high" }, ...(!isBar && { color }) },
  };
  return { layer: [marks, bars] };
}
