import { FORMATS } from "../formats/formats.js";
import type { Settings } from "../formats/project.js";
import { either, listOf, oneOf, seconds, text, truth, typeOf, wholeNumber } from "../language/value-types.js";
import { defineVerb, type Verb } from "../language/verb.js";
import { isUntagged } from "../support/tag.js";
import { ENCODINGS } from "../synthesize/encodings.js";
import { LUT_INPUTS } from "../synthesize/map.js";
import { fileName } from "./types.js";

const names = listOf(text, "a list of names");
const fileNames = either(fileName, names);

const nothing = typeOf("none", (value) => value === null);
const settings = typeOf("a record such as { WIDTH: 8 }", (value): value is Settings => isUntagged(value));

export const givenCodes = typeOf('codes such as { S0: "00", S1: "11" }', (value): value is Record<string, string> =>
  isUntagged(value),
);

export const loadVerb: Verb = defineVerb({
  name: "load",
  summary: "Reads a circuit, a pattern file, a response log, a workload, a fault list or a table.",
  subject: { name: "FILE", type: fileNames },
  options: {
    lut: {
      type: wholeNumber(LUT_INPUTS.least, LUT_INPUTS.most),
      help: "Maps the logic onto macros of at most this many inputs; ports and flip-flops keep their names.",
    },
    format: {
      type: { ...text, expects: "a format's name", choices: FORMATS.map(({ name }) => name) },
      help: `One of ${FORMATS.map(({ name }) => name).join(", ")}. Default: by the extension, else by the content.`,
    },
    top: {
      type: text,
      help: "The module or model that is the circuit. Default: in Verilog the one that no other uses, in BLIF the first.",
    },
    library: {
      type: fileNames,
      help: "The files that define the cells or further modules: Verilog, Liberty, genlib or BLIF.",
    },
    parameters: {
      type: settings,
      help: `Values for the top's parameters or generics. Text is a string, unless it is a number such as "8'hff".`,
    },
    defines: { type: settings, help: "Verilog's macros, as with +define+. One that is false is not defined." },
    includes: { type: either(text, names), help: "Folders in which `include and $readmemh also look." },
    reset: {
      type: either(text, names, nothing),
      help: "The reset inputs, or none. Default: in HDL, those that reach asynchronous pins or have a usual name and force flip-flops.",
    },
    alarms: {
      type: names,
      help: "The outputs that report a fault; [] says that there are none. Default: a last output called error.",
    },
    budget: {
      type: seconds,
      help: "Seconds in which the parameters and loops of RTL must be worked out. Default: 15.",
    },
    complete: { type: truth, help: "Makes the outputs that a PLA or a state table leaves open 0." },
    encoding: {
      type: either(oneOf(...ENCODINGS), givenCodes),
      help: "The codes of a state table's states. Default: those that the file gives, else binary.",
    },
    scan: { type: truth, help: "Cuts each flip-flop q into an input q and an output q_next, after the other ports." },
    scope: {
      type: text,
      help: 'Of a VCD file: the instance that is the circuit, such as "tb.dut". Default: the one that has its ports.',
    },
    clock: {
      type: text,
      help: "Of a VCD file: the signal before whose rising edges it is sampled, for a circuit that names no clock.",
    },
  },
  details:
    "Circuits: .bench .blif .pla .kiss2 .v .sv .aig .aag. Patterns and response logs: .vec .test .pat .log. Workloads: .vcd. " +
    "Tables: .csv .tsv .json, as a list of records, which also serves as patterns. " +
    "Fault lists: .flt. Saved campaigns: .campaign. The file is looked for beside the script, in the folders of FAULTLAB_PATH, among the " +
    "built-in examples and among the downloaded benchmarks. A name with no extension takes the first of " +
    ".bench .blif .pla .kiss2 that exists.",
  fields: {
    "name inputs outputs flipflops macros": "Of a circuit: its name, and the names of its parts.",
    depth: "The most macros on a path within one cycle.",
    states: "Of a state table: the names of its states.",
    resets: "The reset inputs: rows of input and active, the level at which it resets.",
    faults: "What has been injected.",
    notes: "What the reader had to say about the file.",
    patterns: "Of a pattern file: its rows. A response log also has outputs.",
    rows: "Of a table of patterns with a header: its records.",
    scopes: "Of a workload: the instances that it has signals of.",
  },
  example: 'model = load "four-macros"\nprint model.inputs, model.macros\nprint load "counter" with scan = true',
  async run({ subject, options }, context) {
    const { load } = await import("../host/load.js");
    return load(subject, {
      ...options,
      includes: options.includes === undefined ? undefined : [options.includes].flat(),
      ...context.analysis,
      folder: context.folder,
      onWarning: (message) => context.warn(message),
      onFile: (name, bytes) => context.recordFile(name, bytes),
      onDigest: (name, sha256) => context.recordDigest(name, sha256),
    });
  },
});
