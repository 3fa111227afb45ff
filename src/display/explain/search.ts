import type { TopLevelSpec } from "vega-lite";
import { faultText } from "../../circuit/fault.js";
import { netNamed } from "../../circuit/netlist.js";
import type { TestSearch } from "../../explain/podem.js";
import { InputError } from "../../support/errors.js";
import { plural } from "../../support/words.js";
import { CHART_WIDTH, PALETTE } from "../theme.js";
import type { Scene, View } from "../view.js";
import { stepwise } from "./stepwise.js";

const MOST_STEPS_PLOTTED = 40;

function summary({ circuit, fault, class: verdict, test, steps, backtracks, notes }: TestSearch): string {
  const effort = `${plural(steps.length, "step")} and ${plural(backtracks, "backtrack")}`;
  const finding = {
    detectable: `${test} is a test, found in ${effort}.`,
    redundant: `redundant. After ${effort}, every choice has ended in a dead end.`,
    unknown: `unknown. The search was cut off after ${effort}; classify has a stronger one.`,
  }[verdict];
  return [`${faultText(fault)} in ${circuit.name}: ${finding}`, ...notes].join("\n");
}

/** Each decision hangs under the one that it builds on, so a backtrack is a fork. */
function treeChart({ circuit, fault, steps }: TestSearch): TopLevelSpec {
  if (steps.length === 0) throw new InputError("this search took no decision, so there is nothing to plot");
  const shown = steps.slice(0, MOST_STEPS_PLOTTED);
  const latest = [0];
  const values = shown.map(({ step, decision, pattern, goal, outcome }) => {
    const depth = pattern.replaceAll("x", "").length;
    latest[depth] = step;
    const end = /^dead/.test(outcome) ? "dead end" : /^shows/.test(outcome) ? "test" : "goes on";
    return { step, depth, parent: latest[depth - 1], label: `${decision}; ${outcome}`, goal, pattern, end };
  });
  const elbows = values.flatMap(({ step, depth, parent }) =>
    [
      [depth - 1, parent],
      [depth - 1, step],
      [depth, step],
    ].map(([x, y], order) => ({ line: step, depth: x, step: y, order })),
  );
  const deepest = Math.max(...values.map(({ depth }) => depth));
  const x = {
    field: "depth",
    type: "quantitative",
    axis: null,
    scale: { domain: [-0.5, Math.max(16, 2 * deepest)] as number[], nice: false },
  } as const;
  const y = { field: "step", type: "ordinal", title: "step" } as const;
  const scale = { domain: ["goes on", "dead end", "test"], range: [PALETTE.grey, PALETTE.vermilion, PALETTE.blue] };
  return {
    title: {
      text: `The decisions for ${faultText(fault)} in ${circuit.name}`,
      subtitle:
        shown.length < steps.length ? `The first ${shown.length} of ${plural(steps.length, "step")}` : undefined,
    },
    width: CHART_WIDTH,
    height: { step: 20 },
    data: { values },
    encoding: { x, y },
    layer: [
      {
        data: { values: elbows },
        mark: { type: "line", color: PALETTE.grey, strokeWidth: 1.5 },
        encoding: { detail: { field: "line" }, order: { field: "order" } },
      },
      {
        mark: { type: "circle", size: 110, opacity: 1 },
        encoding: {
          color: { field: "end", type: "nominal", title: null, scale, legend: { orient: "bottom" } },
          tooltip: [{ field: "goal" }, { field: "pattern" }],
        },
      },
      { mark: { type: "text", align: "left", dx: 10 }, encoding: { text: { field: "label" } } },
    ],
  };
}

function sceneAfter({ circuit, fault, steps }: TestSearch, done: number): Scene {
  const last = steps[done - 1] as TestSearch["steps"][number] | undefined;
  const why = last?.goal === "backtrack" ? "Backtrack" : `Wanted: ${last?.goal}`;
  return {
    circuit,
    faults: [fault],
    pattern: last?.pattern ?? "x".repeat(circuit.inputs.length),
    highlight: {
      nets: (last?.frontier ?? []).map((gate) => netNamed(circuit.netlist, gate)),
      meaning: "Frontier: the error is on a pin, and the output is open",
    },
    remarks: [last ? `Step ${done}. ${why}. Set ${last.decision}; ${last.outcome}.` : "No input is decided yet."],
  };
}

export const searchView: View<TestSearch> = {
  tag: "TestSearch",
  summary,
  tables: ({ steps }) => [{ rows: steps, columns: ["step", "goal", "decision", "pattern", "outcome"] }],
  charts: { tree: treeChart },
  ...stepwise(sceneAfter),
};
