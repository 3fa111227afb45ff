import type { TopLevelSpec } from "vega-lite";
import { CAMPAIGN_CLASSES, type CampaignClass, classOf } from "../../campaign/outcome.js";
import { registersIn } from "../../campaign/registers.js";
import type { Campaign } from "../../campaign/result.js";
import { forEachStretch } from "../../campaign/strikes.js";
import { grouped, plural } from "../../support/words.js";
import { CHART_WIDTH } from "../theme.js";
import { legendOf, strikesOf } from "./words.js";

const [MOST_ROWS, MOST_COLUMNS] = [36, 140];
/** A cell's height is shared out in this many slices. */
const SLICES = 4;
const WORST_FIRST: readonly CampaignClass[] = ["silent", "unknown", "flagged", "latent", "masked"];
const RANKS = WORST_FIRST.map((name) => CAMPAIGN_CLASSES.indexOf(name));

/** By register, the label of its row. Where rows are short, the words of a memory share one, and then the mildest do. */
function rowLabels({ registers }: Campaign): Map<string, string> {
  const memoryOf = (name: string): string => (registers.length > MOST_ROWS ? name.replace(/\[\d+\]$/, "[…]") : name);
  const kept = [...new Set(registers.map(({ register }) => memoryOf(register)))];
  const shown = new Set(kept.length > MOST_ROWS ? kept.slice(0, MOST_ROWS - 1) : kept);
  const others = `(${grouped(registers.filter(({ register }) => !shown.has(memoryOf(register))).length)} others)`;
  const labels = registers.map(({ register }) => [
    register,
    shown.has(memoryOf(register)) ? memoryOf(register) : others,
  ]);
  return new Map(labels.sort((a, b) => Number(a[1] === others) - Number(b[1] === others)) as [string, string][]);
}

/** The class of each slice of a cell, worst first. The worst class gets one however rare it is. */
function slicesOf(counts: Float64Array): (CampaignClass | undefined)[] {
  const total = counts.reduce((a, b) => a + b);
  return Array.from({ length: SLICES }, (_, slice) => {
    let left = slice === 0 ? 0 : (total * (slice + 0.5)) / SLICES;
    return WORST_FIRST[RANKS.findIndex((kind) => (left -= counts[kind]) < 0)];
  });
}

export function mapChart(result: Campaign): TopLevelSpec {
  const { selection, runs, length } = result.record;
  const { space } = selection;
  const [first, end] =
    space.kind === "list" ? [0, length] : [space.cycles[0], space.cycles[space.cycles.length - 1] + 1];
  const span = Math.ceil((end - first) / MOST_COLUMNS);
  const columns = Math.ceil((end - first) / span);
  const labelOf = rowLabels(result);
  const labels = [...new Set(labelOf.values())];
  const { registers, ofSite } = registersIn(space);
  const rowOf = registers.map(({ name }) => labels.indexOf(labelOf.get(name) as string));
  const kinds = CAMPAIGN_CLASSES.length;
  const counts = new Float64Array(labels.length * columns * kinds);
  forEachStretch(selection, runs, (site, cycles, from, to, outcome) => {
    for (let at = from, step; at < to; at += step) {
      const column = Math.floor((cycles[at] - first) / span);
      const room = Math.min(to - at, first + (column + 1) * span - cycles[at]);
      step = cycles[at + room - 1] - cycles[at] === room - 1 ? room : 1;
      counts[(rowOf[ofSite[site]] * columns + column) * kinds + classOf(outcome)] += step;
    }
  });

  const values = labels.flatMap((register, row) => {
    const cells = Array.from({ length: columns }, (_, column) => (row * columns + column) * kinds).map((at) =>
      slicesOf(counts.subarray(at, at + kinds)),
    );
    const bars: { register: string; class: CampaignClass; from: number; to: number; low: number; high: number }[] = [];
    let open: typeof bars = [];
    cells.forEach((slices, column) => {
      const [from, to] = [first + column * span + 1, Math.min(end, first + (column + 1) * span)];
      open = WORST_FIRST.filter((name) => slices.includes(name)).map((name) => {
        const [low, high] = [slices.indexOf(name), slices.lastIndexOf(name) + 1].map(
          (slice) => row + 1 - slice / SLICES,
        );
        const bar = open.find((other) => other.class === name && other.low === low && other.high === high);
        return bar ? Object.assign(bar, { to }) : bars[bars.push({ register, class: name, from, to, low, high }) - 1];
      });
    });
    return bars;
  });
  const step = Math.max(14, Math.min(28, Math.floor(300 / labels.length)));
  const cell = span > 1 ? `A column is ${plural(span, "cycle")}. ` : "";
  return {
    title: {
      text: `What the ${strikesOf(result)} do`,
      subtitle: `${cell}Height shows the share of each class, and the worst is never left out.`,
    },
    width: CHART_WIDTH,
    height: step * labels.length,
    layer: [
      {
        data: { values },
        transform: [
          { calculate: "datum.from - 0.5", as: "left" },
          { calculate: "datum.to + 0.5", as: "right" },
        ],
        mark: { type: "rect", strokeWidth: 0.4 },
        encoding: {
          x: {
            field: "left",
            type: "quantitative",
            title: "cycle of the strike",
            scale: { domain: [first + 0.5, end + 0.5], nice: false, zero: false },
            axis: { grid: false, tickMinStep: 1, format: ",d" },
          },
          x2: { field: "right" },
          y: { field: "low", type: "quantitative", scale: { domain: [labels.length, 0], nice: false }, axis: null },
          y2: { field: "high" },
          color: { field: "class", type: "nominal", title: null, scale: legendOf([result]) },
          stroke: { field: "class", type: "nominal", title: null, scale: legendOf([result]) },
          tooltip: ["register", "from", "to", "class"].map((field) => ({ field })),
        },
      },
      {
        data: { values: labels.map((register) => ({ register })) },
        mark: { type: "rect", filled: false, stroke: "white", strokeWidth: 1.5 },
        encoding: {
          y: {
            field: "register",
            type: "nominal",
            sort: null,
            title: null,
            axis: { orient: "left", ticks: false, domain: false, labelPadding: 4 },
          },
        },
      },
    ],
    resolve: { scale: { y: "independent" } },
  };
}
