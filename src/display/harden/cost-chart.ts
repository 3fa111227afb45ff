import type { TopLevelSpec } from "vega-lite";
import { SCHEMES } from "../../circuit/protection.js";
import type { CostTable } from "../../harden/cost.js";
import { InputError } from "../../support/errors.js";
import { groupedBy } from "../../support/multimap.js";
import { grouped } from "../../support/words.js";
import { CHART_WIDTH } from "../theme.js";

const UNHARDENED = "as loaded";
const SCHEME_ORDER = [UNHARDENED, ...SCHEMES.toSorted((a, b) => Number(b === "none") - Number(a === "none"))];
const PANEL_HEIGHT = 120;

/** Look-up tables, flip-flops and depth by scheme and encoding; several circuits are averaged. */
export function costChart({ rows, lut }: CostTable): TopLevelSpec {
  if (rows.length === 0) throw new InputError("there are no costs to plot");
  const circuits = [...new Set(rows.map(({ circuit }) => circuit))];
  // Circuits that were not hardened have nothing but their names to be told apart by.
  const groups = groupedBy(rows, (row) => `${row.scheme} ${row.encoding ?? row.circuit}`);
  const values = groups.map((group) => {
    const mean = (field: "luts" | "flipflops" | "depth"): number =>
      Math.round((10 * group.reduce((sum, row) => sum + row[field], 0)) / group.length) / 10;
    const [{ scheme, encoding, circuit }] = group;
    const costs = { luts: mean("luts"), flipflops: mean("flipflops"), depth: mean("depth") };
    return { scheme: scheme ?? UNHARDENED, encoding: encoding ?? circuit, ...costs };
  });
  const encodings = [...new Set(values.map(({ encoding }) => encoding))];
  const measures = { luts: `${lut}-input LUTs`, flipflops: "flip-flops", depth: "LUT depth" };
  return {
    title: {
      text: `Cost of ${circuits.length === 1 ? circuits[0] : `${grouped(circuits.length)} circuits`} after synthesis`,
      subtitle: values.length < rows.length ? "each bar is a mean" : "",
    },
    data: { values },
    vconcat: Object.entries(measures).map(([field, title], panel, all) => ({
      width: Math.min(CHART_WIDTH, 120 + 60 * values.length),
      height: PANEL_HEIGHT,
      mark: "bar",
      encoding: {
        x: {
          field: "scheme",
          type: "nominal",
          sort: SCHEME_ORDER,
          title: panel === all.length - 1 ? "scheme" : null,
          axis: { labelAngle: 0 },
        },
        xOffset: { field: "encoding", type: "nominal", sort: encodings },
        y: { field, type: "quantitative", title, axis: { tickMinStep: 1 } },
        color: { field: "encoding", type: "nominal", sort: encodings },
        tooltip: ["scheme", "encoding", ...Object.keys(measures)].map((name) => ({ field: name })),
      },
    })),
  };
}
