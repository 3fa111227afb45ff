// What a campaign applies and watches, and what it assumes in doing so.
import { alarmNames, defaultAlarmNotes } from "../circuit/alarms.js";
import { holdNotes, resetStateNotes } from "../circuit/assumptions.js";
import { alarmsOf, type Circuit, startState } from "../circuit/circuit.js";
import { unknownCount } from "../circuit/cube.js";
import { refuseUpsets } from "../circuit/fault-models.js";
import { heldBits, type Hold, placesByName } from "../circuit/hold.js";
import { patternNotes, type PatternOptions, patternSteps } from "../circuit/patterns.js";
import type { Vectors } from "../circuit/vectors.js";
import { sequenceNotes } from "../simulate/simulation-notes.js";
import { InputError } from "../support/errors.js";
import type { Steps } from "../support/steps.js";
import { didYouMean, grouped, listed, plural } from "../support/words.js";
import type { Experiment } from "./engine/job.js";

export interface ExperimentOptions extends PatternOptions {
  /** As for `simulate`, with 0 for an unknown bit. Under random patterns, a design with a reset starts from `"reset"`. */
  readonly start?: string;
  /** The outputs that matter, by the name of a bus or of a bit. Default: all but the alarms. */
  readonly outputs?: string | readonly string[];
  /** How many cycles after the first wrong output an alarm still counts. Default: 0. */
  readonly grace?: number;
}

function watched(circuit: Circuit, names: ExperimentOptions["outputs"], alarms: readonly number[]): number[] {
  const all = [...circuit.outputs.keys()].filter((place) => !alarms.includes(place));
  if (names === undefined) return all;
  const known = placesByName(circuit.outputs, circuit);
  const placesOf = (name: string): readonly number[] => {
    const places = known.get(name);
    if (places?.some((place) => !alarms.includes(place))) return places;
    if (places) throw new InputError(`${name} is an alarm, and is always watched`, { subject: name });
    const hint = didYouMean(name, known.keys()) ?? `its outputs are ${listed([...known.keys()])}`;
    throw new InputError(`${circuit.name} has no output ${name}`, { subject: name, hint });
  };
  const chosen = new Set([names].flat().flatMap(placesOf));
  return all.filter((place) => chosen.has(place));
}

/** Patterns that are drawn or counted would assert a reset in every other cycle. */
function inactiveResets({ resets, inputs }: Circuit, { patterns }: PatternOptions, held: Map<number, unknown>): Hold {
  const free = resets.filter(({ input }) => typeof patterns !== "object" && !held.has(inputs.indexOf(input)));
  return Object.fromEntries(free.map(({ input, active }) => [input, 1 - active]));
}

function zeroNotes({ inputs }: Circuit, { unknown, words }: Vectors, state: string): string[] {
  const open = inputs.filter((_, input) => unknown?.subarray(input * words, (input + 1) * words).some(Boolean));
  const bits = unknownCount(state);
  return [
    ...(open.length > 0 ? [`Unknown input values are taken as 0, on ${listed(open, "and", 4)}.`] : []),
    ...(bits > 0 ? [`With no known value, ${grouped(bits)} of ${plural(state.length, "flip-flop")} start at 0.`] : []),
  ];
}

export function* experimentOf(
  circuit: Circuit,
  given: ExperimentOptions,
): Steps<{ experiment: Experiment; notes: string[] }> {
  refuseUpsets(circuit.faults, "the circuit of a campaign", "list it with each of the faults, as a multiple fault");
  const { grace = 0 } = given;
  if (!Number.isSafeInteger(grace) || grace < 0)
    throw new InputError(`grace is a number of cycles, not ${grace}`, { subject: "grace" });
  const alarms = alarmsOf(circuit);
  const outputs = watched(circuit, given.outputs, alarms);
  const resets = inactiveResets(circuit, given, heldBits(circuit, given.hold));
  const options = { ...given, hold: { ...resets, ...given.hold } };
  const start = given.start ?? (Object.keys(resets).length > 0 ? "reset" : undefined);
  const state = startState(circuit, start);
  const vectors = yield* patternSteps(circuit, options);
  if (vectors.count === 0) throw new InputError("a campaign needs at least one pattern", { subject: "patterns" });
  const good = { patterns: { ...vectors, unknown: undefined }, start: state.replaceAll("x", "0") };
  const late = grace > 0 ? `, up to ${plural(grace, "cycle")} late` : "";
  const notes = [
    ...patternNotes(circuit, options),
    ...sequenceNotes(circuit, given.patterns),
    ...zeroNotes(circuit, vectors, state),
    ...resetStateNotes(circuit, start),
    ...holdNotes(circuit, heldBits(circuit, options.hold)),
    ...(given.outputs === undefined ? [] : [`Only these outputs count: ${listed([given.outputs].flat()) || "none"}.`]),
    ...(alarms.length > 0 ? [`Alarms${late}: ${listed(alarmNames(circuit))}.`] : []),
    ...defaultAlarmNotes(circuit),
    ...(typeof given.patterns === "object"
      ? ["The inputs are replayed as given: they do not answer a wrong output."]
      : []),
  ];
  return { experiment: { circuit, good, start, outputs, alarms, grace }, notes };
}
