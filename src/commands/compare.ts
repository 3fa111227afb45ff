import { defineVerb } from "../language/verb.js";
import { budgetOption, circuit, holdOption, startOption } from "./types.js";

export const compareVerb = defineVerb({
  name: "compare",
  summary: "Proves that two circuits behave alike, or finds patterns on which they do not.",
  subject: { name: "C", type: circuit },
  object: { preposition: "against", name: "D", type: circuit },
  options: { start: startOption, hold: holdOption, budget: budgetOption },
  details:
    "The answer covers every pattern, and for sequential circuits every sequence of any length. Ports are matched as in simulate, and an open output differs from nothing. With no known start, equivalent means that neither circuit can give a response that the other cannot.",
  fields: {
    verdict: '"equivalent", "different", or "unknown" if the budget ran out.',
    counterexample: "If different: one pattern, or one for each cycle, to give to simulate. Else empty.",
    differing: "The outputs that differ on its last pattern.",
    witness:
      'Where the difference depends on the start state: the circuit ("first" or "second") and the state from which it gives a response that the other never gives. Else none.',
    notes: "What was assumed: held inputs, the reset state, an alarm that only one circuit has.",
  },
  example: `adder = load "adder"
broken = inject stuck c2 at 0 into adder
found = compare adder against broken
print found
print (simulate adder against broken with patterns = found.counterexample).errors`,
  async run({ subject, object, options }, { analysis }) {
    const { compare } = await import("../compare/compare.js");
    return compare(subject, object, { ...analysis, ...options });
  },
});
