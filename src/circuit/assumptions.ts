// What an analysis takes for granted about a circuit's inputs and start, as notes for its result.
import { listed } from "../support/words.js";
import type { Circuit } from "./circuit.js";
import { type Fault, losesValue, nameText } from "./fault.js";
import type { Held } from "./held-circuit.js";
import { startsUnknown } from "./start.js";

export function holdNotes({ inputs }: Circuit, held: Held): string[] {
  if (held.size === 0) return [];
  const values = [...held].sort(([a], [b]) => a - b).map(([place, value]) => `${inputs[place]} at ${value}`);
  return [`Held in every cycle: ${listed(values)}. The result says nothing of other values.`];
}

/** For an analysis that chooses the inputs itself. */
export function freeResetNotes({ inputs, resets, flipflops }: Circuit, held: Held): string[] {
  const free = resets.filter(({ input }) => !held.has(inputs.indexOf(input)));
  if (free.length === 0 || flipflops.length === 0) return [];
  const hold = free.map(({ input, active }) => `${nameText(input)}: ${1 - active}`).join(", ");
  return [`The reset counts as an ordinary input, free in every cycle; hold = { ${hold} } keeps it inactive.`];
}

export function resetStateNotes({ name, resets, flipflops }: Circuit, start?: string): string[] {
  if (start !== "reset" || resets.length === 0 || flipflops.length === 0) return [];
  return [
    `The reset state is where holding ${listed(resets.map(({ input }) => input))} leads ${name} as it was loaded, ` +
      "without faults; a flip-flop that this does not reach has its declared value, else 0.",
  ];
}

export function powerupNotes(circuit: Circuit, start: string | undefined, faults: Iterable<Fault>): string[] {
  // A fault that loses a value may itself be what left the declared values unknown.
  if (!startsUnknown(circuit, start) || (start === undefined && circuit.faults.some(losesValue))) return [];
  for (const { kind } of faults)
    if (kind === "powerup")
      return ['A power-up fault changes nothing where any initial state is allowed; add start = "reset".'];
  return [];
}
