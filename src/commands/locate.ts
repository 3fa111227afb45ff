import { either, oneOf, truth, wholeNumber } from "../language/value-types.js";
import { defineVerb } from "../language/verb.js";
import { EDIT_KINDS, ERROR_KINDS, LOCATE_METHODS } from "../locate/options.js";
import { orSealed } from "./seal.js";
import { budgetOption, circuit, holdOption, patternsOption, responses, startOption } from "./types.js";

export const circuitOrLog = orSealed({
  ...either(circuit, responses),
  expects: "a circuit or a loaded response log, a workload or a simulation",
});

/** The options that `locate` and `repair` share. */
export const searchOptions = {
  patterns: patternsOption,
  errors: {
    type: oneOf(...EDIT_KINDS),
    help: 'What may be wrong: rows of truth tables ("macro"), wires that are misplaced or stuck ("wire"), or both. Default: "any".',
  },
  method: {
    type: oneOf(...LOCATE_METHODS),
    help: '"paper" goes by the four counts of Pomeranz and Reddy; "exact" by what each output says. Default: "exact".',
  },
  limit: {
    type: wholeNumber(1),
    help: 'For "exact", the most edits in a candidate (default 256); for "paper", the most rounds of the greedy procedure (default 20).',
  },
  effort: {
    type: wholeNumber(1),
    help: 'For "exact": multiplies the work spent on finding fewer edits or proving that none will do, and the candidates listed. Default: 1.',
  },
  budget: budgetOption,
};

export const locateVerb = defineVerb({
  name: "locate",
  summary:
    "Finds the fault in a chip from its responses, or the fewest edits that make a netlist meet a specification.",
  subject: { name: "MODEL", type: circuit },
  object: { preposition: "against", name: "OBSERVED", type: circuitOrLog },
  options: {
    ...searchOptions,
    errors: {
      type: oneOf(...ERROR_KINDS),
      help: 'Any number of wrong rows ("macro"), of misplaced or stuck wires ("wire"), or of both ("any", the default); or one fault: "stuck", "bridge", "upset" or "transition". In a sequential circuit "any" is one stuck-at fault, row or transition.',
    },
    start: startOption,
    hold: holdOption,
    generate: {
      type: truth,
      help: 'For "exact" against a circuit: adds patterns that expose an error or refute a candidate. Default: true.',
    },
  },
  details:
    "MODEL is the netlist that can be looked into. Of OBSERVED only the outputs count, never the structure. It is a circuit, a sealed chip, a response log, a VCD or a simulation, whose probes count too. The charts are counts, pins, steps and suspects.",
  fields: {
    "patterns errors": "How many patterns were used, and how many of them fail.",
    best: "The faults of the first candidate; [] if there is none.",
    "solved proved minimal":
      "Whether best matches on every pattern, is equivalent to the observed circuit, and is proved to have the fewest edits.",
    "cutoff truncated": "Whether the budget ran out, and whether further candidates were left out of a long list.",
    candidates: 'Best first: rows of faults, kind, verified and proved; for "paper" also rule and pins.',
    counts: "Rows of macro, minterm, es, eu, os and ou: patterns that are erroneous or ok, and sensitized or not.",
    pins: "The same counts for each pin: rows of macro, pin, es, eu, os and ou.",
    steps:
      "The rounds of the greedy procedure, or else the edits of best: rows of step, fault, its counts, and the errors left.",
    generated: "The patterns that were added to the given ones.",
    suspects:
      "The single faults that come nearest, best first: rows of fault, the failures explained, missed and mispredicted, score and equivalents.",
    "next probe":
      "What best splits the candidates, or none: the patterns to apply next, and the net to probe, each with its number of outcomes.",
    notes: "What was assumed.",
    method: "The method that was used.",
  },
  example: `model = load "four-macros"
chip = inject flip g3[110] into model
print locate model against chip with errors = "macro"`,
  async run({ subject, object, options }, { random, analysis }) {
    const { locate } = await import("../locate/locate.js");
    return locate(subject, object, { ...analysis, ...options, random });
  },
});
