// The checks of calls and definitions, before anything runs.
import { didYouMean } from "../support/words.js";
import { checkArity, signatureOf } from "./defined.js";
import { FAULT_EXAMPLES } from "./faults.js";
import { FUNCTIONS } from "./functions.js";
import type { Signature } from "./functions/built-in.js";
import type { Definition } from "./runtime.js";
import { errorAt, located, placeOf, type Source } from "./source.js";
import type { NodeOf, Statement } from "./tree.js";
import type { Verb } from "./verb.js";

const STATEMENT_WORDS = ["print", "assert", "seed", "help", "if"];

export function checkCall(
  { callee, args }: NodeOf<"call">,
  source: Source,
  functions: ReadonlyMap<string, Definition>,
  verbs: readonly Verb[],
  script: readonly Statement[],
): Signature {
  const signature = signatureOf(callee.text, functions);
  if (!signature) {
    const below = script.find((node) => node.type === "define" && node.name.text === callee.text);
    const known = [...functions.keys(), ...FUNCTIONS.keys(), ...verbs.map(({ name }) => name), "print", "assert"];
    const hint = below
      ? `it is defined on line ${placeOf(source, below).line}; move that above this line`
      : (didYouMean(callee.text, known) ?? "help functions lists the functions, and define adds one");
    throw errorAt(source, callee, `unknown function or verb ${callee.text}`, hint);
  }
  try {
    checkArity(callee.text, signature, args.length);
  } catch (error) {
    throw located(error, source, callee);
  }
  return signature;
}

export function checkDefinition(
  node: NodeOf<"define">,
  source: Source,
  verbs: readonly Verb[],
  script: readonly Statement[],
): void {
  const { name, parameters } = node;
  if (!script.includes(node))
    throw errorAt(source, name, "a function cannot be defined inside a block", "move it to a line of its own above");
  const isVerb = verbs.some((verb) => verb.name === name.text);
  if (isVerb || STATEMENT_WORDS.includes(name.text) || Object.hasOwn(FAULT_EXAMPLES, name.text)) {
    const message = `${name.text} is ${isVerb ? "a verb" : "a word of the language"}, so it cannot name a function`;
    throw errorAt(source, name, message, `choose another name, such as ${name.text}_of`);
  }
  const late = parameters.find(({ fallback }, i) => !fallback && parameters[i - 1]?.fallback);
  if (late)
    throw errorAt(source, late.name, `${late.name.text} needs a default, since the parameter before it has one`);
}
