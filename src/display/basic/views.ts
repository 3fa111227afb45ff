import type { Workload } from "../../circuit/workload.js";
import { listed } from "../../support/words.js";
import type { Chart } from "../charts/chart.js";
import type { Picture } from "../pictures/picture.js";
import type { View } from "../view.js";
import { circuitView } from "./circuit.js";
import { patternFileView } from "./pattern-file.js";
import { simulationView } from "./simulation.js";

const HOW_TO_SEE = "(a notebook draws it; save it as .svg or .png)";

const workloadView: View<Workload> = {
  tag: "Workload",
  summary: ({ name, scopes }) =>
    `${name}: a workload with signals of ${listed(scopes, "and", 4)}. Give it as patterns, or simulate a circuit against it.`,
};
const chartView: View<Chart> = { tag: "Chart", summary: ({ title }) => `Chart: ${title} ${HOW_TO_SEE}` };
const pictureView: View<Picture> = {
  tag: "Picture",
  summary: ({ title, caption }) => `Picture: ${title} ${HOW_TO_SEE}\n${caption}`.trimEnd(),
};
const helpView: View<{ readonly text: string }> = { tag: "Help", summary: ({ text }) => text };

export const basicViews: readonly View[] = [
  circuitView,
  simulationView,
  patternFileView,
  workloadView,
  chartView,
  pictureView,
  helpView,
];
