import type { TopLevelSpec } from "vega-lite";
import { InputError } from "../../support/errors.js";
import { grouped } from "../../support/words.js";
import type { UpsetClassification } from "../../upsets/result.js";
import { UPSET_CLASSES, type UpsetClass } from "../../upsets/verdicts.js";
import { CHART_WIDTH, CLASS_COLORS, classScale } from "../theme.js";

const CLASSES: readonly UpsetClass[] = ["masked", "flagged", "silent", "unknown"];
const WORST_FIRST: readonly UpsetClass[] = ["silent", "unknown", "flagged", "masked"];
export const MOST_BANDS = 40;
const MOST_RANKED = 25;

/** An axis of at most `MOST_BANDS` bands, each of which holds some neighbouring items. */
interface Axis {
  readonly title: string;
  readonly labels: readonly string[];
  readonly merges: boolean;
  bandOf(item: number): number;
}

function axisOf(title: string, count: number, nameOf: (item: number) => string): Axis {
  const size = Math.ceil(count / MOST_BANDS);
  const labels = Array.from({ length: Math.ceil(count / size) }, (_, band) => {
    const more = Math.min(size, count - band * size) - 1;
    return nameOf(band * size) + (more > 0 ? ` (+${grouped(more)})` : "");
  });
  return { title, labels, merges: size > 1, bandOf: (item) => Math.floor(item / size) };
}

export function upsetsOf({ multiplicity, circuit }: UpsetClassification): string {
  return `${["Single", "Double", "Triple"][multiplicity - 1] ?? `${multiplicity}-bit`} upsets of ${circuit.name}`;
}

function legendOf(result: UpsetClassification): { domain: string[]; range: string[] } {
  return classScale(CLASSES.filter((name) => name !== "unknown" || result.unknown > 0));
}

function heatMap(
  result: UpsetClassification,
  [across, down]: readonly [Axis, Axis],
  placeOf: (state: number, set: number) => readonly [number, number],
  remark?: string,
): TopLevelSpec {
  const { classes, sets } = result.grid;
  const cells = new Map<number, Record<UpsetClass, number>>();
  classes.forEach((found, upset) => {
    const [x, y] = placeOf(Math.floor(upset / sets.length), upset % sets.length);
    const key = down.bandOf(y) * MOST_BANDS + across.bandOf(x);
    const counts = cells.get(key) ?? { masked: 0, flagged: 0, silent: 0, unknown: 0 };
    counts[UPSET_CLASSES[found]]++;
    cells.set(key, counts);
  });
  const values = Array.from(cells, ([key, counts]) => ({
    x: across.labels[key % MOST_BANDS],
    y: down.labels[Math.floor(key / MOST_BANDS)],
    class: WORST_FIRST.find((name) => counts[name] > 0),
    ...counts,
  }));
  const merged = (across.merges || down.merges) && "a cell that holds several has the colour of the worst";
  const step = Math.min(36, Math.floor(CHART_WIDTH / Math.max(across.labels.length, down.labels.length)));
  const band = ({ title, labels }: Axis): object => ({ type: "nominal", title, scale: { domain: [...labels] } });
  return {
    title: { text: upsetsOf(result), subtitle: [remark, merged].filter(Boolean).join("; ") },
    width: { step },
    height: { step },
    data: { values },
    mark: { type: "rect", stroke: "white" },
    encoding: {
      x: {
        field: "x",
        ...band(across),
        axis: across.labels.every(({ length }) => 8 * length < step) ? { labelAngle: 0 } : {},
      },
      y: { field: "y", ...band(down) },
      color: { field: "class", type: "nominal", scale: legendOf(result) },
      tooltip: [
        { field: "y", title: down.title },
        { field: "x", title: across.title },
        ...CLASSES.map((field) => ({ field, type: "quantitative" as const })),
      ],
    },
  };
}

export function statesByBits(result: UpsetClassification): TopLevelSpec {
  const { states = ["any"], sets } = result.grid;
  const names = (set: number): string => sets[set].map((bit) => result.circuit.flipflops[bit]).join(" ");
  const bits = axisOf(result.multiplicity === 1 ? "bit struck" : "bits struck", sets.length, names);
  return heatMap(result, [bits, axisOf("state", states.length, (state) => states[state])], (state, set) => [
    set,
    state,
  ]);
}

export function bitsByBits(result: UpsetClassification): TopLevelSpec {
  if (result.multiplicity !== 2) throw new InputError('the chart "pairs" needs multiplicity = 2', { subject: "kind" });
  const { flipflops } = result.circuit;
  const [first, second] = ["first bit", "second bit"].map((title) =>
    axisOf(title, flipflops.length, (bit) => flipflops[bit]),
  );
  const { sets } = result.grid;
  return heatMap(result, [first, second], (_, set) => [sets[set][0], sets[set][1]], "the worst outcome in any state");
}

export function rankingChart(result: UpsetClassification): TopLevelSpec {
  const { ranking, engine, multiplicity } = result;
  const unknown = ranking.filter(({ risk }) => risk === null).length;
  const sampled = engine === "symbolic" && multiplicity === 1;
  return {
    title: {
      text: `The flip-flops of ${result.circuit.name} that most need protection`,
      subtitle: [
        ranking.length - unknown > MOST_RANKED && `the first ${MOST_RANKED} of ${grouped(ranking.length)}`,
        unknown > 0 && `${grouped(unknown)} of unknown risk are left out`,
      ]
        .filter(Boolean)
        .join("; "),
    },
    width: CHART_WIDTH,
    data: { values: ranking.filter(({ risk }) => risk !== null).slice(0, MOST_RANKED) },
    mark: { type: "bar", color: CLASS_COLORS.silent },
    encoding: {
      y: { field: "flipflop", type: "nominal", title: "flip-flop", sort: null },
      x: {
        field: "risk",
        type: "quantitative",
        title: `silent ${sampled ? "sampled strikes" : "upsets"} (%)`,
        scale: { domain: [0, 100] },
      },
      tooltip: ["flipflop", "risk", ...CLASSES].map((field) => ({ field })),
    },
  };
}

export function classCounts(result: UpsetClassification): TopLevelSpec {
  const scale = legendOf(result);
  return {
    title: upsetsOf(result),
    width: CHART_WIDTH,
    data: { values: scale.domain.map((name) => ({ class: name, upsets: result[name as UpsetClass] })) },
    mark: "bar",
    encoding: {
      y: { field: "class", type: "nominal", sort: null },
      x: { field: "upsets", type: "quantitative", axis: { tickMinStep: 1 } },
      color: { field: "class", type: "nominal", scale, legend: null },
      tooltip: [{ field: "class" }, { field: "upsets" }],
    },
  };
}
