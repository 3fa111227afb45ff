import { type Tagged, tagged, tagOf } from "../support/tag.js";
import type { Design, ResetInput } from "./design.js";
import { binaryCodes, encodeOpenOutputs, encodeTable } from "./encode.js";
import type { Fault } from "./fault.js";
import { depthOf, isMacro, type Netlist, sourceCount } from "./netlist.js";
import type { Scheme, Stages, TradeoffRow } from "./protection.js";
import type { Goal, Operation, Outcome } from "./redesign.js";
import type { StateCode } from "./start.js";
import type { StateTable } from "./state-table.js";

export { startState, type StateCode, stateText } from "./start.js";

/** What `harden` did to a circuit. */
export interface Protection {
  readonly scheme: Scheme;
  /** The encoding's name; `"given"` for codes of the user's, and `"own"` for the flip-flops of a netlist. */
  readonly encoding: string;
  /** Whether the last output is an added error flag, which a match leaves out if the other circuit lacks it. */
  readonly errorOutput: boolean;
  /** The added output that is 1 while an upset is being corrected. */
  readonly correctedOutput?: string;
  /** How many of the flip-flops, from the first, hold protected code words. */
  readonly wordLength: number;
  /** Whether the logic and the voters are tripled too. */
  readonly logic: boolean;
  /** The buffers that synthesis must not look through, or it would merge the copies of the logic. */
  readonly barriers: readonly string[];
  /** Where a detected error leads: a state's name, or bits. */
  readonly recovery?: string;
  /** The machine in its encoding, without protection. */
  readonly machine: Circuit;
  /** The netlist as it was made. A circuit that holds another has been edited or mapped since. */
  readonly netlist: Netlist;
  readonly stages: Stages;
}

/** What `redesign` did to a circuit. */
export interface Redesign extends Outcome {
  readonly goal: Goal;
  readonly faults: "stuck" | "transition";
  readonly operation: Operation;
  readonly original: { readonly circuit: Circuit; readonly operation: Operation };
  /** The netlist as it was made. What was proved of it says nothing of an edited or mapped one. */
  readonly netlist: Netlist;
}

/** What a circuit is made from; its other fields follow from these. */
export interface CircuitParts {
  /** The logic, with all lasting faults built in, and with some value, usually 0, on open outputs. */
  readonly netlist: Netlist;
  /** Combinational logic on the inputs and then the flip-flops: where its output i is 1, output i is open (`x`). */
  readonly open?: Netlist;
  /** The state table, for as long as the netlist is exactly its encoding under `codes`. */
  readonly table?: StateTable;
  /** The named states, in the table's order. They outlive the table. */
  readonly codes?: readonly StateCode[];
  /** Where `resets` lead, or else a power-up reset. It holds `x` only through a fault. Default: declared values, else 0. */
  readonly reset?: string;
  /** False where the file gave no names, so that ports match by position. */
  readonly namedInputs?: boolean;
  readonly namedOutputs?: boolean;
  /** What was injected. Upsets and glitches act during simulation, so they are only here. */
  readonly faults?: readonly Fault[];
  /** What the user should know about how the circuit was read or made. */
  readonly notes?: readonly string[];
  readonly protection?: Protection;
  /** Where a campaign guided `harden`: its registers in the order of choice, and the silent rate that was asked for. */
  readonly tradeoff?: readonly TradeoffRow[];
  readonly target?: number;
  /** Only for a circuit that was read from HDL. */
  readonly design?: Design;
  readonly resets?: readonly ResetInput[];
  /** The outputs that report a fault. Default: a last output called `error`. */
  readonly alarms?: readonly string[];
  /** The ports that `redesign` added, which come last. Beside a circuit that lacks them, the inputs among them are 0. */
  readonly added?: readonly string[];
  readonly redesign?: Redesign;
}

