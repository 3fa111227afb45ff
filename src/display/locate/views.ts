import type { Location } from "../../locate/location.js";
import type { Repair } from "../../locate/repair.js";
import type { Scene, Table, View } from "../view.js";
import { countsChart, pinsChart } from "./count-charts.js";
import { stepsChart } from "./steps-chart.js";
import { locationSummary, repairSummary } from "./summaries.js";

/** The counts are left out: they can run to millions of rows, and are computed only when asked for. */
function locationTables(location: Location): Table[] {
  const { candidates, method, solved, errors } = location;
  const named = candidates.some(({ pins }) => pins?.length) ? ["pins"] : [];
  const columns = ["faults", "kind", "verified", ...(method === "paper" ? ["rule", ...named] : ["proved"])];
  const rule = candidates.at(0)?.rule;
  const greedy = method === "paper" && errors > 0 && (!solved || rule === "3.4" || rule === "4.4");
  return [
    ...(candidates.length > 0 ? [{ rows: candidates, columns }] : []),
    ...(greedy && location.steps.length > 0 ? [{ title: "Rounds of the greedy procedure", rows: location.steps }] : []),
  ];
}

/** Faults injected into the model are left unmarked: finding them is the exercise. */
function locationScene({ asked, candidates }: Location): Scene {
  const verified = candidates.filter((candidate) => candidate.verified);
  const fewest = verified.filter(({ faults }) => faults.length === verified[0].faults.length);
  return {
    circuit: asked.model,
    faults: [],
    candidates: fewest.map(({ faults }) => faults),
    pattern: asked.failing,
  };
}

const locationView: View<Location> = {
  tag: "Location",
  summary: locationSummary,
  tables: locationTables,
  charts: { counts: countsChart, pins: pinsChart, steps: stepsChart },
  defaultChart: ({ candidates, asked }) => ((candidates.at(0)?.kind ?? asked.errors) === "wire" ? "pins" : "counts"),
  scene: locationScene,
};

const repairView: View<Repair> = {
  tag: "Repair",
  summary: repairSummary,
  scene: ({ original, faults }) => ({ circuit: original, faults: [], candidates: faults.length === 0 ? [] : [faults] }),
};

export const locateViews: readonly View[] = [locationView, repairView];
