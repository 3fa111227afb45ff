import { isCircuit, renamed } from "../circuit/circuit.js";
import { FORMATS } from "../formats/formats.js";
import type { ReadOptions } from "../formats/read.js";
import { text, typeOf } from "../language/value-types.js";
import { defineVerb, type Verb } from "../language/verb.js";
import { InputError, type Place } from "../support/errors.js";
import { loadVerb } from "./load.js";

/** The options of `load` that name no other file. */
const LOAD_OPTIONS = Object.fromEntries(
  Object.entries(loadVerb.options).filter(([name]) => name !== "library" && name !== "includes"),
);

/** Readers and outside tools go by a file's extension, and name a circuit after its stem. */
function fileNameFor(name: string, format: unknown): string {
  const known = FORMATS.find((each) => each.name === format || each.extensions.includes(String(format)));
  const extension = known?.extensions.find((each) => each === format) ?? known?.extensions[0];
  return name.replace(/\W/g, "_") + (extension ? `.${extension}` : "");
}

/** An error in the text, at its place in the script, where the text begins at `start`. */
function inScript(error: unknown, file: string, start: Place | undefined): unknown {
  if (!(error instanceof InputError) || error.place?.file !== file || !start?.line) return error;
  const { place } = error;
  if (place.line === undefined) return new InputError(error.message, { hint: error.hint });
  const column = place.column && place.column + (start.column ?? 1) - 1;
  const moved = place.line === 1 ? { ...start, column, length: place.length } : place;
  return new InputError(error.message, {
    place: { ...moved, file: start.file, line: start.line + place.line - 1 },
    hint: error.hint,
  });
}

export const readVerb: Verb = defineVerb({
  name: "read",
  summary: "Reads a circuit or a table that is typed in place, as load reads a file.",
  subject: { name: "TEXT", type: { ...text, expects: "a text, usually in triple quotes" } },
  options: {
    name: {
      type: typeOf("a name", (value): value is string => typeof value === "string" && value.trim() !== ""),
      help: 'What the circuit is called. Default: the name that the text gives it, else "circuit".',
    },
    ...LOAD_OPTIONS,
    format: { ...loadVerb.options.format, help: "As for load. Default: by the content." },
  },
  details:
    'In a notebook, a cell that starts with a format and a name, such as "%%bench half" or "%%verilog", does the same ' +
    "and binds that name. Options may follow on its first line, after with.",
  example: `half = read """
INPUT(a)
INPUT(b)
OUTPUT(s)
OUTPUT(c)
s = XOR(a, b)
c = AND(a, b)
""" with name = "half"
print simulate half`,
  async run({ subject, subjectPlace, options: { name, ...given } }, context) {
    const { read } = await import("../formats/read.js");
    const file = fileNameFor(name ?? "circuit", given.format);
    const options = { ...(given as ReadOptions), ...context.analysis, onWarning: context.warn };
    const loaded = await read(subject, file, options).catch((error: unknown) => {
      if (!/^[\w./\\-]+\.\w+$/.test(subject)) throw inScript(error, file, subjectPlace);
      throw new InputError("read takes the content itself, not a file's name", { hint: `write load "${subject}"` });
    });
    return isCircuit(loaded) && name !== undefined && name !== loaded.name ? renamed(loaded, name) : loaded;
  },
});
