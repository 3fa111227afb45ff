import { vectorText } from "../../circuit/vectors.js";
import { originalOf } from "../../inject/origin.js";
import type { Simulation } from "../../simulate/simulate.js";
import { neverKnown } from "../../simulate/trace.js";
import { grouped, plural } from "../../support/words.js";
import { correctionChart, showsCorrection } from "../harden/correction.js";
import { circuitLabel } from "../inline.js";
import type { Scene, View } from "../view.js";
import { portTable } from "./port-table.js";
import { spreadOf, spreadText } from "./spread.js";
import { checkCycle, unitOf } from "./traces.js";
import { waveform } from "./waveform.js";

function finding(simulation: Simulation): string {
  const { runs, errors, failing, compared } = simulation;
  const [unit, [first, other]] = [unitOf(simulation), runs.map(({ circuit }) => circuitLabel(circuit))];
  const all = plural(runs[0].inputs.count, unit);
  if (!compared) return `${first}: ${all} simulated.`;
  const sides = `${first} against ${other ?? compared.source}`;
  if (!errors) return `${sides}: no error in ${all}.`;
  return `${sides}: ${grouped(errors)} of ${all} differ${errors === 1 ? "s" : ""}, first at ${unit} ${failing?.[0]}.`;
}

/** Against recorded responses, the notes say just which outputs were unknown. */
function neverKnownText({ runs, compared }: Simulation): string[] {
  const run = runs.find(({ states }) => states.count > 1 && neverKnown(states) > 0);
  if (!run || compared?.source !== undefined) return [];
  const { states, circuit } = run;
  return [
    `${grouped(neverKnown(states))} of the ${plural(states.width, "flip-flop")} of ${circuit.name} never became known, and an unknown output is never an error; try start = "reset".`,
  ];
}

function summary(simulation: Simulation): string {
  const spread = spreadOf(simulation);
  return [
    finding(simulation),
    ...(spread ? [spreadText(spread)] : []),
    ...neverKnownText(simulation),
    ...simulation.notes,
  ].join("\n");
}

/** Of two runs where one circuit is the other with faults injected, the faulty one is drawn. */
function scene(simulation: Simulation, cycle: number = simulation.failing?.[0] ?? 1): Scene {
  const { runs } = simulation;
  checkCycle(simulation, cycle);
  const faulty =
    runs.find(({ circuit }) => runs.some((good) => good.circuit !== circuit && good.circuit === originalOf(circuit))) ??
    runs[0];
  const good = runs.find(({ circuit }) => circuit === originalOf(faulty.circuit)) ?? faulty;
  const [pattern, state, faultyState] = [faulty.inputs, good.states, faulty.states].map((vectors) =>
    vectorText(vectors, cycle - 1),
  );
  return { circuit: faulty.circuit, pattern, state, faultyState, cycle };
}

export const simulationView: View<Simulation> = {
  tag: "Simulation",
  summary,
  tables: (simulation) => [portTable(simulation, simulation.failing)],
  charts: { waveform, correction: correctionChart },
  defaultChart: (simulation) => (showsCorrection(simulation) ? "correction" : "waveform"),
  scene,
};
