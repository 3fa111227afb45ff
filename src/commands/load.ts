import { load } from "../host/load.js";
import { text, truth } from "../language/value-types.js";
import { defineVerb, type Verb } from "../language/verb.js";

export const loadVerb: Verb = defineVerb({
  name: "load",
  summary: "Reads a circuit, a pattern file, a response log or a fault list.",
  subject: { name: "FILE", type: { ...text, expects: "a file's name in quotes" } },
  options: {
    top: { type: text, help: "The module or model that is the circuit." },
    complete: { type: truth, help: "Makes the outputs that a PLA or a state table leaves open 0." },
    scan: { type: truth, help: "Cuts each flip-flop q into an input q and an output q_next." },
  },
  example: 'model = load "four-macros"\nprint model.inputs, model.macros',
  run: ({ subject, options }, context) =>
    load(subject, {
      ...options,
      folder: context.folder,
      onWarning: (message) => context.warn(message),
      onFile: (name, bytes) => context.recordFile(name, bytes),
    }),
});
