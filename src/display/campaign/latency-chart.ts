import type { TopLevelSpec } from "vega-lite";
import { classOf, firstOf, SILENT } from "../../campaign/outcome.js";
import type { Campaign } from "../../campaign/result.js";
import { forEachStretch } from "../../campaign/strikes.js";
import { InputError } from "../../support/errors.js";
import { grouped } from "../../support/words.js";
import { CHART_WIDTH, classScale } from "../theme.js";
import { strikesOf } from "./words.js";

/** Bin 0 holds a delay of 0, and bin b those from 2^(b - 1) up to 2^b. */
const binOf = (delay: number): number => 32 - Math.clz32(delay);
const labelOf = (bin: number): string => (bin < 2 ? `${bin}` : `${grouped(2 ** (bin - 1))}–${grouped(2 ** bin - 1)}`);

/** The time to failure: how many cycles pass from a strike to the first wrong output or alarm. */
export function latencyChart(result: Campaign): TopLevelSpec {
  const { selection, runs } = result.record;
  const classes = (["flagged", "silent"] as const).filter((name) => result[name] > 0);
  if (classes.length === 0)
    throw new InputError("no strike showed at an output or an alarm, so none has a time to failure", {
      subject: "latency",
    });
  const bins: Record<(typeof classes)[number], number>[] = [];
  forEachStretch(selection, runs, (_, cycles, from, to, outcome) => {
    const kind = classOf(outcome) === SILENT ? "silent" : "flagged";
    for (let at = from, shown = firstOf(outcome) - 1; shown >= 0 && at < to; at++)
      (bins[binOf(shown - cycles[at])] ??= { flagged: 0, silent: 0 })[kind]++;
  });
  const values = Array.from(bins, (counts, bin) =>
    classes.map((name) => ({ cycles: labelOf(bin), class: name, strikes: counts?.[name] ?? 0 })),
  ).flat();
  return {
    title: `Time to failure of the ${strikesOf(result)}`,
    width: Math.min(CHART_WIDTH, 120 + 50 * bins.length),
    height: 220,
    data: { values },
    mark: "bar",
    encoding: {
      x: {
        field: "cycles",
        type: "ordinal",
        title: "cycles from the strike until it shows",
        sort: null,
        axis: { labelAngle: bins.length > 10 ? -40 : 0 },
      },
      y: { field: "strikes", type: "quantitative", axis: { tickMinStep: 1 } },
      color: { field: "class", type: "nominal", title: null, scale: classScale(classes) },
      tooltip: [{ field: "cycles" }, { field: "class" }, { field: "strikes", format: "," }],
    },
  };
}
