import { defineVerb } from "../language/verb.js";
import { circuitOrLog, searchOptions } from "./locate.js";
import { circuit } from "./types.js";

export const repairVerb = defineVerb({
  name: "repair",
  summary: "Edits a netlist until it is proved equivalent to a specification.",
  subject: { name: "C", type: circuit },
  object: { preposition: "against", name: "SPEC", type: circuitOrLog },
  options: searchOptions,
  details:
    "Locates, edits and compares, and starts again with each pattern on which the two still differ. Against a response log there is nothing to prove, so the result can be solved but not proved.",
  fields: {
    "circuit faults": "The repaired circuit, and the edits that were made; C and [] if no repair was found.",
    "solved proved minimal":
      "Whether the circuit matches on every pattern tried, is equivalent to SPEC, and is proved to need no fewer edits.",
    cutoff: "Whether the budget ran out.",
    patterns: "How many patterns were used.",
  },
  example: `spec = load "four-macros"
buggy = inject rewire g3->g5 to g2 into spec
print repair buggy against spec`,
  async run({ subject, object, options }, { random, analysis }) {
    const { repair } = await import("../locate/repair.js");
    return repair(subject, object, { ...analysis, ...options, random });
  },
});
