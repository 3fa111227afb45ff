// What checks, help and completion know of a function that a script defines.
import { InputError } from "../support/errors.js";
import { tagged } from "../support/tag.js";
import { plural } from "../support/words.js";
import { FUNCTIONS } from "./functions.js";
import type { Signature } from "./functions/built-in.js";
import type { Help } from "./help.js";
import type { Definition } from "./runtime.js";

function describe({ node, source: { text } }: Definition): Signature {
  const { name, parameters } = node;
  const typed = parameters.map(({ name, fallback }) => text.slice(name.start, (fallback ?? name).end));
  const above = text
    .slice(0, node.start)
    .split(/\r\n|\r|\n/)
    .slice(0, -1);
  const comment = above.slice(above.findLastIndex((line) => !/^\s*#/.test(line)) + 1);
  return {
    usage: `${name.text}(${typed.join(", ")})`,
    help: comment.map((line) => line.replace(/^\s*#+ ?/, "")).join("\n"),
    arity: [parameters.filter(({ fallback }) => !fallback).length, parameters.length],
  };
}

/** A script's own function comes first, so that a new built-in one never changes what a script means. */
export function signatureOf(name: string, functions: ReadonlyMap<string, Definition>): Signature | undefined {
  const definition = functions.get(name);
  return definition ? describe(definition) : FUNCTIONS.get(name);
}

export function checkArity(name: string, { arity: [least, most], usage }: Signature, given: number): void {
  if (given < least || given > most)
    throw new InputError(`${name} cannot take ${plural(given, "argument")}`, { hint: `the form is: ${usage}` });
}

export function helpOnDefined(functions: ReadonlyMap<string, Definition>, name: string = ""): Help | undefined {
  const definition = functions.get(name);
  if (!definition) return undefined;
  const { usage, help } = describe(definition);
  return tagged("Help", { text: `${usage}\n\n${help}`.trimEnd() });
}
