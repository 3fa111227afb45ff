import { alarmNames, defaultAlarmNotes, restingHigh } from "../circuit/alarms.js";
import { holdNotes, resetStateNotes } from "../circuit/assumptions.js";
import type { Circuit } from "../circuit/circuit.js";
import type { Held } from "../circuit/held-circuit.js";
import { listed } from "../support/words.js";
import { HORIZON } from "./sampling.js";

function alarmNotes(circuit: Circuit): string[] {
  if (!circuit.alarms?.length) return defaultAlarmNotes(circuit);
  const low = restingHigh(circuit).map((place) => circuit.outputs[place]);
  const levels = low.length === 0 ? ", raised at 1" : `. Raised at 0, being 1 in the reset state: ${listed(low)}`;
  return [`Alarms: ${listed(alarmNames(circuit))}${levels}.`];
}

/** `held` is `original` with its resets inactive and the `given` inputs fixed. */
export function notesOn(original: Circuit, held: Circuit, given: Held, riskIsSampled: boolean): string[] {
  const resets = original.resets
    .filter(({ input }) => !given.has(original.inputs.indexOf(input)))
    .map(({ input, active }) => `${input} at ${1 - active}`);
  return [
    ...(resets.length > 0 ? [`The reset is held inactive throughout: ${listed(resets)}.`] : []),
    ...resetStateNotes(original, "reset"),
    ...holdNotes(original, given),
    ...alarmNotes(held),
    ...(riskIsSampled
      ? [`Risk is the share of random strikes that were silent within ${HORIZON} cycles; a silent bit may have risk 0.`]
      : []),
  ];
}
