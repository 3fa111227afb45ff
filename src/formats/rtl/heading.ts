// What another module must say to take the place of one of the source's.
import type { Heading, Parameter } from "../../circuit/design.js";
import type { Definition } from "./outline.js";
import { parametersOf } from "./parameters.js";

const NUMBER = /^-?(?:\d[\d_]*(?:\.\d+)?(?:e[-+]?\d+)?|[\d_]*'s?[bodh]\w+)$/i;

/** The default of a parameter, if it is a plain number. */
function plainDefault({ tokens }: Definition, name: string): string | undefined {
  const rest = tokens.slice(tokens.findIndex(({ text }, i) => text === name && tokens[i + 1]?.text === "=") + 2);
  const end = rest.findIndex(({ text }) => /^[,;)]$/.test(text));
  const value = end < 0 ? [] : rest.slice(0, end);
  return NUMBER.exec(value.map(({ text }) => text).join(""))?.[0];
}

/** The parameters that an instance may set, with the `known` values. A list in the head makes all others local. */
export function settableParameters(definition: Definition, known: Readonly<Record<string, string>>): Parameter[] {
  const { tokens } = definition;
  const list = tokens.findIndex(({ text }) => text === "(");
  const end = tokens[list - 1]?.text === "#" ? tokens.findIndex(({ text }, i) => i > list && text === ";") : undefined;
  const declared = parametersOf({ ...definition, tokens: tokens.slice(0, end) });
  // A macro may declare more than the tokens show.
  const hidden = Object.keys(known).filter((name) => !tokens.some(({ text }) => text === name));
  return [...declared.keys(), ...hidden].map((name) => ({ name, value: known[name], isType: declared.get(name) }));
}

/** `known` has the values that Yosys tells, and those that the user gave. */
export function headingOf(top: Definition, known: Readonly<Record<string, string>>): Heading {
  const { source, tokens } = top;
  const timescales = source.text.slice(0, tokens[0].at).match(/(?<=^\s*`timescale\s+)\d+\s*\w?s\s*\/\s*\d+\s*\w?s/gm);
  const parameters = settableParameters(top, known).map((parameter) => ({
    ...parameter,
    value: parameter.value ?? plainDefault(top, parameter.name),
  }));
  return {
    language: "verilog",
    file: source.file,
    parameters,
    preamble: timescales ? `\`timescale ${timescales.at(-1)}` : "",
  };
}

/** The text of a module, if it needs nothing that its file defines. */
export function standaloneText({ source, tokens }: Definition): string | undefined {
  const last = tokens[tokens.length - 1];
  const text = source.text.slice(tokens[0].at, last.at + last.text.length);
  return last.source === source && !/`|::/.test(text) ? text : undefined;
}
