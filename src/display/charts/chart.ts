import type { Config, TopLevelSpec } from "vega-lite";
import { InputError } from "../../support/errors.js";
import { type Tagged, tagged, tagOf } from "../../support/tag.js";
import { FONT, PALETTE } from "../theme.js";
import { withSafeText } from "./safe-text.js";

export interface Chart extends Tagged<"Chart"> {
  readonly title: string;
  /** A Vega-Lite specification with its data inline, valid for versions 5 and 6. */
  readonly spec: TopLevelSpec;
}

export function isChart(value: unknown): value is Chart {
  return tagOf(value) === "Chart";
}

const { ink, ...hues } = PALETTE;

const THEME: Config = {
  font: FONT,
  background: "white",
  padding: 12,
  view: { stroke: null },
  mark: { color: PALETTE.blue },
  range: { category: Object.values(hues), heatmap: { scheme: "blues" }, ramp: { scheme: "blues" } },
  title: { anchor: "start", fontSize: 14, color: ink, subtitleColor: "#555555", subtitleFontSize: 11, offset: 10 },
  axis: { labelFontSize: 11, titleFontSize: 12, titleFontWeight: "normal", gridColor: "#e8e8e8", labelLimit: 160 },
  legend: { labelFontSize: 11, titleFontSize: 12, titleFontWeight: "normal", labelLimit: 220 },
  header: { labelFontSize: 12, titleFontSize: 12, titleFontWeight: "normal" },
};

/** A chart in the house style from any Vega-Lite specification. */
export function chart(spec: TopLevelSpec): Chart {
  if (typeof spec !== "object" || spec === null) throw new InputError("a chart needs a Vega-Lite specification");
  const heading = typeof spec.title === "object" && "text" in spec.title ? spec.title.text : spec.title;
  return tagged("Chart", {
    title: [heading ?? "Chart"].flat().join(" "),
    spec: {
      $schema: "https://vega.github.io/schema/vega-lite/v5.json",
      ...withSafeText(spec),
      config: { ...THEME, ...spec.config },
    } as TopLevelSpec,
  });
}
