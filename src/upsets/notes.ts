import { alarmNames, defaultAlarmNotes, restingHigh } from "../circuit/alarms.js";
import { holdNotes, resetStateNotes } from "../circuit/assumptions.js";
import type { Circuit } from "../circuit/circuit.js";
import type { Held } from "../circuit/held-circuit.js";
import { grouped, listed } from "../support/words.js";
import { SAMPLED_RUN } from "./witness-search.js";
import type { Sample } from "./verdicts.js";

function alarmNotes(circuit: Circuit): string[] {
  if (!circuit.alarms?.length) return defaultAlarmNotes(circuit);
  const low = restingHigh(circuit).map((place) => circuit.outputs[place]);
  const levels = low.length === 0 ? ", raised at 1" : `. Raised at 0, being 1 in the reset state: ${listed(low)}`;
  return [`Alarms: ${listed(alarmNames(circuit))}${levels}.`];
}

function riskNote({ strikes, underWorkload }: Sample): string {
  const inputs = underWorkload
    ? "the given patterns, from the end of their reset on"
    : `random inputs, in runs of ${SAMPLED_RUN} cycles`;
  return `Risk is the silent share of ${grouped(strikes)} strikes on each flip-flop under ${inputs}; a bit that only the search showed to be silent has the share of one strike.`;
}

/** `held` is `original` with its resets inactive and the `given` inputs fixed. */
export function notesOn(original: Circuit, held: Circuit, given: Held, sample?: Sample): string[] {
  const resets = original.resets
    .filter(({ input }) => !given.has(original.inputs.indexOf(input)))
    .map(({ input, active }) => `${input} at ${1 - active}`);
  return [
    ...(resets.length > 0 ? [`The reset is held inactive throughout: ${listed(resets)}.`] : []),
    ...resetStateNotes(original, "reset"),
    ...holdNotes(original, given),
    ...(original.design && original.design.edges.length > 1 ? ["The clock edges may come in any order."] : []),
    ...alarmNotes(held),
    ...(sample ? [riskNote(sample)] : []),
  ];
}
