import { grammar } from "ohm-js";
import Faultlab, { type FaultlabGrammar } from "../../grammar/faultlab.ohm-bundle.js";
import type { Verb } from "./verb.js";

/** The grammar with a form of command for each verb, so that a preposition goes to the nearest verb that takes it. */
export function grammarFor(verbs: readonly Verb[]): FaultlabGrammar {
  const forms = verbs.map(
    ({ name, object }) => `Form<key<"${name}">, ${object ? `key<"${object.preposition}">` : "nothing"}>`,
  );
  return grammar(`WithVerbs <: Faultlab { Command := ${forms.join(" | ")} }`, { Faultlab }) as FaultlabGrammar;
}
