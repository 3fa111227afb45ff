import type { TopLevelSpec } from "vega-lite";
import type { Location } from "../../locate/location.js";
import { InputError } from "../../support/errors.js";
import { grouped, plural } from "../../support/words.js";
import { CHART_WIDTH, CLASS_COLORS, classScale, PALETTE } from "../theme.js";
import { markedPins, markedRows, MARKS, mostTelling, type Site } from "./marked-sites.js";

type Panel = Extract<TopLevelSpec, { concat: unknown }>["concat"][number];

const COUNTS = ["es", "eu", "os", "ou"] as const;
const MEANINGS = {
  es: "es: erroneous, sensitized",
  eu: "eu: erroneous, unsensitized",
  os: "os: ok, sensitized",
  ou: "ou: ok, unsensitized",
};
/** The least count that is not 0 must still show against white. */
const FAINT = "#ece7e1";
/** Of the axis, the part that the failing patterns take up at least. */
const LEAST_VISIBLE_SHARE = 0.2;
const MOST_BARS = 40;
const MOST_MAPPED_MACROS = 24;
const MOST_MAPPED_INPUTS = 6;

const tooltip = [{ field: "label", title: "site" }, ...[...COUNTS, "candidate"].map((field) => ({ field }))];
const SHAPES = ["diamond", "circle", "cross"];
const isCandidate = { filter: "datum.candidate != null" };

function candidateShape(sites: readonly Site[]): object {
  const used = MARKS.filter((mark) => sites.some(({ candidate }) => candidate === mark));
  const scale = { domain: used, range: used.map((mark) => SHAPES[MARKS.indexOf(mark)]) };
  return { field: "candidate", type: "nominal", scale, ...(used.length === 0 && { legend: null }) } as const;
}

const rowScore = ({ es, eu, os }: Site): number => (es === 0 ? 0 : (es * es) / (es + eu + os));

function subtitle({ errors, patterns }: Location, shown: number, all: number, noun: string): string {
  const failing = `${grouped(errors)} of ${plural(patterns, "pattern")} ${errors === 1 ? "fails" : "fail"}`;
  return shown === all ? failing : `${failing}; the ${shown} most suspect of ${plural(all, noun)}`;
}

/** One bar for each site, and a line that the `es` of a single error reaches. */
function bars(location: Location, sites: readonly Site[], noun: string, score: (site: Site) => number): TopLevelSpec {
  if (sites.length === 0) throw new InputError(`${location.asked.model.name} has no ${noun} to plot`);
  const shown = mostTelling(sites, MOST_BARS, score);
  const longest = shown.reduce((most, { es, eu, os, ou }) => Math.max(most, es + eu + os + ou), 0);
  const dwarfed = location.errors > 0 && location.errors < LEAST_VISIBLE_SHARE * longest;
  const cut = dwarfed ? { scale: { domain: [0, location.errors / LEAST_VISIBLE_SHARE], nice: false } } : {};
  const y = {
    field: "label",
    type: "nominal",
    sort: shown.map(({ label }) => label),
    title: noun,
    axis: { labelLimit: 260, labelPadding: 18, ticks: false },
  } as const;
  return {
    title: {
      text: `The four counts of each ${noun} of ${location.asked.model.name}`,
      subtitle: `${subtitle(location, shown.length, sites.length, noun)}. The dashed line is the number that fail.`,
    },
    width: CHART_WIDTH - 120,
    height: { step: 15 },
    data: { values: shown },
    layer: [
      {
        transform: [{ fold: [...COUNTS], as: ["count", "patterns"] }],
        mark: { type: "bar", clip: true },
        encoding: {
          y,
          x: {
            field: "patterns",
            type: "quantitative",
            title: dwarfed ? "patterns (bars are cut short)" : "patterns",
            axis: { tickMinStep: 1 },
            ...cut,
          },
          color: {
            field: "count",
            type: "nominal",
            scale: classScale(COUNTS),
            legend: { labelLimit: 400, labelExpr: `${JSON.stringify(MEANINGS)}[datum.label]` },
          },
          order: { field: "count" },
          tooltip,
        },
      },
      {
        transform: [isCandidate],
        mark: { type: "point", filled: true, color: PALETTE.ink, opacity: 1, size: 70 },
        encoding: { y, x: { value: -9 }, shape: candidateShape(shown), tooltip },
      },
      {
        data: { values: [{ patterns: location.errors }] },
        mark: { type: "rule", color: PALETTE.ink, strokeDash: [4, 3] },
        encoding: { x: { field: "patterns", type: "quantitative" } },
      },
    ],
  };
}

