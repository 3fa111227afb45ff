// Completion and inspection. They work on unfinished text, so they read words, not the tree, and run nothing.
import { isCircuit } from "../circuit/circuit.js";
import { nameText, RANDOM_FAULT_KINDS } from "../circuit/fault.js";
import { fieldOf, fieldsOf, hasField } from "../display/fields.js";
import { summaryOf } from "../display/text.js";
import { helpOnDefined } from "./defined.js";
import { FAULT_EXAMPLES } from "./faults.js";
import { FUNCTIONS } from "./functions.js";
import { help, helpTopics } from "./help.js";
import type { Definition, Vocabulary } from "./runtime.js";
import type { Verb } from "./verb.js";

export interface Surroundings {
  readonly vocabulary: Vocabulary;
  readonly variables: ReadonlyMap<string, unknown>;
  readonly functions: ReadonlyMap<string, Definition>;
  readonly folder: string;
}

/** Each match replaces the text from `start` to `end`. */
export interface Completion {
  readonly matches: readonly string[];
  readonly start: number;
  readonly end: number;
}

export const KEYWORDS = [
  "print",
  "assert",
  "seed",
  "help",
  "define",
  "if",
  "else",
  "for",
  "in",
  "where",
  "with",
  "and",
  "or",
  "not",
  "true",
  "false",
  "none",
];
const MOST_MATCHES = 500;
const PATH = String.raw`[A-Za-z_]\w*(?:\.\w+|\[\d+\])*`;
const NAME = String.raw`(?:\w+|"[^"]*")`;
const NET_PLACE = new RegExp(
  String.raw`\b(?:(?:flip|stuck|rewire|glitch) +(?:${NAME} *-> *)?|bridge +(?:${NAME} +(?:and|or|over) +)?|rewire +${NAME} *-> *${NAME}(?::\d+)? +to +)$`,
);
/** Options that name a net in a text. */
const NET_OPTION = /\b(?:macro|probe|sites) *= *(?:\[[^\]\n]*)?$/;
const FLIPFLOP_PLACE = /\b(?:upset|powerup) +$/;
const STATE_PLACE = new RegExp(String.raw`\btransition +(?:${NAME} +on +\S+ +to +)?$`);

/** The value of `name.field[0]`, with a list of rows standing for its first row. */
function valueAt(path: string, variables: ReadonlyMap<string, unknown>): unknown {
  const [name, ...steps] = path.match(/\w+/g) ?? [""];
  return steps.reduce((value, step) => {
    if (/^\d/.test(step)) return Array.isArray(value) ? value[Number(step)] : undefined;
    const owner: unknown = Array.isArray(value) ? value[0] : value;
    return hasField(owner, step) ? fieldOf(owner, step) : undefined;
  }, variables.get(name));
}

function fieldsAt(path: string, { variables, vocabulary }: Surroundings): string[] {
  const value = valueAt(path, variables);
  const owner: unknown = Array.isArray(value) ? value[0] : value;
  return [
    ...fieldsOf(owner),
    ...vocabulary.computedFields.filter((field) => field.belongsTo(owner)).map(({ name }) => name),
  ];
}

/** The verb that an option at the end of `before` would belong to. */
function openVerb(before: string, verbs: readonly Verb[]): Verb | undefined {
  const levels: (Verb | undefined)[] = [undefined];
  for (const [token] of before.matchAll(/"(?:\\.|[^"\\\n])*"|#.*|,\s*|\.?\w+|[()[\]{}\n]/g)) {
    if ("([{".includes(token)) levels.push(undefined);
    else if (")]}".includes(token)) levels.length = Math.max(1, levels.length - 1);
    else if (token === "\n" && levels.length === 1) levels[0] = undefined;
    else levels[levels.length - 1] = verbs.find(({ name }) => name === token) ?? levels[levels.length - 1];
  }
  return levels.findLast(Boolean);
}

/** Nets, flip-flops or states, of the circuits that the line names, or else of all. */
function namesInCircuits(
  before: string,
  line: string,
  { variables }: Surroundings,
  inText: boolean = false,
): string[] | undefined {
  const place =
    inText && NET_OPTION.test(before)
      ? NET_PLACE
      : [NET_PLACE, FLIPFLOP_PLACE, STATE_PLACE].find((pattern) => pattern.test(before));
  if (!place) return undefined;
  const named = (line.match(/\w+/g) ?? []).map((word) => variables.get(word)).filter(isCircuit);
  const circuits = named.length > 0 ? named : [...variables.values()].filter(isCircuit);
  return circuits.flatMap((circuit) =>
    place === NET_PLACE ? circuit.netlist.names : place === FLIPFLOP_PLACE ? circuit.flipflops : (circuit.states ?? []),
  );
}

/** Functions, parameters and variables that the text introduces, and that have not run yet. */
function namesTypedIn(before: string): string[] {
  const introductions = before.matchAll(/^ *define +(\w+) *\(([^)]*)\)|^ *(\w+) *=(?!=).*\n|\bfor +(\w+) +in\b/gm);
  return [...introductions].flatMap(([, defined, parameters = "", bound, looped]) => [
    defined ?? bound ?? looped,
    ...(parameters.match(/(?<=(?:^|,)\s*)[A-Za-z_]\w*/g) ?? []),
  ]);
}

