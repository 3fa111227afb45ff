import type { CostTable } from "../../harden/cost.js";
import { grouped, listed, plural } from "../../support/words.js";
import type { UpsetClassification } from "../../upsets/result.js";
import type { Table, View } from "../view.js";
import { costChart } from "./cost-chart.js";
import { bitsByBits, classCounts, MOST_BANDS, rankingChart, statesByBits, upsetsOf } from "./upset-charts.js";

const MOST_NAMED_FLIPFLOPS = 5;

function summary(result: UpsetClassification): string {
  const { total, reachable, multiplicity, ranking, silent, unknown } = result;
  const count = total / (reachable ?? 1);
  const sets = multiplicity === 1 ? plural(count, "bit") : plural(count, "set of bits", "sets of bits");
  const scope =
    reachable === null
      ? `${sets}, each by its worst outcome in any state`
      : `${sets} in ${plural(reachable, "reachable state")}`;
  const counts = (["masked", "flagged", "silent", "unknown"] as const)
    .filter((name) => result[name] > 0)
    .map((name) => `${result[name] === total ? "all " : ""}${grouped(result[name])} ${name}`);
  const lines = [`${upsetsOf(result)} (${scope}): ${listed(counts)}.`];
  if (silent > 0 && ranking[0].risk !== ranking.at(-1)?.risk) {
    const exposed = ranking.filter(({ risk }) => risk).map(({ flipflop, risk }) => `${flipflop} (${risk}%)`);
    lines.push(`Most often silent: ${listed(exposed, "and", MOST_NAMED_FLIPFLOPS)}.`);
  }
  if (unknown > 0) lines.push("The budget ran out; a larger one may settle the unknown ones.");
  return [...lines, ...result.notes].join("\n");
}

function tables(result: UpsetClassification): Table[] {
  const harmful = result.silent + result.flagged > 0;
  const upsets = {
    columns: ["state", "bits", "class", ...(harmful ? ["cycle", "test"] : [])],
    get rows() {
      return result.faults;
    },
  };
  return result.silent > 0 ? [upsets, { title: "Flip-flops by risk", rows: result.ranking }] : [upsets];
}

function defaultChart({ multiplicity, grid, engine, silent }: UpsetClassification): string {
  if (multiplicity === 2 && grid.sets.length > MOST_BANDS) return "pairs";
  return engine === "explicit" ? "states" : silent > 0 ? "ranking" : "classes";
}

const upsetView: View<UpsetClassification> = {
  tag: "UpsetClassification",
  summary,
  tables,
  charts: { states: statesByBits, pairs: bitsByBits, ranking: rankingChart, classes: classCounts },
  defaultChart,
};

const costView: View<CostTable> = {
  tag: "CostTable",
  summary: ({ rows, lut }) => `${plural(rows.length, "circuit")} after synthesis onto ${lut}-input LUTs.`,
  tables: ({ rows }) => [{ rows }],
  charts: { cost: costChart },
};

export const hardenViews: readonly View[] = [upsetView, costView];
