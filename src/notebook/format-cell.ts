// A cell such as `%%bench half with lut = 4`, which means `half = read """...""" with lut = 4`.
import { isCircuit } from "../circuit/circuit.js";
import type { Parser } from "../language/parse.js";
import type { RunOptions, Session } from "../language/session.js";
import { errorAt, placeOf, type Source } from "../language/source.js";
import { textBetween } from "../language/text-literals.js";
import type { Command, Named } from "../language/tree.js";
import { InputError } from "../support/errors.js";
import type { Magic } from "./magic.js";

const NAME = /^[ \t]+(?!with\b)([\p{L}_][\p{L}\d_]*)/u;

/** The options on the first line. That is parsed as a command of the same length, so that places stay true. */
function optionsOf(source: Source, parser: Parser, start: number, end: number): readonly Named[] {
  const rest = source.text.slice(start, end);
  if (/^\s*(?:#.*)?$/.test(rest)) return [];
  if (!/^\s+with\b/.test(rest))
    throw errorAt(
      source,
      { start: end - rest.trimStart().length, end },
      "the first line holds only a name and options",
      "the form is: %%FORMAT NAME with OPTION = VALUE, ...",
    );
  try {
    const [command] = parser.parse({ ...source, text: 'read""'.padEnd(start + 1) + rest.slice(1) });
    return (command as Command).options;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const at = (error.place?.column ?? 1) - 1;
    const place = placeOf(source, { start: at, end: at + (error.place?.length ?? 1) });
    throw new InputError(error.message, { place, hint: error.hint });
  }
}

/** Reads the cell's text, and binds it to the name on its first line, or else to the circuit's own. */
export async function runFormatCell(
  session: Session,
  text: string,
  magic: Magic,
  options: RunOptions,
): Promise<unknown> {
  const [typed = "", name] = NAME.exec(text.slice(magic.end)) ?? [];
  const span = { start: magic.start, end: magic.end + typed.length };
  const lineEnd = span.end + text.slice(span.end).search(/[\r\n]|$/);
  const parse = (source: Source, parser: Parser): Command[] => {
    if (name && session.completeness(`${name} = 0`) !== "complete")
      throw errorAt(
        source,
        { ...span, start: span.end - name.length },
        `${name} is a reserved word`,
        "choose another name",
      );
    const given = optionsOf(source, parser, span.end, lineEnd);
    const implied = Object.entries({ format: magic.name.slice(2), name }).flatMap(([option, value]): Named[] =>
      value === undefined || given.some((other) => other.name.text === option)
        ? []
        : [{ name: { ...span, text: option }, value: { type: "literal", ...span, value } }],
    );
    const subject = textBetween(source, lineEnd, text.length);
    const verb = { ...span, text: "read" };
    return [{ type: "command", start: span.start, end: lineEnd, verb, subject, options: [...implied, ...given] }];
  };
  const value = await session.run(text, { ...options, parse });
  const variable = name ?? (isCircuit(value) ? value.name.replace(/[^\p{L}\d_]|^(?=\d)/gu, "_") : undefined);
  if (variable) session.variables.set(variable, value);
  else options.warn?.(`no variable holds this; name one on the first line: ${magic.name} NAME`);
  return value;
}
