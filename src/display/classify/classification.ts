import type { Fault } from "../../circuit/fault.js";
import { partsOf } from "../../circuit/fault-models.js";
import { type Classification, FAULT_CLASSES, type Verdict } from "../../classify/classification.js";
import type { MachineFacts } from "../../statespace/explicit/facts.js";
import { grouped, listed, plural } from "../../support/words.js";
import { circuitLabel } from "../inline.js";
import { CHART_WIDTH } from "../theme.js";
import type { Table, View } from "../view.js";
import { classColor, classPlaceChart, countChart, lengthChart } from "./class-charts.js";
import { haveSameFaults, modesChart, sharesChart, shiftChart } from "./mode-charts.js";
import { modeText, percentText, sequenceText } from "./words.js";

const MOST_FAULTS_MARKED = 12;

export function factsText({ reduced, stronglyConnected, synchronizing }: MachineFacts, target: string = ""): string {
  const sequence = !synchronizing
    ? "no sequence synchronizes it"
    : synchronizing.length === 0
      ? "it has one state"
      : `${sequenceText(synchronizing)} synchronizes it${target}`;
  return `is ${reduced ? "" : "not "}reduced and ${stronglyConnected ? "" : "not "}strongly connected; ${sequence}.`;
}

function testsText({ tests, mode }: Classification): string[] {
  if (tests.length === 0) return [];
  if (mode === "combinational") return [`The tests take ${plural(tests.length, "pattern")}.`];
  const cycles = tests.reduce((sum: number, test) => sum + test.length, 0);
  return [`The tests take ${plural(tests.length, "sequence")}, ${plural(cycles, "cycle")} in all.`];
}

function summary(result: Classification): string {
  const { circuit, faults, machine, mode, unknown, undetectable, undecided } = result;
  const shown = FAULT_CLASSES.filter((name) =>
    name === "unknown"
      ? unknown > 0
      : name !== "partial" || result.partial > 0 || mode === "free" || mode === "synchronization",
  );
  const lines = [
    `${circuit.name}${modeText(result)}: ${plural(result.total, "fault")}, ${listed(shown.map((name) => `${grouped(result[name])} ${name}`))}.`,
  ];
  const count = (holds: (row: Classification["faults"][number]) => unknown): number => faults.filter(holds).length;
  const hidden = count((row) => row.freeTest);
  if (hidden > 0)
    lines.push(
      `Of the redundant faults, ${grouped(hidden)} would be partial without the power-up sequence: see freeTest.`,
    );
  if (faults[0]?.single !== undefined)
    lines.push(
      `Tests under a single observation time were found for ${plural(
        count((row) => row.single),
        "fault",
      )}.`,
    );
  const proved = `Of the unknown faults, ${grouped(undetectable)} ${undetectable === 1 ? "is" : "are"} undetectable (partial or redundant) and ${grouped(undecided)} undecided. `;
  if (unknown > 0) lines.push(`${undetectable > 0 ? proved : ""}A larger budget may settle more.`);
  if (machine && mode !== "reset") {
    const theorem = machine.reduced && machine.stronglyConnected ? " Such a machine has no partial fault." : "";
    lines.push(`The good machine ${factsText(machine)}${theorem}`);
  }
  return [...lines, ...testsText(result), ...result.notes].join("\n");
}

function tables({ faults, mode }: Classification): Table[] {
  return [{ rows: faults, columns: mode === "combinational" ? ["fault", "class", "test", "reason"] : undefined }];
}

export const classificationView: View<Classification> = {
  tag: "Classification",
  summary,
  tables,
  charts: { classes: countChart, place: classPlaceChart, modes: modesChart, lengths: lengthChart },
  listCharts: {
    compare: (results) => (results.length > 1 && haveSameFaults(results) ? shiftChart(results) : sharesChart(results)),
    modes: shiftChart,
    classes: sharesChart,
  },
  scene({ circuit, faults }) {
    const open = faults.filter((row) => row.class !== "detectable");
    const marked = open.slice(0, MOST_FAULTS_MARKED);
    const of = (name: string): Fault[] => marked.flatMap((row) => (row.class === name ? partsOf(row.fault) : []));
    const cut = `Of ${plural(open.length, "fault")} with no full test, the first ${marked.length} are marked.`;
    return {
      circuit,
      classes: { partial: of("partial"), redundant: of("redundant"), unknown: of("unknown") },
      remarks: marked.length < open.length ? [cut] : [],
    };
  },
};

const REASONS = {
  combinational: "the two have the same logic function",
  "all states equivalent": "each faulty initial state is equivalent to a good one",
  "search exhausted": "whatever the faulty circuit answers, the good one could have answered too",
  undetectable: "there is no full test, and the search for a partial one was cut off",
  undecided: "the search was cut off",
};

function verdictSummary(verdict: Verdict): string {
  const { circuit, faulty, test, states, share, reason, single, freeTest } = verdict;
  const lines = [
    `${circuitLabel(circuit)} against ${circuitLabel(faulty)}${modeText(verdict)}: ${verdict.class}${reason ? `; ${REASONS[reason]}` : ""}.`,
  ];
  if (test && verdict.class === "detectable") {
    const observation =
      single === undefined || single === null
        ? ""
        : single
          ? ", at a single observation time"
          : ", and no sequence does at a single observation time";
    lines.push(
      `${sequenceText(test)} shows it${verdict.mode === "combinational" ? "" : " from every initial state"}${observation}.`,
    );
  } else if (test) {
    lines.push(
      `${sequenceText(test)} shows it if the faulty circuit starts in ${listed(states, "or")}${share === null ? "" : ` (${percentText(share)} of its initial states)`}.`,
    );
  }
  if (freeTest) lines.push(`Without the power-up sequence, ${sequenceText(freeTest)} is a partial test.`);
  return [...lines, ...verdict.notes].join("\n");
}

export const verdictView: View<Verdict> = {
  tag: "Verdict",
  summary: verdictSummary,
  charts: {
    states: ({ circuit, faulty, share, class: name }) => ({
      title: `${circuitLabel(circuit)} against ${circuitLabel(faulty)}: ${name}`,
      width: CHART_WIDTH,
      data: { values: [{ class: name, percent: share ?? 0 }] },
      mark: "bar",
      encoding: {
        x: {
          field: "percent",
          type: "quantitative",
          scale: { domain: [0, 100] },
          title: "faulty initial states from which the test shows the fault (%)",
        },
        y: { field: "class", type: "nominal", title: "class" },
        color: { ...classColor(), legend: null },
        tooltip: [{ field: "class" }, { field: "percent" }],
      },
    }),
  },
  scene: ({ circuit, faulty }) => ({ circuit: faulty, reference: circuit }),
};
