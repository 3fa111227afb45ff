import { InputError } from "../support/errors.js";
import { type Tagged, tagged, tagOf } from "../support/tag.js";
import { NetlistBuilder } from "./builder.js";
import { alarmsOf, type Circuit, makeCircuit } from "./circuit.js";
import type { Design } from "./design.js";
import { Op, sourceCount } from "./netlist.js";

/** A circuit of which only the pins show. It stops a glance, not a determined reader. */
export interface SealedChip extends Tagged<"SealedChip"> {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** How many different nets have been probed so far. It is the one field of any value that changes. */
  readonly probes: number;
}

export interface Contents {
  /** Under the chip's name. */
  readonly circuit: Circuit;
  /** The circuit before any fault, whose nets are those that can be probed. */
  readonly original: Circuit;
  /** The same ports and nothing behind them: it stands for the chip in results. */
  readonly pins: Circuit;
  readonly probed: Set<number>;
}

// Kept beside the chips, not in them, so that nothing that lists an object's fields can come upon it.
const contents = new WeakMap<SealedChip, Contents>();
const pinsOnly = new WeakSet<Circuit>();

function portsOf({ hdl, ports, edges, pads, supplies }: Design): Design {
  return { hdl, ports, edges, pads, supplies, asynchronous: [], asynchronousInputs: [], flipflops: [] };
}

function pinsOf(circuit: Circuit): Circuit {
  const { name, inputs, outputs, namedInputs, namedOutputs, design, resets } = circuit;
  const builder = new NetlistBuilder(name);
  for (const input of inputs) builder.input(input);
  const nothing = builder.gate(builder.freshName("sealed"), Op.Tie0, []);
  for (const output of outputs) builder.output(output, nothing);
  const pins = makeCircuit({
    netlist: builder.build(),
    namedInputs,
    namedOutputs,
    resets,
    design: design && portsOf(design),
    alarms: alarmsOf(circuit).map((place) => outputs[place]),
  });
  pinsOnly.add(pins);
  return pins;
}

export function sealedChip(faulty: Circuit, original: Circuit, name: string): SealedChip {
  const circuit = makeCircuit({ ...faulty, netlist: { ...faulty.netlist, name }, notes: [] });
  const probed = new Set<number>();
  const chip = tagged("SealedChip", {
    name,
    inputs: circuit.inputs,
    outputs: circuit.outputs,
    get probes() {
      return probed.size;
    },
  });
  contents.set(chip, { circuit, original, pins: pinsOf(circuit), probed });
  return chip;
}

export function isSealed(value: unknown): value is SealedChip {
  return tagOf(value) === "SealedChip" && contents.has(value as SealedChip);
}

export function contentsOf(chip: SealedChip): Contents {
  return contents.get(chip) as Contents;
}

export function isPinsOnly(circuit: Circuit): boolean {
  return pinsOnly.has(circuit);
}

/** A wrong transition changes which gates a state table has, so asking for those by name would give it away. */
export function canBeProbed({ netlist, table }: Circuit, net: number): boolean {
  return !table || net < sourceCount(netlist);
}

/** The hint of a wrong `start` names states and counts flip-flops, so a sealed chip gives this error in its place. */
export function sealedError(error: unknown, chips: readonly unknown[]): unknown {
  const chip = chips.find(isSealed);
  if (!chip || !(error instanceof InputError) || error.subject !== "start") return error;
  return new InputError(`${chip.name} cannot be started so`, { subject: "start", hint: 'give "reset" or "unknown"' });
}
