import * as ohm from "ohm-js";
import Faultlab, { type FaultlabGrammar } from "../../grammar/faultlab.ohm-bundle.js";
import type { Verb } from "./verb.js";

/** A grammar as nested lists, the form in which Ohm's generated bundles hold one. */
type Recipe = readonly unknown[];

const { makeRecipe } = ohm as unknown as { makeRecipe(recipe: Recipe): FaultlabGrammar };
const apply = (rule: string, ...args: Recipe[]): Recipe => ["app", {}, rule, args];
const key = (word: string): Recipe => apply("key", ["terminal", {}, word]);

/**
 * The grammar with a form of command for each verb, so that a preposition goes to the nearest verb that takes it.
 * It is given as a recipe because compiling even one rule from text would take a fifth of the start-up time.
 */
export function grammarFor(verbs: readonly Verb[]): FaultlabGrammar {
  const forms = verbs.map(({ name, object }) =>
    apply("Form", key(name), object ? key(object.preposition) : apply("nothing")),
  );
  return makeRecipe([
    "grammar",
    {},
    "WithVerbs",
    Faultlab,
    null,
    { Command: ["override", {}, null, [], ["alt", {}, ...forms]] },
  ]);
}
