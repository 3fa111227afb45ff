import type { TopLevelSpec } from "vega-lite";
import { faultText } from "../../circuit/fault.js";
import type { Location } from "../../locate/location.js";
import { grouped, plural } from "../../support/words.js";
import { CHART_WIDTH, CLASS_COLORS } from "../theme.js";

const MOST_LABELLED_STEPS = 30;
const BAR_HEIGHT = 22;

export function stepsChart({ asked, errors, steps, patterns }: Location): TopLevelSpec {
  const values = [
    { step: 0, edit: "before any edit", errors },
    ...steps.map(({ fault, ...step }) => ({ ...step, edit: `${step.step}. ${faultText(fault)}` })),
  ];
  const title = {
    text: `Failing patterns of ${asked.model.name}, step by step`,
    subtitle: `From ${grouped(errors)} of ${plural(patterns, "pattern")} to ${grouped(steps.at(-1)?.errors ?? errors)} in ${plural(steps.length, "step")}`,
  };
  const failing = {
    field: "errors",
    type: "quantitative",
    title: "failing patterns",
    axis: { tickMinStep: 1 },
  } as const;
  const tooltip = ["edit", "errors", "es", "eu", "os", "ou"].map((field) => ({ field }));
  const frame = { title, width: CHART_WIDTH, data: { values } };
  if (steps.length > MOST_LABELLED_STEPS) {
    const x = { field: "step", type: "quantitative", title: "step" } as const;
    return {
      ...frame,
      mark: { type: "line", point: true, color: CLASS_COLORS.es },
      encoding: { x, y: failing, tooltip },
    };
  }
  return {
    ...frame,
    height: { step: BAR_HEIGHT },
    encoding: {
      y: { field: "edit", type: "nominal", sort: null, title: "step", axis: { labelLimit: 320 } },
      x: failing,
      tooltip,
    },
    layer: [
      { mark: { type: "bar", color: CLASS_COLORS.es } },
      { mark: { type: "text", align: "left", dx: 4 }, encoding: { text: { field: "errors", format: "," } } },
    ],
  };
}
