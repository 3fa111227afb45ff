// What GHDL says, at the lines of the user's files.
import { InputError, type Place } from "../../support/errors.js";
import type { GhdlOutcome, Project } from "../project.js";
import type { Source } from "../source.js";

export const LOCATION = /source(\d+)\.vhd:(\d+):\d+/;

export function placeIn(text: string, sources: readonly Source[]): Place | undefined {
  const [, file, line] = LOCATION.exec(text) ?? [];
  return sources[Number(file)]?.place(Number(line));
}

export function messagesIn(log: string, sources: readonly Source[]): { kind: string; text: string; place?: Place }[] {
  return [...log.matchAll(/^(\S.*?:\d+:\d+|\S*ghdl\S*?):(?:(warning|note|error):)? *(.*)/gm)].map(
    ([, where, kind = "error", text]) => ({
      kind,
      text: text.replace(/\S*source(\d+)\.vhd/g, (_, index: string) => sources[Number(index)].file),
      place: placeIn(where, sources),
    }),
  );
}

export function failure({ log }: GhdlOutcome, sources: readonly Source[], project: Project): InputError {
  const messages = messagesIn(log, sources);
  // Why an entity cannot be the top is in a later message.
  for (const { text, place } of messages) {
    const [, kind, name] = /^\((generic|port) "(\w+)" .*has no default value\)/.exec(text) ?? [];
    if (kind === "generic")
      return new InputError(`the generic ${name} has no value`, {
        place,
        hint: `give it one: with parameters = { ${name}: ... }`,
      });
    if (kind === "port")
      return new InputError(`the port ${name} has no range, which a port of the top needs`, {
        place,
        hint: "give it one, or load an entity that instantiates this one",
      });
  }
  const { text, place } = messages.find(({ kind }) => kind === "error") ?? {
    text: `GHDL stopped on this design: ${log.trim().split("\n").slice(-3).join(" ")}`,
  };
  const lacking = /^unhandled function: IIR_PREDEFINED_(?:IEEE_)?(\w+)/.exec(text)?.[1].toLowerCase();
  const hint = lacking
    ? "a later version may; else write the operation out"
    : /top (?:entity|unit)/.test(text)
      ? 'name the entity: with top = "name"'
      : undefined;
  return new InputError(lacking ? `this GHDL cannot make gates of the function ${lacking}` : text, {
    place: place ?? { file: project.main.file },
    hint,
  });
}
