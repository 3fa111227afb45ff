import type { TopLevelSpec } from "vega-lite";
import type { Campaign } from "../../campaign/result.js";
import { grouped } from "../../support/words.js";
import { CHART_WIDTH, CLASS_COLORS, PALETTE } from "../theme.js";
import { BEST_FIRST, legendOf, strikesOf } from "./words.js";

const MOST_RANKED = 25;

export function registersChart(result: Campaign): TopLevelSpec {
  const { registers, record } = result;
  const values = registers.slice(0, MOST_RANKED);
  const bounded = values.some(({ low, high }) => low < high);
  const remarks = [
    registers.length > MOST_RANKED && `The worst ${MOST_RANKED} of ${grouped(registers.length)}.`,
    bounded && `Lines show ${record.selection.drawn ? "95% intervals" : "what the unknown strikes could add"}.`,
  ];
  const x = { type: "quantitative" as const, title: "silent strikes (%)", scale: { domain: [0, 100] } };
  return {
    title: { text: `Silent ${strikesOf(result)}, by register`, subtitle: remarks.filter(Boolean).join(" ") },
    width: CHART_WIDTH,
    data: {
      values: values.map((row) => ({ ...row, label: row.bits > 1 ? `${row.register} (${row.bits})` : row.register })),
    },
    encoding: {
      y: { field: "label", type: "nominal", title: "register (bits)", sort: null },
      tooltip: ["register", "bits", "total", ...BEST_FIRST, "rate", "low", "high"].map((field) => ({ field })),
    },
    layer: [
      { mark: { type: "bar", color: CLASS_COLORS.silent }, encoding: { x: { field: "rate", ...x } } },
      { mark: { type: "rule", color: PALETTE.ink }, encoding: { x: { field: "low", ...x }, x2: { field: "high" } } },
    ],
  };
}

/** Several campaigns side by side, as before and after hardening. */
export function classesChart(results: readonly Campaign[]): TopLevelSpec {
  const names = results.map(({ record }) => record.name);
  const values = results.flatMap((result, i) =>
    BEST_FIRST.filter((name) => result[name] > 0).map((name) => ({
      campaign: names.indexOf(names[i]) === names.lastIndexOf(names[i]) ? names[i] : `${names[i]} (${i + 1})`,
      class: name,
      rank: -BEST_FIRST.indexOf(name),
      strikes: result[name],
      percent: (100 * result[name]) / result.total,
    })),
  );
  return {
    title: "Classes of the strikes",
    width: CHART_WIDTH,
    height: { step: 28 },
    data: { values },
    mark: "bar",
    encoding: {
      y: { field: "campaign", type: "nominal", title: null, sort: null },
      x: { field: "percent", type: "quantitative", title: "strikes (%)", scale: { domain: [0, 100] } },
      color: { field: "class", type: "nominal", title: null, scale: legendOf(results) },
      order: { field: "rank" },
      tooltip: [{ field: "class" }, { field: "strikes", format: "," }, { field: "percent", format: ".2f" }],
    },
  };
}
