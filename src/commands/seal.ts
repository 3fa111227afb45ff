import { isSealed, type SealedChip } from "../circuit/sealed.js";
import { text, type ValueType } from "../language/value-types.js";
import { defineVerb, type Verb } from "../language/verb.js";
import { circuit } from "./types.js";

/** The type, or a sealed chip. Messages stay as they are: to its user a chip is a circuit. */
export function orSealed<T>(type: ValueType<T>): ValueType<T | SealedChip> {
  return { ...type, accept: (value) => (isSealed(value) ? value : type.accept(value)) };
}

/** `simulate` or `compare`, with a sealed chip allowed on either side. */
export function takingSealedChips(verb: Verb): Verb {
  return {
    ...verb,
    subject: { ...verb.subject, type: orSealed(verb.subject.type) },
    object: verb.object && { ...verb.object, type: orSealed(verb.object.type) },
    async run(call, context) {
      const sides = [call.subject, call.object];
      if (!sides.some(isSealed)) return verb.run(call, context);
      const { throughSeals } = await import("../inject/seal.js");
      return throughSeals(sides, call.options, async ([subject, object]) =>
        verb.run({ ...call, subject, object }, context),
      );
    },
  };
}

export const sealVerb = defineVerb({
  name: "seal",
  summary: "Gives a chip that shows only its pins, for exercises in diagnosis.",
  subject: { name: "C", type: circuit },
  options: { name: { type: text, help: 'What results call it. Default: "chip".' } },
  details:
    "simulate, compare, locate and repair can apply patterns to it, and simulate can probe its nets by name. Nothing that is shown or saved names its fault or its structure. That stops a glance, not a determined reader: the script that made it says what is in it.",
  fields: {
    "name inputs outputs": "Its name and its pins.",
    probes: "How many different nets have been probed so far.",
  },
  example: `model = load "adder"
chip = seal inject random stuck into model with observable = true
print simulate chip with patterns = 3, probe = "c2"
print chip`,
  async run({ subject, options }) {
    const { seal } = await import("../inject/seal.js");
    return seal(subject, options);
  },
});