/** A map of macros by rows for each count. */
function maps(location: Location, rows: readonly (Site & { readonly minterm: string })[]): TopLevelSpec {
  const telling = new Map<string, Site>();
  for (const row of rows) {
    const other = telling.get(row.macro);
    telling.set(row.macro, other ? mostTelling([other, row], 1, rowScore)[0] : row);
  }
  const macros = mostTelling([...telling.values()], MOST_MAPPED_MACROS, rowScore).map(({ macro }) => macro);
  const shown = rows
    .filter(({ macro }) => macros.includes(macro))
    .map((row) => ({ ...row, row: parseInt(`0${row.minterm}`, 2) }));
  const width = shown.reduce((most, { minterm }) => Math.max(most, minterm.length), 0);
  const columns = 2 ** width;
  const numbers = Array.from({ length: columns }, (_, row) => row);
  const panel = (count: (typeof COUNTS)[number]): Panel => ({
    title: { text: MEANINGS[count], fontSize: 12, fontWeight: "normal", frame: "group" as const },
    width: CHART_WIDTH / 2,
    height: { step: 13 },
    encoding: {
      y: { field: "macro", type: "nominal", sort: macros, title: "macro" },
      x: {
        field: "row",
        type: "ordinal",
        scale: { domain: numbers },
        title: shown.every(({ minterm }) => minterm.length === width) ? "row" : "row (a narrower macro: its last bits)",
        axis: {
          labelAngle: -90,
          labelExpr: `format(datum.value, "0${width}b")`,
          values: numbers.filter((row) => row % Math.ceil(columns / 16) === 0),
        },
      },
      tooltip,
    },
    layer: [
      {
        mark: { type: "rect", stroke: "#e8e8e8", strokeWidth: 0.5 },
        encoding: {
          color: {
            condition: { test: `datum.${count} === 0`, value: "white" },
            field: count,
            type: "quantitative",
            scale: {
              type: "sqrt",
              range: [FAINT, CLASS_COLORS[count]],
              interpolate: "rgb",
              domain: [0, shown.reduce((most, row) => Math.max(most, row[count]), 1)],
            },
            legend: { title: count, gradientLength: 60, tickMinStep: 1 },
          },
        },
      },
      {
        transform: [isCandidate],
        mark: { type: "point", color: PALETTE.ink, opacity: 1, size: 90, strokeWidth: 1.2 },
        encoding: { shape: candidateShape(shown) },
      },
    ],
  });
  return {
    title: {
      text: `The four counts of each row of ${location.asked.model.name}`,
      subtitle: `${subtitle(location, macros.length, telling.size, "macro")}. A lone wrong row is darkest in es and white in eu and os; others may be too.`,
    },
    data: { values: shown },
    columns: 2,
    concat: COUNTS.map(panel),
    resolve: { scale: { color: "independent" } },
  };
}

export function countsChart(location: Location): TopLevelSpec {
  const rows = markedRows(location);
  const mapped = rows.length > MOST_BARS && rows.every(({ minterm }) => minterm.length <= MOST_MAPPED_INPUTS);
  return mapped ? maps(location, rows) : bars(location, rows, "row", rowScore);
}

export function pinsChart(location: Location): TopLevelSpec {
  return bars(location, markedPins(location), "pin", ({ es }) => es);
}
