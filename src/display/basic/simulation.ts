import { stateText } from "../../circuit/circuit.js";
import { vectorText } from "../../circuit/vectors.js";
import { originalOf } from "../../inject/origin.js";
import type { Simulation } from "../../simulate/simulate.js";
import { neverKnown } from "../../simulate/trace.js";
import { InputError } from "../../support/errors.js";
import { grouped, plural } from "../../support/words.js";
import { correctionChart, showsCorrection } from "../harden/correction.js";
import { circuitLabel } from "../inline.js";
import type { Scene, Table, View } from "../view.js";
import { waveform } from "./waveform.js";

function summary({ runs, errors, failing, notes }: Simulation): string {
  const [{ circuit, inputs }, other] = runs;
  const unit = runs.some((run) => run.circuit.flipflops.length > 0) ? "cycle" : "pattern";
  const all = plural(inputs.count, unit);
  const finding = !other
    ? `${circuitLabel(circuit)}: ${all} simulated.`
    : `${circuitLabel(circuit)} against ${circuitLabel(other.circuit)}: ${errors ? `${grouped(errors)} of ${all} differ${errors === 1 ? "s" : ""}, first at ${unit} ${failing?.[0]}` : `no error in ${all}`}.`;
  const stuckUnknown = runs
    .filter(({ states }) => inputs.count > 1 && neverKnown(states) > 0)
    .slice(0, 1)
    .map(({ states, circuit: { name } }) => {
      return `${grouped(neverKnown(states))} of the ${plural(states.width, "flip-flop")} of ${name} never became known, and an unknown output is never an error; try start = "reset".`;
    });
  return [finding, ...stuckUnknown, ...notes].join("\n");
}

/** Each row is made when it is first read, since a display reads only a few of millions. */
function lazyRows(count: number, rowAt: (index: number) => object): readonly object[] {
  const isIndex = (key: string | symbol): boolean =>
    typeof key === "string" && /^\d+$/.test(key) && Number(key) < count;
  return new Proxy([], {
    get: (target, key) =>
      key === "length" ? count : isIndex(key) ? rowAt(Number(key)) : (Reflect.get(target, key) as unknown),
    has: (target, key) => isIndex(key) || Reflect.has(target, key),
  });
}

function tables(simulation: Simulation): Table[] {
  const [{ circuit, inputs, outputs, states }, other] = simulation.runs;
  const rowAt = (index: number): object => ({
    [states.width > 0 ? "cycle" : "pattern"]: index + 1,
    input: vectorText(inputs, index),
    ...(states.width > 0 && { state: stateText(circuit, vectorText(states, index)) }),
    output: vectorText(outputs, index),
    ...(other && { other: simulation.otherOutputs?.[index] }),
  });
  if (!other) return [{ rows: lazyRows(inputs.count, rowAt) }];
  const failing = simulation.failing ?? [];
  return [
    {
      rows: lazyRows(failing.length, (index) => rowAt(failing[index] - 1)),
      columns: inputs.count > 0 ? Object.keys(rowAt(0)) : [],
    },
  ];
}

/** Of two runs where one circuit is the other with faults injected, the faulty one is drawn. */
function scene({ runs, failing }: Simulation, cycle: number = failing?.[0] ?? 1): Scene {
  const { count } = runs[0].inputs;
  if (cycle > count)
    throw new InputError(`this simulation has ${plural(count, "pattern")}, so there is no cycle ${cycle}`, {
      subject: "cycle",
    });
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
  tables,
  charts: { waveform, correction: correctionChart },
  defaultChart: (simulation) => (showsCorrection(simulation) ? "correction" : "waveform"),
  scene,
};
