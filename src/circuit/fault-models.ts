import { toBits } from "../support/bits.js";
import { InputError } from "../support/errors.js";
import { checkLimit } from "../support/limits.js";
import { didYouMean, listed } from "../support/words.js";
import type { Circuit } from "./circuit.js";
import { withBit } from "./cube.js";
import {
  type Fault,
  faultText,
  type FlipFault,
  isFault,
  type PowerupFault,
  type TransitionFault,
  isTransient,
} from "./fault.js";
import { faninsOf, isMacro, type Netlist } from "./netlist.js";
import type { StateTable } from "./state-table.js";
import { stuckFaults } from "./stuck-faults.js";

export const FAULT_MODELS = ["stuck", "stuck-all", "flip", "transition", "powerup"] as const;

/** One fault, or several at once. */
export type FaultEntry = Fault | readonly Fault[];

/** Every fault of a model, or the listed ones, taken one at a time. */
export type Faults = (typeof FAULT_MODELS)[number] | readonly FaultEntry[];

export function partsOf(entry: FaultEntry): readonly Fault[] {
  return "kind" in entry ? [entry] : entry;
}

/** Every row of every macro. */
function flipFaults(netlist: Netlist): FlipFault[] {
  const macros = [...netlist.names.keys()].filter((net) => isMacro(netlist, net));
  const widths = macros.map((net) => faninsOf(netlist, net).length);
  widths.forEach((width, i) => {
    const hint = `${netlist.names[macros[i]]} is too wide to flip each of its rows; load the circuit with lut = 6`;
    checkLimit("tableInputs", width, { subject: "faults", hint });
  });
  const rows = widths.reduce((sum, width) => sum + 2 ** width, 0);
  checkLimit("listLength", rows, { subject: "faults" });
  return macros.flatMap((net, i) =>
    Array.from({ length: 2 ** widths[i] }, (_, row): FlipFault => {
      return { kind: "flip", macro: netlist.names[net], row: toBits(row, widths[i]) };
    }),
  );
}

/** For each row: every wrong next state, and every given output bit inverted. */
function transitionFaults({ states, rows, outputs }: StateTable): TransitionFault[] {
  checkLimit("listLength", rows.length * (states.length + outputs.length), { subject: "faults" });
  const faults: TransitionFault[] = [];
  // Rows with the same state and input may repeat each other. A wrong state is kept as its number, an output as its bits.
  const listedFor = new Map<string, Set<number | string>>();
  for (const { from, input, to, output } of rows) {
    const [key, state] = [`${from} ${input}`, states[from]];
    const seen = listedFor.get(key) ?? new Set();
    listedFor.set(key, seen);
    const isNew = (effect: number | string): boolean => seen.size < seen.add(effect).size;
    states.forEach((name, wrong) => {
      if (to !== undefined && wrong !== to && isNew(wrong)) faults.push({ kind: "transition", state, input, to: name });
    });
    [...output].forEach((bit, i) => {
      const gives = withBit(output, i, bit === "1" ? "0" : "1");
      if (bit !== "-" && isNew(gives)) faults.push({ kind: "transition", state, input, gives });
    });
  }
  return faults;
}

/** For each flip-flop: the wrong value after a power-up reset, and no value at all. */
function powerupFaults({ flipflops, reset }: Circuit): PowerupFault[] {
  return flipflops.flatMap((flipflop, i) =>
    (["0", "1", "x"] as const)
      .filter((value) => value !== reset[i])
      .map((value) => ({ kind: "powerup", flipflop, value })),
  );
}

/** The faults that an option stands for. Default: a table's transition faults, or a netlist's collapsed stuck-at faults. */
export function faultsOf(
  circuit: Circuit,
  faults: Faults = circuit.table ? "transition" : "stuck",
): readonly FaultEntry[] {
  const option = { subject: "faults" };
  if (faults === "stuck" || faults === "stuck-all")
    return stuckFaults(circuit.netlist, { collapsed: faults === "stuck" });
  if (faults === "flip") return flipFaults(circuit.netlist);
  if (faults === "transition") {
    if (circuit.table) return transitionFaults(circuit.table);
    throw new InputError(`transition faults need a state table, and ${circuit.name} is a netlist`, {
      ...option,
      hint: 'try faults = "stuck"',
    });
  }
  if (faults === "powerup") {
    if (circuit.flipflops.length > 0) return powerupFaults(circuit);
    throw new InputError(`${circuit.name} has no flip-flops, so it has no power-up faults`, option);
  }
  const isConcrete = (fault: unknown): boolean => isFault(fault) && fault.kind !== "random";
  if (
    Array.isArray(faults) &&
    faults.every((entry) => (Array.isArray(entry) ? entry.every(isConcrete) : isConcrete(entry)))
  )
    return faults;
  const forms = `give ${listed([...FAULT_MODELS.map((model) => `"${model}"`), "a list of faults"], "or")}`;
  const hint = (typeof faults === "string" ? didYouMean(faults, FAULT_MODELS) : undefined) ?? forms;
  throw new InputError("these are no faults to take one at a time", { ...option, hint });
}

/** An upset belongs to one cycle, so a circuit with one is no longer a state machine. */
export function refuseUpsets(faults: readonly FaultEntry[], what: string, hint: string): void {
  for (const entry of faults) {
    const upset = partsOf(entry).find(isTransient);
    if (upset) throw new InputError(`${what} needs lasting faults, and ${faultText(upset)} acts once`, { hint });
  }
}
