import { defineVerb } from "../language/verb.js";
import { InputError } from "../support/errors.js";
import { faultsOption, observeOption } from "./classify.js";
import { budgetOption, circuit, holdOption, patternsOption, startOption } from "./types.js";

export const simulateVerb = defineVerb({
  name: "simulate",
  summary: "Applies patterns to a circuit: alone, beside another, or under each of a list of faults.",
  subject: { name: "C", type: circuit },
  object: { preposition: "against", name: "D", type: circuit, optional: true },
  options: {
    patterns: patternsOption,
    start: startOption,
    hold: holdOption,
    faults: { ...faultsOption, help: "Grades the patterns against each of these faults." },
    observe: observeOption,
    budget: { ...budgetOption, help: "With faults: the time allowed; what it cuts off is reported as unknown." },
  },
  details:
    "A sequential circuit takes one pattern a cycle. Two circuits are matched by the names of their ports, or by position where a file names none. An unknown or open output is x, and x is never an error.",
  fields: {
    "patterns outputs states": "Lists of text, one entry for each pattern or cycle.",
    "errors failing":
      "With against: the number of patterns in which an output is known on both sides and differs, and which they are, from 1.",
    "otherOutputs otherStates": "With against: the same lists for D.",
    "total detected coverage coefficient":
      "With faults: the counts, and the coverage and the fault detection coefficient in percent.",
    faults: "With faults: rows of fault, detected, and first, the pattern that showed it, from 1.",
  },
  example: `adder = load "adder"
print simulate adder against (inject stuck c2 at 0 into adder)
print (simulate adder with faults = "stuck", patterns = 8).coverage`,
  async run({ subject, object, options }, { random, analysis }) {
    const { faults, observe, budget } = options;
    if (faults === undefined) {
      const stray = observe !== undefined ? "observe" : budget !== undefined ? "budget" : undefined;
      if (stray)
        throw new InputError(`${stray} applies only to fault simulation`, {
          subject: stray,
          hint: 'add faults = "stuck"',
        });
      const { simulate } = await import("../simulate/simulate.js");
      return simulate(subject, { ...analysis, ...options, random, against: object });
    }
    if (object) throw new InputError("simulate takes a second circuit or faults, not both", { subject: "faults" });
    const { simulateFaults } = await import("../faultsim/simulate-faults.js");
    return simulateFaults(subject, { ...analysis, ...options, faults, random });
  },
});
