import { anything, truth } from "../language/value-types.js";
import { defineVerb, type Verb } from "../language/verb.js";
import { listed } from "../support/words.js";
import { circuit, fileName } from "./types.js";

export const saveVerb: Verb = defineVerb({
  name: "save",
  summary: "Writes a value to a file, in the format of the file's extension.",
  subject: { name: "VALUE", type: anything },
  object: { preposition: "as", name: "FILE", type: fileName },
  options: {
    testbench: {
      type: truth,
      help: "With .v or .vhd, also writes a self-checking test bench beside it, as NAME_tb.v or NAME_tb.vhd.",
    },
    dropin: {
      type: truth,
      help: "With .v or .vhd, writes a module that replaces the loaded one: the same name, parameters, ports, clocks and resets.",
    },
    outlines: {
      type: truth,
      help: "With .pdf, draws the letters as shapes, for a publisher who wants every font embedded.",
    },
    circuit: {
      type: circuit,
      help: "With .flt, the circuit whose .bench file the list must fit. Only faults that were typed or loaded need it.",
    },
  },
  details:
    "Circuits: .blif .bench .v .vhd .kiss2 .aig .aag. Tables: .csv .json .tex .md. Patterns and tests: .vec, or .test for HOPE. " +
    "Stuck-at faults: .flt. A campaign: .campaign. Charts and pictures: .svg .png .pdf .vl.json. A simulation: .vcd, or .log for a response log. " +
    "The file is written beside the script, whole or not at all, with a warning for what its format cannot hold. " +
    "A read-only file is never replaced.",
  example: 'model = load "four-macros"\nsave model as "model.bench"\nsave (simulate model) as "responses.log"',
  async run({ subject, object, options }, context) {
    const { analysis, folder } = context;
    const { save } = await import("../host/save.js");
    const files = await save(subject, object, {
      ...options,
      ...analysis,
      folder,
      onWarning: (message) => context.warn(message),
    });
    return `saved ${listed(files)}`;
  },
});
