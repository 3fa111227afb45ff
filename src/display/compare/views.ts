import type { TopLevelSpec } from "vega-lite";
import type { Comparison } from "../../compare/compare.js";
import { InputError } from "../../support/errors.js";
import { listed, plural } from "../../support/words.js";
import { portTable } from "../basic/port-table.js";
import { simulationView } from "../basic/simulation.js";
import { waveform } from "../basic/waveform.js";
import { circuitLabel } from "../inline.js";
import { CHART_WIDTH, PALETTE } from "../theme.js";
import type { ChartOptions, Scene, View } from "../view.js";

const isSequential = ({ sides }: Comparison): boolean => sides.some(({ start }) => start !== "");
const startsUnknown = ({ sides }: Comparison): boolean => sides.some(({ start }) => start.includes("x"));

function agreement(comparison: Comparison): string {
  const open = comparison.sides.some(({ circuit }) => circuit.open) ? ", open outputs aside" : "";
  if (startsUnknown(comparison))
    return `Whatever state they start in, neither can give a response that the other cannot${open}.`;
  if (isSequential(comparison)) return `From their start states, the outputs agree on every sequence${open}.`;
  return `The outputs agree on every pattern${open}.`;
}

function disagreement(comparison: Comparison): string {
  const { counterexample, differing, witness } = comparison;
  if (witness) {
    return `If the ${witness.circuit} starts in ${witness.state}, it answers the ${plural(counterexample.length, "pattern")} below as the other never does.\nTo compare from power-up instead, add start = "reset".`;
  }
  const outputs = differing.length === 1 ? `Output ${differing[0]} differs` : `Outputs ${listed(differing)} differ`;
  if (!isSequential(comparison)) return `${outputs} on the pattern below.`;
  return `${outputs} in cycle ${counterexample.length} of the sequence below${startsUnknown(comparison) ? ", whatever state they start in" : ""}.`;
}

function summary(comparison: Comparison): string {
  const { verdict, sides } = comparison;
  const head = `${circuitLabel(sides[0].circuit)} against ${circuitLabel(sides[1].circuit)}: ${verdict}.`;
  if (verdict === "equivalent") return `${head} ${agreement(comparison)}`;
  if (verdict === "different") return `${head} ${disagreement(comparison)}`;
  const advice = startsUnknown(comparison)
    ? 'Raise budget, or ask the easier question with start = "reset".'
    : "Raise budget.";
  return `${head} The search ended with neither a proof nor a difference. ${advice}`;
}

function counterexampleChart({ replay, verdict }: Comparison, options: ChartOptions): TopLevelSpec {
  if (!replay) throw new InputError(`the verdict is ${verdict}, so there is no counterexample to plot`);
  return waveform(replay, options);
}

/** The difference shows in the last cycle. */
function scene({ replay, sides, counterexample }: Comparison): Scene {
  return (replay && simulationView.scene?.(replay, counterexample.length)) ?? { circuit: sides[1].circuit };
}

const VERDICT_COLORS = { equivalent: PALETTE.green, different: PALETTE.vermilion, unknown: PALETTE.grey };

function verdictChart(comparisons: readonly Comparison[]): TopLevelSpec {
  const verdicts = Object.keys(VERDICT_COLORS);
  const values = verdicts.map((verdict) => ({
    verdict,
    comparisons: comparisons.filter((each) => each.verdict === verdict).length,
  }));
  return {
    title: `Verdicts of ${plural(comparisons.length, "comparison")}`,
    width: CHART_WIDTH,
    data: { values },
    mark: { type: "bar", tooltip: true },
    encoding: {
      y: { field: "verdict", type: "nominal", sort: verdicts, title: "Verdict" },
      x: { field: "comparisons", type: "quantitative", title: "Comparisons", axis: { tickMinStep: 1 } },
      color: { field: "verdict", scale: { domain: verdicts, range: Object.values(VERDICT_COLORS) }, legend: null },
    },
  };
}

const comparisonView: View<Comparison> = {
  tag: "Comparison",
  summary,
  tables: ({ replay }) => (replay ? [portTable(replay)] : []),
  charts: { waveform: counterexampleChart, verdict: (comparison) => verdictChart([comparison]) },
  listCharts: { verdict: verdictChart },
  defaultChart: ({ replay }) => (replay ? "waveform" : "verdict"),
  scene,
};

export const compareViews: readonly View[] = [comparisonView];
