import type { TopLevelSpec } from "vega-lite";
import type { Circuit } from "../../circuit/circuit.js";
import { InputError } from "../../support/errors.js";
import { CHART_WIDTH, PALETTE } from "../theme.js";

const MOST_LABELS = 8;

/** The guide's silent rate against the flip-flops added, as one register after another is protected. */
export function tradeoffChart({ tradeoff, target, protection, name }: Circuit): TopLevelSpec {
  if (!tradeoff) throw new InputError(`${name} was not hardened with a guide`, { subject: "kind" });
  const highest = tradeoff[0].rate;
  const values = tradeoff.map((row, step) => {
    // A name needs a line's height of its own.
    const hasRoom = step > 0 && step <= MOST_LABELS && tradeoff[step - 1].rate - row.rate > highest / 25;
    return { ...row, step, label: hasRoom ? row.register : "", role: row.chosen ? "protected" : "left as it is" };
  });
  const place = {
    x: {
      field: "added",
      type: "quantitative",
      title: "flip-flops added",
      axis: { tickMinStep: 1 },
    },
    y: { field: "rate", type: "quantitative", title: "silent strikes left (%)" },
  } as const;
  const scale = { domain: ["protected", "left as it is"], range: [PALETTE.blue, PALETTE.grey] };
  return {
    title: {
      text: `What protection buys in ${protection?.machine.name ?? name}`,
      subtitle: `one register after another; the dashed line is the target of ${target}%`,
    },
    width: CHART_WIDTH,
    data: { values },
    layer: [
      {
        mark: { type: "line", color: PALETTE.grey },
        encoding: { ...place, order: { field: "step", type: "quantitative" } },
      },
      {
        data: { values: [{ rate: target }] },
        mark: { type: "rule", color: PALETTE.vermilion, strokeDash: [4, 4] },
        encoding: { y: place.y },
      },
      {
        mark: { type: "circle", size: 70, opacity: 1 },
        encoding: {
          ...place,
          color: { field: "role", type: "nominal", title: null, scale },
          tooltip: ["register", "bits", "added", "rate"].map((field) => ({ field })),
        },
      },
      { mark: { type: "text", align: "left", dx: 8, dy: -7 }, encoding: { ...place, text: { field: "label" } } },
    ],
  };
}
