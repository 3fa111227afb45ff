import { InputError } from "../../support/errors.js";
import { didYouMean, listed } from "../../support/words.js";
import type { Setting, Settings } from "../project.js";
import { type Edit, replacingAll } from "./files.js";
import type { Definition } from "./outline.js";
import { closerOf } from "./statements.js";

/** A number with its base, or a constant of a package. Other text is a string. */
const LITERAL = /^(?:-?\d*'s?[bodh][\da-fxz_?]+|'[01]|\w+::\w+)$/i;

/** The parameters that an instance may set, and whether each is a type. */
export function parametersOf({ tokens }: Definition): Map<string, boolean> {
  const names = new Map<string, boolean>();
  // In the list of the module's head, the word `parameter` may be left out.
  const list = tokens.findIndex(({ text }) => text === "(");
  let [depth, open, inValue, isType]: [number, number | undefined, boolean, boolean] = [0, undefined, false, false];
  tokens.forEach(({ text }, i) => {
    if (/^[([{]$/.test(text)) depth++;
    if (text === "parameter" || (i === list && tokens[i - 1].text === "#"))
      [open, inValue, isType] = [depth, false, false];
    else if (text === "localparam") open = undefined;
    else if (depth === open && !inValue && text === "type") isType = true;
    else if (depth === open && /^[=,;)]$/.test(text)) {
      if (!inValue && /^[A-Za-z_]/.test(tokens[i - 1].text)) names.set(tokens[i - 1].text, isType);
      inValue = text === "=";
      if (text === ";" || text === ")") open = undefined;
    }
    if (/^[)\]}]$/.test(text)) depth--;
  });
  return names;
}

function literalOf(value: Setting): string {
  if (typeof value === "boolean") return value ? "1" : "0";
  if (typeof value === "number")
    return Number.isSafeInteger(value) && Math.abs(value) >= 2 ** 31
      ? `${value < 0 ? "-" : ""}64'sd${Math.abs(value)}`
      : `${value}`;
  const hex = /^0x([\da-f_]+)$/i.exec(value)?.[1];
  if (hex) return `${Math.max(32, 4 * hex.replaceAll("_", "").length)}'h${hex}`;
  return LITERAL.test(value) ? value : `"${value.replace(/["\\]/g, "\\$&")}"`;
}

/** Each value in Verilog's words. Refuses a name that `top` does not have. */
export function parameterTexts(top: Definition, settings: Settings): Record<string, string> {
  const known = parametersOf(top);
  const isFromMacro = (name: string): boolean => top.words.has(name) && !top.tokens.some(({ text }) => text === name);
  const entries = Object.entries(settings).map(([name, value]) => {
    if (known.has(name) || isFromMacro(name)) return [name, known.get(name) ? `${value}` : literalOf(value)];
    const names = [...known.keys()];
    const hint = didYouMean(name, names) ?? (names.length > 0 ? `it has ${listed(names)}` : undefined);
    throw new InputError(`${top.name} has no parameter ${name} that can be set`, { subject: name, hint });
  });
  return Object.fromEntries(entries);
}

/** A type cannot be given on slang's command line, so it takes the place of the default. */
export function typeEdits(top: Definition, texts: Readonly<Record<string, string>>): Edit[] {
  const { tokens } = top;
  return [...parametersOf(top)].flatMap(([name, isType]) => {
    if (!isType || !Object.hasOwn(texts, name)) return [];
    const first = tokens.findIndex(({ text }) => text === name);
    let end = first;
    while (end < tokens.length - 1 && !/^[,;)]$/.test(tokens[end].text)) end = closerOf(tokens, end) + 1;
    return replacingAll(tokens, first, end - 1, `${name} = ${texts[name]}`);
  });
}