/** A netlist or a state table. It never changes: `inject` and `harden` make new ones. */
export interface Circuit extends CircuitParts, Tagged<"Circuit"> {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly flipflops: readonly string[];
  /** Gates and look-up tables, each named by the net that it drives. */
  readonly macros: readonly string[];
  /** The most macros on a path within one cycle. */
  readonly depth: number;
  readonly states?: readonly string[];
  /** What `harden` was asked for. */
  readonly scheme?: Protection["scheme"];
  readonly encoding?: Protection["encoding"];
  /** What `redesign` changed, whether it proved its goal, and the redundant faults that it could not remove. */
  readonly changes?: Outcome["changes"];
  readonly proved?: boolean;
  readonly kept?: Outcome["kept"];
  readonly reset: string;
  readonly namedInputs: boolean;
  readonly namedOutputs: boolean;
  readonly faults: readonly Fault[];
  readonly notes: readonly string[];
  readonly resets: readonly ResetInput[];
}

/** Also derives one circuit from another: `makeCircuit({ ...circuit, netlist })`. */
export function makeCircuit(parts: CircuitParts): Circuit {
  const { netlist } = parts;
  const redesign = parts.redesign?.netlist === netlist ? parts.redesign : undefined;
  return tagged("Circuit", {
    name: netlist.name,
    inputs: netlist.names.slice(0, netlist.inputCount),
    outputs: netlist.outputNames,
    flipflops: netlist.names.slice(netlist.inputCount, sourceCount(netlist)),
    macros: netlist.names.filter((_, net) => isMacro(netlist, net)),
    depth: depthOf(netlist),
    states: parts.codes?.map(({ state }) => state),
    scheme: parts.protection?.scheme,
    encoding: parts.protection?.encoding,
    netlist,
    open: parts.open,
    table: parts.table,
    codes: parts.codes,
    reset: parts.reset ?? netlist.powerup.replaceAll("x", "0"),
    namedInputs: parts.namedInputs ?? true,
    namedOutputs: parts.namedOutputs ?? true,
    faults: parts.faults ?? [],
    notes: parts.notes ?? [],
    protection: parts.protection,
    tradeoff: parts.tradeoff,
    target: parts.target,
    design: parts.design,
    resets: parts.resets ?? [],
    alarms: parts.alarms,
    added: parts.added,
    redesign,
    changes: redesign?.changes,
    proved: redesign && redesign.proof !== null,
    kept: redesign?.kept,
  });
}

/** The parts of a circuit that is `table` encoded with `codes`. */
export function tableParts(
  table: StateTable,
  codes: readonly string[] = binaryCodes(table.states.length),
): CircuitParts {
  return {
    netlist: encodeTable(table, codes),
    open: encodeOpenOutputs(table, codes),
    table,
    codes: table.states.map((state, i) => ({ state, code: codes[i] })),
    reset: codes[0],
  };
}

export function isCircuit(value: unknown): value is Circuit {
  return tagOf(value) === "Circuit";
}

/** The places of the outputs that report a fault. */
export function alarmsOf({ alarms, outputs, protection }: Circuit): number[] {
  const flagIsLast = protection?.errorOutput || (!alarms && outputs.at(-1) === "error");
  return [...outputs.keys()].filter((i) => alarms?.includes(outputs[i]) || (flagIsLast && i === outputs.length - 1));
}

/** The circuit with its open outputs at 0. */
export function completed(circuit: Circuit): Circuit {
  const { table } = circuit;
  if (!circuit.open) return circuit;
  return makeCircuit({ ...circuit, open: undefined, table: table && { ...table, complete: true } });
}

export function renamed(circuit: Circuit, name: string): Circuit {
  const { netlist, table } = circuit;
  return makeCircuit({ ...circuit, netlist: { ...netlist, name }, table: table && { ...table, name } });
}

/** What messages call one vector of inputs. */
export function vectorNoun({ flipflops }: Circuit): "cycle" | "pattern" {
  return flipflops.length > 0 ? "cycle" : "pattern";
}
