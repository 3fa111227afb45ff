import type { Location } from "../../locate/location.js";
import type { Repair } from "../../locate/repair.js";
import { diagnosisSummary, showsSuspects, suspectsTable } from "../diagnose/diagnosis.js";
import { suspectsChart } from "../diagnose/suspects-chart.js";
import type { Scene, Table, View } from "../view.js";
import { countsChart, pinsChart } from "./count-charts.js";
import { stepsChart } from "./steps-chart.js";
import { editsSummary, noError, repairSummary } from "./summaries.js";

const MARKED_SUSPECTS = 5;

function locationSummary(location: Location): string {
  const finding = location.errors === 0 ? noError : location.asked.kinds ? diagnosisSummary : editsSummary;
  return [finding(location), ...location.notes].join("\n");
}

/** The counts are left out: they can run to millions of rows, and are computed only when asked for. */
function locationTables(location: Location): Table[] {
  const { candidates, method, solved, errors } = location;
  const named = candidates.some(({ pins }) => pins?.length) ? ["pins"] : [];
  const columns = ["faults", "kind", "verified", ...(method === "paper" ? ["rule", ...named] : ["proved"])];
  const rule = candidates.at(0)?.rule;
  const greedy = method === "paper" && errors > 0 && (!solved || rule === "3.4" || rule === "4.4");
  return [
    ...(candidates.length > 0 ? [{ rows: candidates, columns }] : []),
    ...(showsSuspects(location) ? [suspectsTable(location)] : []),
    ...(greedy && location.steps.length > 0 ? [{ title: "Rounds of the greedy procedure", rows: location.steps }] : []),
  ];
}

/** Faults injected into the model are left unmarked: finding them is the exercise. */
function locationScene(location: Location): Scene {
  const { asked, candidates } = location;
  const suspects = candidates.length === 0 && asked.kinds ? location.suspects.slice(0, MARKED_SUSPECTS) : [];
  const verified = candidates.filter((candidate) => candidate.verified);
  const fewest = verified.filter(({ faults }) => faults.length === verified[0].faults.length);
  return {
    circuit: asked.model,
    faults: [],
    candidates: [...fewest.map(({ faults }) => faults), ...suspects.map(({ fault }) => fault)],
    // One cycle of a sequential circuit need not show the fault at work.
    pattern: asked.model.flipflops.length === 0 ? asked.failing : undefined,
  };
}

const locationView: View<Location> = {
  tag: "Location",
  summary: locationSummary,
  tables: locationTables,
  charts: { counts: countsChart, pins: pinsChart, steps: stepsChart, suspects: suspectsChart },
  defaultChart: ({ candidates, asked }) =>
    asked.kinds ? "suspects" : (candidates.at(0)?.kind ?? asked.errors) === "wire" ? "pins" : "counts",
  scene: locationScene,
};

const repairView: View<Repair> = {
  tag: "Repair",
  summary: repairSummary,
  scene: ({ original, faults }) => ({ circuit: original, faults: [], candidates: faults.length === 0 ? [] : [faults] }),
};

export const locateViews: readonly View[] = [locationView, repairView];
