import type { TopLevelSpec } from "vega-lite";
import type { Explanation } from "../../classify/explain.js";
import { listed } from "../../support/words.js";
import { CHART_WIDTH, PALETTE } from "../theme.js";

const MOST_NAMED_STATES = 24;
const MOST_STEPS_DRAWN = 24;
const MOST_BLOCKS_DRAWN = 4000;

/** A bar for each step, where the blocks are too many to draw. */
function countsChart(title: string, { partitions }: Explanation): TopLevelSpec {
  return {
    title,
    width: CHART_WIDTH,
    data: { values: partitions.map(({ step, blocks }) => ({ step, blocks: blocks.length })) },
    mark: { type: "bar", color: PALETTE.blue },
    encoding: {
      x: { field: "step", type: "ordinal", title: "inputs applied", axis: { labelAngle: 0, labelOverlap: true } },
      y: { field: "blocks", type: "quantitative", title: "blocks of states" },
      tooltip: [{ field: "step" }, { field: "blocks" }],
    },
  };
}

/** States across and steps down, with a box around each block. */
export function partitionChart(result: Explanation): TopLevelSpec {
  const { circuit, faulty, partitions, states } = result;
  const title = `${circuit.name}${faulty ? " and its faulty twin" : ""}: which states stay together`;
  const blockCount = partitions.reduce((count, { blocks }) => count + blocks.length, 0);
  if (partitions.length > MOST_STEPS_DRAWN || blockCount > MOST_BLOCKS_DRAWN) return countsChart(title, result);

  // Each step splits the one before, so sorting by the blocks of all steps keeps every block in one piece.
  let order = partitions[0].blocks.flat();
  for (const { blocks } of partitions.toReversed()) {
    const blockOf = new Map(blocks.flatMap((block, i) => block.map((state) => [state, i] as const)));
    order = order.toSorted((a, b) => (blockOf.get(a) as number) - (blockOf.get(b) as number));
  }
  const [placeOf, good] = [new Map(order.map((state, place) => [state, place])), new Set(states)];
  const kinds = faulty ? ["good and faulty", "good only", "faulty only"] : ["several states", "one state"];
  const kindOf = (block: readonly string[]): string => {
    const goodCount = block.filter((state) => good.has(state)).length;
    return kinds[!faulty ? Number(block.length === 1) : goodCount === block.length ? 1 : goodCount === 0 ? 2 : 0];
  };
  const boxes = partitions.flatMap(({ step, blocks }) =>
    blocks.map((block) => {
      const from = block.reduce((least, state) => Math.min(least, placeOf.get(state) as number), Infinity);
      return { step, from: from + 0.06, to: from + block.length - 0.06, block: kindOf(block), states: listed(block) };
    }),
  );
  const labels =
    order.length > MOST_NAMED_STATES
      ? []
      : partitions.flatMap(({ step }) => order.map((state, place) => ({ step, from: place + 0.5, state })));
  const scale = { domain: kinds, range: [PALETTE.orange, PALETTE.sky, PALETTE.purple] };
  return {
    title,
    width: CHART_WIDTH,
    height: { step: 32 },
    encoding: {
      x: {
        field: "from",
        type: "quantitative",
        title: "states",
        scale: { domain: [0, order.length], nice: false },
        axis: { labels: false, ticks: false, grid: false },
      },
      y: { field: "step", type: "ordinal", title: "inputs applied", scale: { paddingInner: 0.2 } },
    },
    layer: [
      {
        data: { values: boxes },
        mark: { type: "bar", cornerRadius: 4 },
        encoding: {
          x2: { field: "to" },
          color: { field: "block", type: "nominal", scale },
          tooltip: [{ field: "step" }, { field: "states" }],
        },
      },
      {
        data: { values: labels },
        mark: { type: "text", limit: CHART_WIDTH / order.length },
        encoding: { text: { field: "state" } },
      },
    ],
  };
}
