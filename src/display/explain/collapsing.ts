import { faultText, type StuckFault } from "../../circuit/fault.js";
import { netNamed } from "../../circuit/netlist.js";
import { siteOf } from "../../circuit/sites.js";
import type { Collapsing } from "../../explain/collapsing.js";
import { grouped, listed, plural } from "../../support/words.js";
import { rowsChart } from "../charts/rows-chart.js";
import type { Scene, View } from "../view.js";
import { stepwise } from "./stepwise.js";

function sceneAfter({ circuit, total, faults, steps }: Collapsing, done: number, chosen: boolean): Scene {
  const { netlist } = circuit;
  const keyOf = (fault: StuckFault): string => {
    const site = siteOf(netlist, fault);
    return site.at === "stem" ? `nets ${site.net}` : site.at === "pin" ? `pins ${site.pin}` : `outputs ${site.output}`;
  };
  const dropped = new Set(steps.slice(0, done).flatMap((step) => step.dropped.map(faultText)));
  const lines = new Map<string, string[]>();
  for (const fault of faults.flatMap(({ fault, equivalents }) => [fault, ...equivalents])) {
    const line = lines.get(keyOf(fault)) ?? [];
    line[fault.value] = dropped.has(faultText(fault)) ? "×" : String(fault.value);
    lines.set(keyOf(fault), line);
  }
  const last = chosen ? steps[done - 1] : undefined;
  return {
    circuit,
    labels: (place, index) => lines.get(`${place} ${index}`)?.join(" "),
    highlight: last && {
      nets: [netNamed(netlist, last.macro)],
      meaning: `Step ${done}: ${faultText(last.into)} stands for ${listed(last.dropped.map(faultText), "and", 3)}`,
    },
    remarks: [
      `${grouped(total - dropped.size)} of ${plural(total, "fault")} are left.`,
      "0 and 1 are the stuck-at faults of a stem or a branch, and × is one that was dropped.",
    ],
  };
}

export const collapsingView: View<Collapsing> = {
  tag: "Collapsing",
  summary: ({ circuit, total, left }) =>
    `${circuit.name}: ${plural(total, "stuck-at fault")} collapse to ${grouped(left)}. A fault on a pin that forces its gate's output equals a fault there.`,
  tables: ({ steps }) => [{ rows: steps }],
  charts: {
    steps: ({ circuit, total, steps }) => ({
      ...rowsChart([{ step: 0, left: total }, ...steps], { x: "step", y: "left" }, "line"),
      title: `The stuck-at faults of ${circuit.name} that are left after each step`,
    }),
  },
  ...stepwise(sceneAfter),
};
