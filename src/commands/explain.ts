import { defineVerb } from "../language/verb.js";
import { budgetOption, circuit, patternsOption } from "./types.js";

export const explainVerb = defineVerb({
  name: "explain",
  summary: "Lists a small machine's states and shows what follows from them, step by step.",
  subject: { name: "M", type: circuit },
  object: { preposition: "against", name: "FAULTY", type: circuit, optional: true },
  options: {
    patterns: { ...patternsOption, help: "A sequence whose response from every initial state is shown." },
    budget: { ...budgetOption, help: "The time for the whole command. Default: 60." },
  },
  details:
    "With against, the two machines are studied as one, their direct sum, in which the faulty states carry a prime. " +
    "The fault is detectable exactly when no primed state ends up in a block with a good one.",
  fields: {
    "states table": "The states, and rows of state, input, next and output.",
    "partitions equivalent reduced":
      "Rows of step and blocks: the states that so many inputs cannot tell apart; the groups of equivalent states; whether M has none.",
    "stronglyConnected synchronizing synchronizedTo":
      "Whether every state leads to every other; a sequence that takes all states to one, or none; that state.",
    "faultyStates faultyStronglyConnected": "With against: the same of the faulty machine.",
    "patterns responses":
      "With patterns: rows of state, response and final state, and with against, sameAs: the other machine's states that respond alike.",
  },
  example: `print explain load "m1"
print explain (load "m4") against (load "m4-faulty") with patterns = ["0", "1", "0"]`,
  async run({ subject, object, options }, { analysis, random }) {
    const { explain } = await import("../classify/explain.js");
    return explain(subject, { ...analysis, ...options, against: object, random });
  },
});
