import { InputError } from "../support/errors.js";
import { didYouMean, listed } from "../support/words.js";
import { alarmsOf, type Circuit, makeCircuit } from "./circuit.js";
import { lowerNetlist, ternaryLogic } from "./lower.js";
import { rowsByState, type StateTable } from "./state-table.js";

export function alarmNames(circuit: Circuit): string[] {
  return alarmsOf(circuit).map((place) => circuit.outputs[place]);
}

/** Says so where an output is an alarm only by its name. */
export function defaultAlarmNotes(circuit: Circuit): string[] {
  if (circuit.alarms || circuit.protection?.errorOutput || alarmsOf(circuit).length === 0) return [];
  return ["The last output, error, is taken as an alarm that reports a fault. If it is none, load with alarms = []."];
}

/** The places of the declared alarms that are 1 in the reset state whatever the inputs, and so are active low. */
export function restingHigh(circuit: Circuit): number[] {
  const { netlist, alarms, reset } = circuit;
  if (!alarms?.length) return [];
  const nets = lowerNetlist(ternaryLogic, netlist, "x".repeat(netlist.inputCount) + reset);
  return alarmsOf(circuit).filter((place) => nets[netlist.outputs[place]] === "1");
}

function raisesLastOutput(table: StateTable): boolean {
  const reached = new Set([0]);
  for (const state of reached) for (const { to } of rowsByState(table)[state]) reached.add(to ?? state);
  return table.rows.some(({ from, output }) => reached.has(from) && output.endsWith("1"));
}

/**
 * Where a machine has a net called `error`, the flag of `secded` is `error_2`, and a saved file does not mark it. The
 * check bits give it away; a state table has lost those, and there it is a flag that only unreachable states raise.
 */
function hasRenamedFlag({ outputs, flipflops, table }: Circuit): boolean {
  if (!/^error_\d+$/.test(outputs.at(-1) ?? "")) return false;
  if (table) return !raisesLastOutput(table) && table.rows.some(({ output }) => output.endsWith("1"));
  const stems = new Set(flipflops.map((name) => name.replace(/_\d+$/, "")));
  return ["p0", "p1", "p2"].every((checkBit) => stems.has(checkBit));
}

function outputsNamed({ name, outputs }: Circuit, wanted: readonly string[]): string[] {
  const spellings = outputs.map((output) => [output, output.replace(/(\[-?\d+\])+$/, "")]);
  const known = new Set(spellings.flat());
  const unknown = wanted.find((alarm) => !known.has(alarm));
  if (unknown === undefined) return outputs.filter((_, i) => spellings[i].some((word) => wanted.includes(word)));
  const hint = didYouMean(unknown, known) ?? `it has ${listed([...new Set(spellings.map(([, bus]) => bus))])}`;
  throw new InputError(`${name} has no output ${unknown}`, { subject: "alarms", hint });
}

/** A loaded circuit with the alarms that its user declares; the name of a bus stands for all its bits. */
export function withAlarms(circuit: Circuit, declared?: string | readonly string[]): Circuit {
  const { outputs, notes } = circuit;
  if (declared !== undefined) return makeCircuit({ ...circuit, alarms: outputsNamed(circuit, [declared].flat()) });
  if (hasRenamedFlag(circuit)) {
    const alarms = outputs.slice(-1);
    const note = `The last output, ${alarms[0]}, is taken as the alarm that harden added. If it is none, load with alarms = [].`;
    return makeCircuit({ ...circuit, alarms, notes: [...notes, note] });
  }
  const assumed = defaultAlarmNotes(circuit);
  return assumed.length === 0 ? circuit : makeCircuit({ ...circuit, notes: [...notes, ...assumed] });
}
