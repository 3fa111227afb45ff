import { isCampaign } from "../campaign/result.js";
import { type Circuit, isCircuit } from "../circuit/circuit.js";
import { type Fault, faultText, isNetlistEdit, isTransient } from "../circuit/fault.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { didYouMean, listed } from "../support/words.js";
import { writeAiger } from "./aiger/write.js";
import { writeBench } from "./bench/write.js";
import { writeBlif } from "./blif/write.js";
import { writeCampaign } from "./campaign.js";
import { writeFaults } from "./faults/write.js";
import {
  writeVerilog,
  writeVerilogDropin,
  writeVerilogTestbench,
  writeVhdl,
  writeVhdlDropin,
  writeVhdlTestbench,
} from "./hdl/index.js";
import { writeKiss } from "./kiss/write.js";
import type { Warn } from "./net-names.js";
import { writeRows, writeTest } from "./patterns/write.js";
import { circuitIn, faultsIn, patternsIn, simulationIn } from "./savable.js";
import { writeVcd } from "./vcd/write.js";

export interface WriteOptions extends Omit<AnalysisOptions, "budget"> {
  /** Called with each thing that the format cannot hold. */
  readonly onWarning?: (message: string) => void;
  /** With .flt, the circuit whose .bench file the list must fit. Default: the one that the faults were listed for. */
  readonly circuit?: Circuit;
  /** With HDL, writes a module that can take the place of the one that was loaded. */
  readonly dropin?: boolean;
}

export type Content = string | Uint8Array;
type Write<T> = (value: T, warn: Warn, budget: Budget) => Content | Promise<Content>;

interface Writer {
  readonly holds: string;
  /** Nothing if the value is not what the format holds. */
  bind(value: unknown, options: WriteOptions): ((warn: Warn, budget: Budget) => Content | Promise<Content>) | undefined;
}

function writer<T>(
  holds: string,
  find: (value: unknown, options: WriteOptions) => T | undefined,
  write: Write<T>,
): Writer {
  return {
    holds,
    bind(value, options) {
      const found = find(value, options);
      return found === undefined ? undefined : (warn, budget) => write(found, warn, budget);
    },
  };
}

function circuitWriter(write: Write<Circuit>, { keepsOpenOutputs = false } = {}): Writer {
  return writer("a circuit", circuitIn, (circuit, warn, budget) => {
    if (circuit.open && !keepsOpenOutputs)
      warn(
        `this format cannot leave an output open, so the open outputs of ${circuit.name} are saved with fixed values`,
      );
    const upsets = circuit.faults.filter(isTransient).map(faultText);
    if (upsets.length > 0)
      warn(
        `${upsets[0].startsWith("upset") ? "an upset" : "a glitch"} happens during simulation and is not saved: ${listed(upsets)}`,
      );
    return write(circuit, warn, budget);
  });
}

function hdlWriter(plain: (circuit: Circuit) => string, dropin: (circuit: Circuit, warn: Warn) => string): Writer {
  const [usual, replacing] = [plain, dropin].map((write) =>
    circuitWriter((circuit, warn) => {
      if (circuit.faults.some(isNetlistEdit) && circuit.design?.flipflops.some(({ controls }) => controls.length > 0))
        warn("with faults in the logic, an asynchronous reset shows at once but is stored only at a clock edge");
      return write(circuit, warn);
    }),
  );
  return { ...usual, bind: (value, options) => (options.dropin ? replacing : usual).bind(value, options) };
}

function faultsWithCircuit(value: unknown, options: WriteOptions): { faults: Fault[]; circuit?: Circuit } | undefined {
  const faults = faultsIn(value);
  return faults && { faults, circuit: [options.circuit, (value as { circuit?: unknown }).circuit].find(isCircuit) };
}

const PATTERNS = "patterns: a list of them, a simulation, or a result's tests";
const [verilog, vhdl] = [hdlWriter(writeVerilog, writeVerilogDropin), hdlWriter(writeVhdl, writeVhdlDropin)];
const kiss = circuitWriter(writeKiss, { keepsOpenOutputs: true });

const WRITERS: Readonly<Record<string, Writer>> = {
  ".blif": circuitWriter(writeBlif),
  ".bench": circuitWriter(writeBench),
  ".v": verilog,
  ".sv": verilog,
  ".vhd": vhdl,
  ".vhdl": vhdl,
  ".kiss2": kiss,
  ".kiss": kiss,
  ".aig": circuitWriter((circuit) => writeAiger(circuit, "aig")),
  ".aag": circuitWriter((circuit) => writeAiger(circuit, "aag")),
  ".vec": writer(PATTERNS, patternsIn, (rows) => writeRows(rows)),
  ".test": writer(PATTERNS, patternsIn, writeTest),
  ".log": writer(
    "a simulation",
    (value) => [patternsIn(value)].find((rows) => rows?.outputs),
    (rows) => writeRows(rows, rows.outputs),
  ),
  ".flt": writer("a list of stuck-at faults", faultsWithCircuit, ({ faults, circuit }, warn) =>
    writeFaults(faults, warn, circuit?.netlist),
  ),
  ".campaign": writer("a campaign's result", (value) => [value].find(isCampaign), writeCampaign),
  ".vcd": writer("a simulation", simulationIn, ({ runs }) => writeVcd(runs)),
};

export const WRITTEN_EXTENSIONS: readonly string[] = Object.keys(WRITERS);

/** The one of `extensions` that `file` ends in, whatever its case. The first that fits wins. */
export function extensionAmong(file: string, extensions: readonly string[]): string {
  const found = extensions.find((extension) => file.toLowerCase().endsWith(extension));
  if (found) return found;
  const given = /\.\w+$/.exec(file)?.[0];
  throw new InputError(given ? `cannot save a ${given} file` : `"${file}" has no extension to tell its format`, {
    subject: file,
    hint: (given && didYouMean(given, extensions)) ?? `the formats are ${listed(extensions, "and", Infinity)}`,
  });
}

/** The content of a file called `file` that holds a circuit, patterns, faults, a simulation or a campaign. */
export async function write(value: unknown, file: string, options: WriteOptions = {}): Promise<Content> {
  const extension = extensionAmong(file, WRITTEN_EXTENSIONS);
  const { holds, bind } = WRITERS[extension];
  const run = bind(value, options);
  if (run) return run((message) => options.onWarning?.(`${file}: ${message}`), Budget.of(options, Infinity));
  const fitting = WRITTEN_EXTENSIONS.filter((other) => WRITERS[other].bind(value, options));
  const hint = fitting.length > 0 ? `this value can be saved as ${listed(fitting, "or", Infinity)}` : undefined;
  throw new InputError(`a ${extension} file holds ${holds}`, { subject: file, hint });
}

/** The name and the content of a self-checking test bench for the HDL that `write` gives for `file`. */
export async function writeTestbench(
  value: unknown,
  file: string,
  options: WriteOptions = {},
): Promise<[string, string]> {
  const [circuit, extension] = [circuitIn(value), /\.(?:s?v|vhdl?)$/i.exec(file)?.[0]];
  if (!circuit || !extension)
    throw new InputError("a test bench goes with a circuit that is saved as .v or .vhd", { subject: "testbench" });
  if (options.dropin)
    throw new InputError("a drop-in runs under the design's own test bench, so none is written", {
      subject: "testbench",
    });
  const writeBenchOf = /^\.vhd/i.test(extension) ? writeVhdlTestbench : writeVerilogTestbench;
  return [`${file.slice(0, -extension.length)}_tb${extension}`, await writeBenchOf(circuit, options)];
}
