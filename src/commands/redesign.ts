import { GOALS } from "../circuit/redesign.js";
import { oneOf } from "../language/value-types.js";
import { defineVerb } from "../language/verb.js";
import { budgetOption, circuit, holdOption, powerupOption, startOption } from "./types.js";

export const redesignVerb = defineVerb({
  name: "redesign",
  summary: "Changes a circuit so that no fault is partial, inserts a scan chain, or removes redundant logic.",
  subject: { name: "C", type: circuit },
  options: {
    goal: {
      type: oneOf(...GOALS),
      help: '"partial" (the default) adds as little as it can until no fault is partial; "scan" inserts a full chain; "redundant" removes the logic of redundant faults.',
    },
    faults: {
      type: oneOf("stuck", "transition"),
      help: 'The faults that are not to be partial. Default: "transition" for a state table, which then stays one, else "stuck".',
    },
    powerup: powerupOption,
    start: { ...startOption, help: 'Power-up reset: "reset", or the state that it leads to. Default: any state.' },
    hold: holdOption,
    budget: {
      ...budgetOption,
      help: "The time for the search. When it ends, partial falls back on a full chain, and redundant keeps what it has proved. Default: 60.",
    },
  },
  details:
    "The result is a circuit. With its added inputs at 0 it is the original, and compare and simulate match the two that way. " +
    "After a removal it is the original in the mode given.",
  fields: {
    added: "The names of the new ports, inputs first.",
    changes: "Rows of kind, at (a flip-flop, state or net) and effect.",
    proved: "Whether the goal is proved to be reached; false if the budget ended first.",
    kept: "Rows of fault and reason: the redundant faults that could not be removed.",
  },
  example: `m4 = load "m4"
better = redesign m4 with faults = "stuck"
print better
print (classify better).partial, (compare m4 against better).verdict`,
  async run({ subject, options }, { analysis }) {
    const { redesign } = await import("../redesign/redesign.js");
    return redesign(subject, { ...analysis, ...options });
  },
});
