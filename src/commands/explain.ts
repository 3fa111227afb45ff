import type { Fault } from "../circuit/fault.js";
import { oneOf, text } from "../language/value-types.js";
import { defineVerb } from "../language/verb.js";
import { InputError } from "../support/errors.js";
import { budgetOption, circuit, fault, faultList, patternsOption, startOption } from "./types.js";

/** What each kind of explanation takes, besides `kind` and `budget`. */
const TAKES = {
  table: ["macro"],
  search: ["fault"],
  nets: ["pattern", "state", "faults"],
  states: ["against", "patterns"],
  testability: [],
  collapsing: [],
} as const satisfies Record<string, readonly string[]>;
type Kind = keyof typeof TAKES;
const KINDS = Object.keys(TAKES) as Kind[];

function kindFor(given: Readonly<Record<string, unknown>>, chosen: Kind | undefined, sequential: boolean): Kind {
  const words = Object.keys(given).filter((word) => given[word] !== undefined);
  const takes = (kind: Kind, word: string): boolean => (TAKES[kind] as readonly string[]).includes(word);
  const kind = chosen ?? KINDS.find((kind) => takes(kind, words[0])) ?? (sequential ? "states" : "nets");
  const stray = words.find((word) => !takes(kind, word));
  if (stray)
    throw new InputError(`${stray} does not go with ${chosen ? `kind = "${chosen}"` : words[0]}`, { subject: stray });
  const [needed] =
    kind === "table" || kind === "search" ? TAKES[kind] : kind === "nets" && words.length > 0 ? ["pattern"] : [];
  if (needed && !words.includes(needed))
    throw new InputError(`${words[0] ?? `kind = "${kind}"`} needs ${needed} too`, { subject: words[0] ?? "kind" });
  return kind;
}

export const explainVerb = defineVerb({
  name: "explain",
  summary:
    "Shows the working: truth tables, net values, testability, collapsing, the search for a test, or a machine's states.",
  subject: { name: "C", type: circuit },
  object: { preposition: "against", name: "FAULTY", type: circuit, optional: true },
  options: {
    macro: { type: text, help: "The macro whose truth table is given." },
    pattern: { type: text, help: "Input bits, under which the value of every net is given." },
    state: { ...startOption, help: "The state in which the pattern is applied." },
    faults: { type: faultList, help: "With pattern: followed together, without being injected." },
    fault: { type: fault, help: "A stuck-at fault, for which the search for a test (PODEM) is given." },
    kind: {
      type: oneOf(...KINDS),
      help: "Default: what the other options ask for; else states, or nets for a combinational circuit.",
    },
    patterns: { ...patternsOption, help: "A sequence whose response from every initial state is shown." },
    budget: { ...budgetOption, help: "The time for listing states, or for the search. Default: 60." },
  },
  details:
    "show draws each of these, and with step = N the search, the testability or the collapsing after N steps. " +
    "With against, the two machines are studied as one, their direct sum, in which the faulty states carry a prime. " +
    "The fault is detectable exactly when no primed state ends up in a block with a good one.",
  fields: {
    "gate inputs formula": "With macro: the gate that it is, or LUT; its pins; its function.",
    table: "With macro: rows of row, each pin and value. Of states: rows of state, input, next and output.",
    nets: "Rows of net, gate and formula; with pattern also value, and with a fault faulty and sensitized. Of testability: rows of net, gate, cc0, cc1 and co.",
    "values shows":
      "With pattern: a record of each net's good value; whether the fault changes an output or the next state.",
    steps: "Of the search, the testability and the collapsing: a row for each step.",
    "class test backtracks":
      "With fault: detectable, redundant or unknown; the test, in which x is any value; how many decisions were taken back.",
    "total left faults": "Of collapsing: the number of faults before and after, and rows of fault and equivalents.",
    "states partitions equivalent reduced":
      "The states; rows of step and blocks, the states that so many inputs cannot tell apart; the groups of equivalent states; whether C has none.",
    "stronglyConnected synchronizing synchronizedTo":
      "Whether every state leads to every other; a sequence that takes all states to one, or none; that state.",
    "faultyStates faultyStronglyConnected": "With against: the same of the faulty machine.",
    "patterns responses":
      "With patterns: rows of state, response and final state, and with against, sameAs: the other machine's states that respond alike.",
  },
  example: `model = load "four-macros"
print explain model with macro = "g2"
print explain model with fault = stuck g2 at 1
print explain (load "m4") against (load "m4-faulty") with patterns = ["0", "1", "0"]`,
  async run({ subject, object, options: { kind, budget, ...options } }, { analysis, random }) {
    const settings = { ...analysis, budget };
    switch (kindFor({ ...options, against: object }, kind, subject.flipflops.length > 0)) {
      case "table":
        return (await import("../explain/macro.js")).explainMacro(subject, options.macro as string);
      case "nets":
        return (await import("../explain/nets.js")).explainNets(subject, {
          ...options,
          faults: options.faults?.flat(),
        });
      case "search":
        return (await import("../explain/podem.js")).explainSearch(subject, options.fault as Fault, settings);
      case "testability":
        return (await import("../explain/testability.js")).explainTestability(subject, settings);
      case "collapsing":
        return (await import("../explain/collapsing.js")).explainCollapsing(subject);
      case "states": {
        const { explain } = await import("../classify/explain.js");
        return explain(subject, { ...settings, patterns: options.patterns, against: object, random });
      }
    }
  },
});
