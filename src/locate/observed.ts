import { type Circuit, isCircuit } from "../circuit/circuit.js";
import { padsOf, withPadsSeen } from "../circuit/pads.js";
import { patternNotes, type PatternOptions, patternSteps } from "../circuit/patterns.js";
import { alignPorts, matchNotes } from "../circuit/ports.js";
import { isResponses, type Responses, responsesName, responsesOn } from "../circuit/responses.js";
import { contentsOf, isSealed, type SealedChip } from "../circuit/sealed.js";
import { otherStart, startState } from "../circuit/start.js";
import { selectSignals, zeroVectors } from "../circuit/vectors.js";
import { isWorkload } from "../circuit/workload.js";
import type { Readings } from "../diagnose/observation.js";
import { traceSteps } from "../simulate/packed.js";
import { probedNets } from "../simulate/probes.js";
import type { Simulation } from "../simulate/simulate.js";
import { heldNotes, sequenceNotes } from "../simulate/simulation-notes.js";
import type { Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import type { Steps } from "../support/steps.js";
import { tagOf } from "../support/tag.js";

/** A circuit or a sealed chip, of which only the function is used; or a log, a workload or a simulation. */
export type Observed = Circuit | SealedChip | Responses;

/** The two sides, with the ports of both in the model's order. */
export interface Sides {
  readonly model: Circuit;
  /** The name of the observed side. */
  readonly observed: string;
  /** The observed side, if it is a circuit. */
  readonly chip?: Circuit;
  readonly readings: Readings;
  readonly notes: readonly string[];
  /** What may explain a failure that no fault does. */
  readonly doubts?: readonly string[];
  /** The budget ran out before the patterns were read, so there are none. */
  readonly unread?: boolean;
}

type Options = PatternOptions & { readonly start?: string };

/** The probes of a simulation that are nets of the model too. */
function probesOf(model: Circuit, { runs: [{ probes }] }: Simulation): Readings["probes"] {
  const pairs = (probes?.buses ?? []).flatMap(({ name, places }) => {
    const nets = probedNets(model, [name], false).find((bus) => bus.name === name)?.places;
    return nets?.length === places.length ? nets.map((net, i) => [net, places[i]]) : [];
  });
  if (!probes || pairs.length === 0) return undefined;
  return {
    nets: pairs.map(([net]) => net),
    values: selectSignals(
      probes.values,
      pairs.map(([, place]) => place),
    ),
  };
}

function* recorded(model: Circuit, source: Responses, { patterns, hold, start }: Options): Steps<Sides> {
  if (patterns !== undefined) {
    const kind = isWorkload(source) ? "a workload" : tagOf(source) === "Simulation" ? "a simulation" : "a response log";
    throw new InputError(`${kind} brings its own patterns`, { subject: "patterns" });
  }
  const { inputs, notes, doubts, ...seen } = yield* responsesOn(model, source, hold);
  const good = isWorkload(source) && padsOf(model).length > 0 && (yield* traceSteps(model, inputs, start));
  const outputs = good ? withPadsSeen(model, { inputs, outputs: good.outputs }, seen.outputs) : seen.outputs;
  const probes = tagOf(source) === "Simulation" ? probesOf(model, source as Simulation) : undefined;
  return {
    model,
    observed: responsesName(source),
    readings: { inputs, outputs, probes },
    notes: [...notes, ...sequenceNotes(model, source), ...heldNotes(hold)],
    doubts,
  };
}

function* applied(circuit: Circuit, other: Circuit, options: Options): Steps<Sides> {
  const [model, chip] = alignPorts(circuit, other);
  const inputs = yield* patternSteps(model, options);
  const { outputs } = yield* traceSteps(chip, inputs, otherStart(model, chip, options.start));
  const notes = [
    ...matchNotes(circuit, other),
    ...patternNotes(model, options),
    ...sequenceNotes(model, options.patterns),
    ...heldNotes(options.hold),
  ];
  return { model, observed: other.name, chip, readings: { inputs, outputs }, notes };
}

export function unread({ model, observed }: Pick<Sides, "model" | "observed">): Sides {
  const readings = { inputs: zeroVectors(model.inputs.length, 0), outputs: zeroVectors(model.outputs.length, 0) };
  return { model, observed, readings, notes: [], unread: true };
}

/** Checks the two sides, and gathers what the observed one says. Even a budget of 0 allows for that, if it is little. */
export async function sidesOf(model: Circuit, observed: Observed, options: Options, budget: Budget): Promise<Sides> {
  if (!isCircuit(model)) throw new InputError("the model must be a circuit");
  const other = isSealed(observed) ? contentsOf(observed).circuit : observed;
  if (!isCircuit(other) && !isResponses(other))
    throw new InputError("the observed side must be a circuit or a response log");
  if (isCircuit(other) && model.flipflops.length === 0 && other.flipflops.length > 0) {
    throw new InputError(`${model.name} is combinational, and ${other.name} has flip-flops`, {
      hint: "load both with scan = true, which cuts each flip-flop into an input and an output, or neither",
    });
  }
  startState(model, options.start);
  const steps = isCircuit(other) ? applied(model, other, options) : recorded(model, other, options);
  const sides = await budget.withGrace().run(steps);
  return sides ?? unread({ model, observed: isCircuit(other) ? other.name : responsesName(other) });
}
