import { type Circuit, isCircuit } from "../circuit/circuit.js";
import { collapsedFaults } from "../circuit/stuck-faults.js";
import type { ComputedField } from "../language/runtime.js";
import { oneOf, truth } from "../language/value-types.js";
import { defineVerb } from "../language/verb.js";
import { budgetOption, circuit, faultsOption, holdOption, patternsOption, startOption } from "./types.js";

/** `C.collapsed`: each collapsed stuck-at fault, with those that it stands for. */
export const collapsedField: ComputedField = {
  name: "collapsed",
  belongsTo: isCircuit,
  compute: async (circuits) => (circuits as Circuit[]).map(({ netlist }) => collapsedFaults(netlist)),
};

export const dictionaryVerb = defineVerb({
  name: "dictionary",
  summary: "Tabulates how each fault responds to patterns, or generates patterns that tell the faults apart.",
  subject: { name: "C", type: circuit },
  options: {
    faults: faultsOption,
    patterns: patternsOption,
    start: startOption,
    hold: holdOption,
    responses: {
      type: oneOf("full", "pass-fail"),
      help: 'What is recorded of each pattern: every output, or only whether one fails. Default: "full".',
    },
    generate: {
      type: truth,
      help: "Adds patterns to the given ones, if any, until each pair of detectable faults is told apart or proved equivalent. C must be combinational.",
    },
    budget: budgetOption,
  },
  details: "The charts are table and tree.",
  fields: {
    "total detected": "How many faults there are, and how many of them fail some pattern.",
    "groups pairs": "The detected faults in lists that respond alike, and the number of pairs within those.",
    unknown: "How many of those pairs are not proved equivalent.",
    resolution: "The mean size of a group; at 1, a response names its fault.",
    faults:
      "Rows of fault, detected, group (its place in groups) and failing (its patterns, from 1). A collapsed fault also has equivalents, those that it stands for.",
    tests: "The patterns, given or generated.",
    "responses cutoff notes": "What was recorded, whether the budget ran out, and what was assumed.",
  },
  example: `adder = load "adder"
print dictionary adder with patterns = 4
print count((dictionary adder with generate = true).tests)`,
  async run({ subject, options }, { random, analysis }) {
    const { dictionary } = await import("../diagnose/dictionary/dictionary.js");
    return dictionary(subject, { ...analysis, ...options, random });
  },
});
