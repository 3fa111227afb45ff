import type { TopLevelSpec } from "vega-lite";
import type { AnalysisOptions } from "../../support/budget.js";
import { InputError } from "../../support/errors.js";
import { tagOf } from "../../support/tag.js";
import { didYouMean, listed } from "../../support/words.js";
import { cellOf, fieldsOf, isRecord, kindOf } from "../fields.js";
import { describeValue } from "../inline.js";
import { isRows, tablesOf, viewOf } from "../presentation.js";
import type { Charts } from "../view.js";
import { type AxisOptions, withAxes } from "./axes.js";
import { type Chart, chart, isChart } from "./chart.js";
import { ROW_CHART_KINDS, rowsChart } from "./rows-chart.js";
import type { Columns } from "./series.js";

export interface PlotOptions extends Columns, AxisOptions, AnalysisOptions {
  /** One of a result's own charts, or bar, line, point, histogram or heatmap. */
  readonly kind?: string;
  readonly title?: string;
}

/** The charts that a result, or a list of results of one type, has of its own. */
function ownCharts(value: unknown): Charts<unknown> {
  if (!Array.isArray(value)) return viewOf(value)?.charts ?? {};
  const alike = value.every((item) => tagOf(item) === tagOf(value[0]));
  return ((alike && viewOf(value[0])?.listCharts) || {}) as Charts<unknown>;
}

function rowsToPlot(value: unknown, { x, y }: Columns): readonly object[] {
  if (isRows(value)) return value;
  if (Array.isArray(value)) return value.map((item) => (tagOf(item) ? (item as object) : { value: item }));
  if (isRecord(value)) return fieldsOf(value).map((name) => ({ name, value: cellOf(value, name) }));
  const tables = tablesOf(value).map((table) => table.whole ?? table);
  const wanted = [x ?? [], y ?? []].flat();
  return (
    (tables.find(({ rows }) => wanted.every((field) => fieldsOf(rows[0]).includes(field))) ?? tables[0])?.rows ?? []
  );
}

async function specOf(value: unknown, options: PlotOptions): Promise<TopLevelSpec> {
  const byRows = (["facet", "error"] as const).find((option) => options[option] !== undefined);
  if (isChart(value) && byRows)
    throw new InputError(`${byRows} needs rows, and this is a finished chart`, { subject: byRows });
  if (isChart(value)) return value.spec;
  const own = ownCharts(value);
  const byColumns = [options.x, options.y, options.color, byRows].some((column) => column !== undefined);
  const kind = options.kind ?? (byColumns ? undefined : (viewOf(value)?.defaultChart?.(value) ?? Object.keys(own)[0]));
  if (kind !== undefined && Object.hasOwn(own, kind)) {
    if (byColumns)
      throw new InputError(`the chart "${kind}" chooses its own ${byRows ? "fields" : "x, y and color"}`, {
        subject: kind,
      });
    return own[kind](value, options);
  }
  const rowKind = ROW_CHART_KINDS.find((known) => known === kind);
  if (kind !== undefined && !rowKind) {
    const kinds = [...Object.keys(own), ...ROW_CHART_KINDS];
    throw new InputError(`${kindOf(value)} has no chart "${kind}"`, {
      subject: kind,
      hint: didYouMean(kind, kinds) ?? `the kinds are ${listed(kinds, "and", Infinity)}`,
    });
  }
  const rows = rowsToPlot(value, options);
  if (rows.length === 0)
    throw new InputError(`there is nothing to plot in ${describeValue(value)}`, {
      hint: "plot takes a result, or a list of records or numbers",
    });
  return rowsChart(rows, options, rowKind);
}

/** A Vega-Lite chart of a result, or of any list of records or numbers. */
export async function plot(value: unknown, options: PlotOptions = {}): Promise<Chart> {
  const spec = withAxes(await specOf(value, options), options);
  if (options.title === undefined) return chart(spec);
  return chart({
    ...spec,
    title: { ...(typeof spec.title === "object" && "text" in spec.title && spec.title), text: options.title },
  });
}
