import type { TopLevelSpec } from "vega-lite";
import type { Circuit } from "../../circuit/circuit.js";
import { type FaultEntry, partsOf } from "../../circuit/fault-models.js";
import { findNet, levelsOf } from "../../circuit/netlist.js";
import { type Classification, type ClassifiedFault, FAULT_CLASSES } from "../../classify/classification.js";
import { CHART_WIDTH, type ClassName, classScale } from "../theme.js";
import { modeText } from "./words.js";

const MOST_PLACES = 60;

export type Group = ClassifiedFault["class"] | "undetectable" | "undecided";

/** The classes, with the unknown faults in two groups once some of them are proved undetectable. */
export function groupsOf(results: readonly Classification[]): readonly Group[] {
  const split = results.some(({ undetectable }) => undetectable > 0);
  return split ? ["detectable", "partial", "redundant", "undetectable", "undecided"] : FAULT_CLASSES;
}

export function groupOf(row: ClassifiedFault, groups: readonly Group[]): Group {
  return groups.includes(row.class) ? row.class : row.reason === "undetectable" ? row.reason : "undecided";
}

export function classColor(classes: readonly ClassName[] = FAULT_CLASSES): {
  field: string;
  type: "nominal";
  title: string;
  scale: ReturnType<typeof classScale>;
} {
  return { field: "class", type: "nominal", title: "class", scale: classScale(classes) };
}

const titleOf = (result: Classification, what: string): string => `${result.circuit.name}${modeText(result)}: ${what}`;

export function countChart(result: Classification): TopLevelSpec {
  const groups = groupsOf([result]);
  const values = groups.map((name) => ({
    class: name,
    faults: result[name],
    percent: Math.round((1000 * result[name]) / Math.max(1, result.total)) / 10,
  }));
  return {
    title: titleOf(result, "faults by class"),
    width: CHART_WIDTH,
    height: { step: 30 },
    data: { values },
    encoding: {
      y: { field: "class", type: "nominal", sort: [...groups], title: "class" },
      x: { field: "faults", type: "quantitative", title: "faults", axis: { tickMinStep: 1 } },
      tooltip: [{ field: "class" }, { field: "faults", format: "," }, { field: "percent" }],
    },
    layer: [
      { mark: "bar", encoding: { color: { ...classColor(groups), legend: null } } },
      {
        mark: { type: "text", align: "left", dx: 4 },
        encoding: { text: { field: "faults", type: "quantitative", format: "," } },
      },
    ],
  };
}

/** The state or flip-flop that a fault belongs to, or the logic level of its net. */
function placeOf({ netlist }: Circuit, entry: FaultEntry): string | number {
  const fault = partsOf(entry).at(0);
  if (!fault) return 0;
  if (fault.kind === "transition") return fault.state;
  if (fault.kind === "powerup" || fault.kind === "upset") return fault.flipflop;
  return levelsOf(netlist)[findNet(netlist, fault.kind === "flip" ? fault.macro : fault.net) ?? 0];
}

/** Stacked counts of `rows` along the circuit. Where places are many, neighbours share a bar. */
export function placeChart(
  title: string,
  circuit: Circuit,
  rows: readonly { fault: FaultEntry; class: ClassName }[],
  classes: readonly ClassName[],
): TopLevelSpec {
  const placed = rows.map((row) => placeOf(circuit, row.fault));
  const places = [...new Set(placed)];
  const byLevel = places.every((place) => typeof place === "number");
  if (byLevel) places.sort((a, b) => Number(a) - Number(b));
  const span = Math.ceil(places.length / MOST_PLACES);
  const labels = new Map(
    places.map((place, i) => {
      const group = places.slice(i - (i % span), i - (i % span) + span);
      return [place, group.length === 1 ? String(place) : `${group[0]} to ${group.at(-1)}`];
    }),
  );
  const bars = new Map([...labels.values()].map((label) => [label, classes.map(() => 0)]));
  rows.forEach((row, i) => (bars.get(labels.get(placed[i]) as string) as number[])[classes.indexOf(row.class)]++);
  const values = [...bars].flatMap(([place, counts]) =>
    counts.flatMap((faults, rank) => (faults === 0 ? [] : { place, class: classes[rank], rank, faults })),
  );
  const axis = byLevel ? "logic level (0: inputs and flip-flops)" : circuit.table ? "state" : "place";
  return {
    title,
    width: CHART_WIDTH,
    data: { values },
    mark: "bar",
    encoding: {
      x: {
        field: "place",
        type: "ordinal",
        sort: null,
        title: axis,
        axis: { labelOverlap: true, labelAngle: byLevel && span === 1 ? 0 : -60 },
      },
      y: { field: "faults", type: "quantitative", title: "faults", axis: { tickMinStep: 1 } },
      color: classColor(classes),
      order: { field: "rank", type: "quantitative" },
      tooltip: [{ field: "place" }, { field: "class" }, { field: "faults", format: "," }],
    },
  };
}

export function classPlaceChart(result: Classification): TopLevelSpec {
  const groups = groupsOf([result]);
  const rows = result.faults.map((row) => ({ fault: row.fault, class: groupOf(row, groups) }));
  return placeChart(titleOf(result, "classes by place"), result.circuit, rows, groups);
}

export function lengthChart(result: Classification): TopLevelSpec {
  const classes = ["detectable", "partial"] as const;
  const lengths = result.faults.map(({ test }) => test?.length ?? 0);
  const bands = Math.ceil(Math.log2(lengths.reduce((a, b) => Math.max(a, b), 1))) + 1;
  const values = Array.from({ length: bands }, (_, band) => [Math.floor(2 ** (band - 1)) + 1, 2 ** band]).flatMap(
    ([least, most]) =>
      classes.map((name) => ({
        length: least === most ? String(most) : `${least} to ${most}`,
        class: name,
        faults: result.faults.filter((row, i) => row.class === name && lengths[i] >= least && lengths[i] <= most)
          .length,
      })),
  );
  return {
    title: titleOf(result, "lengths of the tests"),
    width: CHART_WIDTH,
    data: { values },
    mark: "bar",
    encoding: {
      x: { field: "length", type: "ordinal", sort: null, title: "cycles", axis: { labelAngle: bands > 8 ? -45 : 0 } },
      y: { field: "faults", type: "quantitative", title: "faults", axis: { tickMinStep: 1 } },
      color: classColor(classes),
      tooltip: [{ field: "length" }, { field: "class" }, { field: "faults", format: "," }],
    },
  };
}
