import { withAlarms } from "../circuit/alarms.js";
import { type Circuit, completed, makeCircuit } from "../circuit/circuit.js";
import { designIn } from "../circuit/edited-design.js";
import { nextStateNets } from "../circuit/netlist.js";
import { withClosedOutputs, withSourcesAsInputs } from "../circuit/scan.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import { type Encoding, withEncoding } from "../synthesize/encodings.js";
import { FreshNames } from "./names.js";

export interface AdaptOptions extends Omit<AnalysisOptions, "budget"> {
  /** The codes of a state table's states. Default: those that the file gives, else binary. */
  readonly encoding?: Encoding;
  /** Makes open outputs 0. */
  readonly complete?: boolean;
  /** Cuts each flip-flop `q` into an input `q` and an output `q_next`, which follow the circuit's own ports. */
  readonly scan?: boolean;
  /** Maps the logic onto macros of at most this many inputs. */
  readonly lut?: number;
  /** The reset inputs; `null` or `[]` for none. Default: inferred in an HDL design, and none elsewhere. */
  readonly reset?: string | readonly string[] | null;
  /** The outputs that report a fault; `[]` for none. Default: a last output called `error`. */
  readonly alarms?: string | readonly string[];
}

function scanned(circuit: Circuit): Circuit {
  const { netlist, open, flipflops, namedInputs, namedOutputs, notes, design, resets } = circuit;
  if (flipflops.length === 0) return circuit;
  // Only ports count, so that two versions of a circuit get the same names whatever nets they have inside.
  const fresh = new FreshNames(circuit.inputs, flipflops, circuit.outputs);
  const added = flipflops.map((name) => fresh.take(`${name}_next`));
  const next = nextStateNets(netlist);
  const cut = withSourcesAsInputs(netlist, added, (_, handles, i) => handles[next[i]]);
  return makeCircuit({
    netlist: cut,
    open: open && withClosedOutputs(open, added),
    namedInputs,
    namedOutputs,
    notes,
    design: design && designIn(design, cut, () => false),
    resets,
  });
}

async function withItsResets(circuit: Circuit, { reset, signal, onProgress }: AdaptOptions): Promise<Circuit> {
  const declared = reset === undefined ? undefined : [reset ?? []].flat();
  if (declared ? declared.length === 0 : !circuit.design?.hdl || circuit.flipflops.length === 0) return circuit;
  const { withResets } = await import("../statespace/reset/resets.js");
  const progress = { task: `finding the reset state of ${circuit.name}`, done: 0 };
  return Budget.of({ signal, onProgress }).finish(withResets(circuit, declared), progress);
}

/** The circuit in the form that the options ask for. */
export async function adapt(circuit: Circuit, options: AdaptOptions): Promise<Circuit> {
  const { encoding, complete, scan, lut, alarms, signal, onProgress } = options;
  if (encoding !== undefined) circuit = withEncoding(circuit, encoding);
  if (complete) circuit = completed(circuit);
  circuit = await withItsResets(circuit, options);
  if (scan) circuit = scanned(circuit);
  circuit = withAlarms(circuit, alarms);
  if (lut === undefined) return circuit;
  const { mapToLuts } = await import("../synthesize/map.js");
  const mapped = await mapToLuts(circuit, lut, { signal, onProgress });
  const { design, netlist, notes } = mapped;
  if (!design) return mapped;
  const dissolved =
    "The asynchronous sets and resets are now part of the look-up tables: outputs follow them at once, and the states shown follow at the clock edge.";
  return makeCircuit({
    ...mapped,
    design: designIn(design, netlist, () => false),
    notes: design.asynchronous.length > 0 ? [...notes, dissolved] : notes,
  });
}
