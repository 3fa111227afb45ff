import { isFault } from "../circuit/fault.js";
import { UPSET_CYCLES } from "../inject/draw.js";
import { inject, MOST_RANDOM_FAULTS } from "../inject/inject.js";
import { either, listOf, truth, typeOf, wholeNumber } from "../language/value-types.js";
import { defineVerb } from "../language/verb.js";
import { budgetOption, circuit, cycleList } from "./types.js";

const fault = typeOf("a fault", isFault);

export const injectVerb = defineVerb({
  name: "inject",
  summary: "Gives a new circuit with faults in it.",
  subject: { name: "FAULT", type: either(fault, listOf(fault, "a list of faults")) },
  object: { preposition: "into", name: "C", type: circuit },
  options: {
    count: {
      type: wholeNumber(1, MOST_RANDOM_FAULTS),
      help: "How many faults each random one stands for. Default: 1.",
    },
    macros: {
      type: wholeNumber(1, MOST_RANDOM_FAULTS),
      help: "How many macros the random faults are spread over. Default: any.",
    },
    cycles: { type: cycleList, help: `When a random upset or glitch may strike. Default: 1..${UPSET_CYCLES}.` },
    observable: { type: truth, help: "Draws again until the behaviour from reset is shown to change." },
    budget: { ...budgetOption, help: "The time allowed for finding an observable fault. Default: 60." },
  },
  details: `The faults of a list happen at once, so two rewires can swap pins. Random faults fall on different sites. A random rewire or bridge never closes a loop. For the forms of faults, see help faults.`,
  fields: {
    faults: "All that has been injected, with the random ones as drawn. The other fields are those of any circuit.",
  },
  example: `model = load "four-macros"
chip = inject random flip into model with count = 2, observable = true
print chip.faults`,
  run: ({ subject, object, options }, { random, analysis }) =>
    inject(object, subject, { ...analysis, ...options, random }),
});