/** Inside a call such as `sort(rows, "`, the columns of its table. */
function columnsFor(before: string, surroundings: Surroundings): string[] | undefined {
  const [, callee, table] = new RegExp(`(\\w+)\\((${PATH}),[^()\\n]*$`).exec(before) ?? [];
  return FUNCTIONS.get(callee)?.usage.includes('"FIELD"') ? fieldsAt(table, surroundings) : undefined;
}

function wordsFor(before: string, line: string, surroundings: Surroundings): readonly string[] {
  const { verbs } = surroundings.vocabulary;
  const owner = new RegExp(`(${PATH})\\.$`).exec(before);
  if (owner?.[1] === "outer" && !surroundings.variables.has("outer"))
    return [...surroundings.variables.keys(), ...namesTypedIn(before)];
  if (owner) return fieldsAt(owner[1], surroundings);
  if (/(?<!\.)\.$/.test(before)) return [];
  if (/\bhelp +$/.test(before)) return [...helpTopics(verbs), ...surroundings.functions.keys()];
  if (/\brandom +$/.test(before)) return RANDOM_FAULT_KINDS;
  const names = namesInCircuits(before, line, surroundings);
  if (names) return names.map(nameText);
  const verb = openVerb(before, verbs);
  const options = /\bwith\b(?:[^()[\]{}]|\([^()]*\)|\[[^[\]]*\]|\{[^{}]*\})*$/.exec(before)?.[0];
  if (verb && options && /(?:^with +|,\s*)$/.test(options)) {
    return Object.keys(verb.options).filter((name) => !new RegExp(`\\b${name} *=`).test(options));
  }
  const filtered =
    new RegExp(`(${PATH}) +where\\b[^\\n]*$`).exec(before) ?? new RegExp(`\\bextend\\((${PATH}),[^\\n]*$`).exec(before);
  return [
    ...choicesFor(before, verb).map((choice) => `"${choice}"`),
    ...(filtered ? fieldsAt(filtered[1], surroundings) : []),
    ...surroundings.variables.keys(),
    ...verbs.map(({ name }) => name),
    ...(verb?.object ? [verb.object.preposition] : []),
    ...Object.keys(FAULT_EXAMPLES),
    ...surroundings.functions.keys(),
    ...namesTypedIn(before),
    ...FUNCTIONS.keys(),
    ...KEYWORDS,
  ];
}

function choicesFor(before: string, verb: Verb | undefined): readonly string[] {
  const option = /(\w+) *= *$/.exec(before)?.[1] ?? "";
  return (verb && Object.hasOwn(verb.options, option) && verb.options[option].type.choices) || [];
}

/** Enough to hold the statement, and little enough for the patterns above to stay quick. */
const LOOK_BEHIND = 2000;

export function complete(text: string, cursor: number, surroundings: Surroundings): Completion {
  const upTo = (end: number): string => text.slice(Math.max(0, end - LOOK_BEHIND), end);
  const head = upTo(cursor).split("\n").at(-1) ?? "";
  const line = head + /^.*/.exec(text.slice(cursor))?.[0];
  const rest = head.replace(/^(?:"(?:\\.|[^"\\])*"|[^"#])*/, "");
  const inText = rest.startsWith('"');
  const typed = inText ? rest.slice(1) : (/\w*$/.exec(head)?.[0] ?? "");
  const start = cursor - typed.length;
  let words: readonly string[] = [];
  if (inText) {
    const before = upTo(start - 1);
    const choices = choicesFor(before, openVerb(before, surroundings.vocabulary.verbs));
    words =
      namesInCircuits(before, line, surroundings, true) ??
      columnsFor(before, surroundings) ??
      (choices.length > 0 ? choices : surroundings.vocabulary.fileNames(typed, surroundings.folder));
  } else if (!rest.startsWith("#")) {
    words = wordsFor(upTo(start), line, surroundings);
  }
  const fits = (word: string): boolean => word.startsWith(typed) || (!inText && word.startsWith(`"${typed}`));
  return { matches: [...new Set(words.filter(fits))].slice(0, MOST_MATCHES), start, end: cursor };
}

/** A summary of the variable at the cursor, or help on the word there, or on the verb that it belongs to. */
export function inspect(
  text: string,
  cursor: number,
  { variables, functions, vocabulary: { verbs } }: Surroundings,
): string | undefined {
  const end = cursor + (/^\w*/.exec(text.slice(cursor))?.[0].length ?? 0);
  const before = text.slice(Math.max(0, end - LOOK_BEHIND), end);
  const path = new RegExp(`${PATH}$`).exec(before)?.[0] ?? "";
  const value = valueAt(path, variables);
  if (value !== undefined) return summaryOf(value);
  const defined = helpOnDefined(functions, path);
  if (defined) return defined.text;
  const topic = helpTopics(verbs).includes(path) ? path : openVerb(before, verbs)?.name;
  return topic && help(verbs, topic).text;
}
