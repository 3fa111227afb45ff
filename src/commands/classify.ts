import { FAULT_MODELS } from "../circuit/fault-models.js";
import { either, listOf, oneOf, text, wholeNumber } from "../language/value-types.js";
import { defineVerb } from "../language/verb.js";
import { InputError } from "../support/errors.js";
import {
  budgetOption,
  circuit,
  faultList,
  faultsOption,
  holdOption,
  patternsOption,
  powerupOption,
  startOption,
} from "./types.js";

export const classifyVerb = defineVerb({
  name: "classify",
  summary: "Says of each fault whether a tester can always see it, sometimes, or never, and with which sequence.",
  subject: { name: "C", type: circuit },
  object: { preposition: "against", name: "FAULTY", type: circuit, optional: true },
  options: {
    faults: {
      type: either(oneOf(...FAULT_MODELS, "upset"), faultList),
      help: `${faultsOption.help} "upset" flips flip-flops in every reachable state. Default: "transition" for a state table, else "stuck".`,
    },
    powerup: powerupOption,
    start: {
      ...startOption,
      help: 'Power-up reset: "reset", or the state that it leads to. Default: any state, whatever the file declares.',
    },
    hold: holdOption,
    observe: {
      type: oneOf("single", "multiple"),
      help: '"single" asks for tests under a single observation time, where they exist. Default: "multiple".',
    },
    engine: {
      type: oneOf("explicit", "symbolic"),
      help: "State tables or decision diagrams. Default: by the number of states.",
    },
    multiplicity: {
      type: wholeNumber(1),
      help: 'With faults = "upset": how many flip-flops flip at once. Default: 1.',
    },
    sites: {
      type: either(text, listOf(text, "a list of names")),
      help: 'With faults = "upset": the flip-flops, registers or instances to strike. Default: all.',
    },
    patterns: {
      ...patternsOption,
      help: 'With faults = "upset": a workload to strike under. It gives the risks of a large design, and leads the search.',
    },
    budget: budgetOption,
  },
  details:
    "A fault is detectable if one sequence shows it from every initial state, partial if some sequence shows it from some, " +
    "and redundant if every response of the faulty circuit is one that the good circuit can give. " +
    "With against, the result is a single row.",
  fields: {
    "total detectable partial redundant unknown": "How many faults are in each class.",
    "undetectable undecided": "How many of the unknown faults are proved to have no test, and how many may have one.",
    faults:
      "Rows of fault, class, test, states (the faulty initial states for which the test works), share (of all of them, in percent) and reason.",
    tests:
      "A compact set for save and simulate: patterns, or for a sequential circuit sequences, each from a fresh power-up.",
    "mode machine notes":
      "The mode; whether a small machine is reduced, stronglyConnected, and its synchronizing sequence; what was assumed.",
    "masked flagged silent ranking":
      'With faults = "upset": the counts of its own classes, with faults as rows of state, bits, class and test; and the flip-flops by risk.',
  },
  example: `classes = classify (load "m4") with faults = "stuck"
print classes
print classes.faults where class == "partial"
print classify (load "m4") against (load "m4-faulty")`,
  async run({ subject, object, options }, { analysis, random }) {
    const { faults, multiplicity, sites, patterns, engine, powerup, start, hold, observe, budget } = options;
    if (faults === "upset") {
      const given = { against: object, powerup, observe, start: start === "reset" ? undefined : start };
      const [stray] = Object.entries(given).find(([, value]) => value !== undefined) ?? [];
      if (stray)
        throw new InputError(`${stray} does not apply to upsets`, {
          subject: stray,
          hint: "they strike the states that can be reached from reset",
        });
      const { classifyUpsets } = await import("../upsets/classify-upsets.js");
      return classifyUpsets(subject, { ...analysis, multiplicity, sites, patterns, random, engine, hold, budget });
    }
    const misplaced = (["multiplicity", "sites", "patterns"] as const).find((name) => options[name] !== undefined);
    if (misplaced)
      throw new InputError(`${misplaced} applies only to upsets`, { subject: misplaced, hint: 'add faults = "upset"' });
    const settings = { ...analysis, faults, powerup, start, hold, observe, engine, budget };
    const { classify } = await import("../classify/classify.js");
    return object ? classify(subject, { ...settings, against: object }) : classify(subject, settings);
  },
});
