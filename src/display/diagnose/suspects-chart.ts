import type { TopLevelSpec } from "vega-lite";
import { faultText } from "../../circuit/fault.js";
import type { Location } from "../../locate/location.js";
import { InputError } from "../../support/errors.js";
import { plural } from "../../support/words.js";
import { CHART_WIDTH, PALETTE } from "../theme.js";

const MOST_BARS = 20;
const COUNTS = ["explained", "missed", "mispredicted"] as const;

export function suspectsChart({ asked, suspects, errors }: Location): TopLevelSpec {
  if (suspects.length === 0)
    throw new InputError(
      `there is no suspect to plot: ${errors === 0 ? "nothing fails" : "no fault was found that explains a failure"}`,
    );
  const shown = suspects.slice(0, MOST_BARS);
  const values = shown.flatMap((suspect) =>
    COUNTS.map((failures, order) => ({ fault: faultText(suspect.fault), failures, order, bits: suspect[failures] })),
  );
  const failing = plural(shown[0].explained + shown[0].missed, "output bit");
  return {
    title: {
      text: `Suspects in ${asked.model.name}, best first`,
      subtitle: `The chip fails on ${failing}. A fault that fits exactly explains them all, and predicts no other.`,
    },
    width: CHART_WIDTH - 120,
    height: { step: 18 },
    data: { values },
    mark: { type: "bar", tooltip: true },
    encoding: {
      y: { field: "fault", type: "nominal", sort: null, title: null, axis: { labelLimit: 400 } },
      x: { field: "bits", type: "quantitative", title: "output bits", axis: { tickMinStep: 1 } },
      color: {
        field: "failures",
        scale: { domain: [...COUNTS], range: [PALETTE.blue, PALETTE.vermilion, PALETTE.orange] },
      },
      order: { field: "order", type: "quantitative" },
    },
  };
}
