// `locate` where one fault is looked for: stuck-at faults, bridges, and all that is sequential.
import { type Circuit, startState } from "../circuit/circuit.js";
import { refuseUpsets } from "../circuit/fault-models.js";
import type { Fault } from "../circuit/fault.js";
import { stateText } from "../circuit/start.js";
import { pickVectors } from "../circuit/vector-lists.js";
import type { FaultKind } from "../diagnose/candidates.js";
import { Diagnosis } from "../diagnose/diagnose.js";
import { isExhaustive } from "../diagnose/experiment.js";
import { type Observation, observationOf } from "../diagnose/observation.js";
import { failingFromEveryStart } from "../diagnose/sequential/start-states.js";
import { uncheckedNotes } from "../simulate/simulation-notes.js";
import { signalRange } from "../simulate/trace.js";
import type { Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { finish } from "../support/steps.js";
import { plural } from "../support/words.js";
import { evidenceOf } from "./evidence.js";
import type { Candidate, Findings } from "./location.js";
import { type Sides, unread } from "./observed.js";
import type { ErrorKind, LocateOptions, Settings } from "./options.js";

const MOST_CANDIDATES = 10_000;

/** The kinds of single fault that `errors` stands for; nothing where sets of edits are searched for. */
export function faultKinds({ name, flipflops, table }: Circuit, errors: ErrorKind): FaultKind[] | undefined {
  if (errors === "upset" && flipflops.length === 0)
    throw new InputError(`${name} has no flip-flops, so it has no upsets`, { subject: "errors" });
  if (errors === "transition" && !table)
    throw new InputError(`transition faults need a state table, and ${name} is a netlist`, { subject: "errors" });
  if (errors !== "any" && errors !== "macro" && errors !== "wire") return [errors];
  if (flipflops.length === 0) return undefined;
  if (errors !== "any") return [errors === "macro" ? "flip" : "stuck"];
  return table ? ["transition", "stuck", "flip"] : ["stuck", "flip"];
}

function kindOf({ kind }: Fault): Candidate["kind"] {
  return kind === "flip" ? "macro" : kind === "bridge" || kind === "upset" || kind === "transition" ? kind : "wire";
}

function notesOf({ observation, candidates, vague }: Diagnosis, sides: Sides, kinds: readonly FaultKind[]): string[] {
  const { circuit, good, seen, start, firstFailing } = observation;
  const unexplained = firstFailing >= 0 && candidates.length === vague;
  const other = sides.observed === circuit.name ? "the observed circuit" : sides.observed;
  const some =
    vague === candidates.length
      ? "No candidate is sure to fail as observed: each"
      : vague === 1
        ? "The last candidate"
        : `Each of the last ${plural(vague, "candidate")}`;
  return [
    ...sides.notes,
    ...(vague > 0 ? [`${some} leaves a failing output unknown, and so cannot be ruled out.`] : []),
    ...(startState(circuit, start).includes("x")
      ? uncheckedNotes({ circuit: observation.model, outputs: good.outputs }, seen, other)
      : []),
    ...(kinds.includes("transition") && sides.readings.probes
      ? ["Probes do not rule out a wrong transition: only the outputs do."]
      : []),
    ...(unexplained ? (sides.doubts ?? []) : []),
  ];
}

function startNotes({ model, start }: Observation, starts: readonly Observation[] = []): string[] {
  const [all, chosen] = [plural(starts.length, "state"), stateText(model, startState(model, start))];
  return [
    `${model.name} gives these responses from none of the ${all} that it may start in. A candidate fits from at least one; the failures are counted from ${chosen}.`,
  ];
}

export async function locateSingleFault(
  given: Sides,
  kinds: readonly FaultKind[],
  { effort }: Settings,
  { generate = true, start, hold }: LocateOptions,
  budget: Budget,
): Promise<Findings> {
  const { model } = given;
  refuseUpsets(model.faults, "a model", "inject it into the observed side");
  const read = await budget.withGrace().run(observationOf(model, given.readings, start));
  const sides = read ? given : unread(given);
  const first = read ?? finish(observationOf(model, sides.readings, start));
  const sequential = model.flipflops.length > 0;
  // SAT would set a held input as it likes.
  const chip = generate && (sequential || !hold) ? sides.chip : undefined;
  const diagnosis = new Diagnosis(first, { kinds, most: effort * MOST_CANDIDATES, hold, chip }, budget);
  const starts = await budget.run(failingFromEveryStart(first, sides.readings));
  const work = starts?.length ? diagnosis.runFromEach(starts) : diagnosis.run();
  const cutOff = !(await budget.run(work)) || !starts || sides.unread === true;
  const { observation, candidates, alike } = diagnosis;
  const { inputs, failing } = observation;
  const exhaustive = !sequential && sides.chip !== undefined && isExhaustive(first.inputs);
  const added = Array.from({ length: inputs.count - first.inputs.count }, (_, i) => first.inputs.count + i);
  const outputs = signalRange(observation.seen, 0, model.outputs.length);
  return {
    inputs,
    failing,
    generated: pickVectors(inputs, added),
    evidence: sequential ? undefined : () => finish(evidenceOf(model, inputs, outputs)),
    candidates: candidates.map((fault, place) => ({
      faults: [fault],
      kind: kindOf(fault),
      verified: true,
      proved: exhaustive || (diagnosis.proved && (alike || place === 0)),
    })),
    equivalent: observation.firstFailing < 0 && (exhaustive || diagnosis.proved),
    atLeast: observation.firstFailing < 0 ? 0 : 1,
    truncated: diagnosis.truncated,
    cutOff,
    unread: sides.unread,
    alike,
    suspects: () => diagnosis.suspects,
    next: () => diagnosis.next,
    probe: () => diagnosis.probe,
    notes: [
      ...notesOf(diagnosis, sides, kinds),
      ...(observation.start === start ? [] : startNotes(observation, starts)),
    ],
  };
}
