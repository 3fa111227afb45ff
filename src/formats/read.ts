import type { Campaign } from "../campaign/result.js";
import { type Circuit, makeCircuit } from "../circuit/circuit.js";
import type { Fault } from "../circuit/fault.js";
import type { PatternFile } from "../circuit/patterns.js";
import type { Workload } from "../circuit/workload.js";
import { InputError } from "../support/errors.js";
import { didYouMean, listed } from "../support/words.js";
import { adapt, type AdaptOptions } from "./adapt.js";
import { type Format, FORMATS } from "./formats.js";
import { openProject, type ProjectOptions } from "./open-project.js";
import type { Project } from "./project.js";
import type { Source } from "./source.js";
import type { TableRow } from "./tables/csv.js";
import { refuseUnread } from "./unread.js";
import type { WorkloadOptions } from "./vcd/read.js";

export type Loaded = Circuit | PatternFile | Workload | Campaign | Fault[] | TableRow[] | TableRow;

export interface ReadOptions extends AdaptOptions, ProjectOptions, WorkloadOptions {
  /** A format's name or extension. Default: the file's extension, or else what its content looks like. */
  readonly format?: string;
  /** Seconds in which the parameters and loops of an HDL design must be worked out. Default: 15. */
  readonly budget?: number;
  /** Called with each thing that may not be as the file's author meant it. */
  readonly onWarning?: (message: string) => void;
}

const SNIFFED_CHARACTERS = 2 ** 16;
const FORMAT_NAMES = FORMATS.map(({ name }) => name);

/** Where two formats share an extension, the one whose mark fits, and else the last. */
function formatNamed(name: string, { text }: Source): Format | undefined {
  const word = name.toLowerCase().replace(/^\./, "");
  const named = FORMATS.filter((format) => format.name === word || format.extensions.includes(word));
  return named.find(({ mark }, i) => i === named.length - 1 || mark.test(text.slice(0, SNIFFED_CHARACTERS)));
}

function sniffed({ text }: Source): Format | undefined {
  const start = text.slice(0, SNIFFED_CHARACTERS);
  return FORMATS.find(({ mark }) => mark.test(start));
}

function formatOf(source: Source, name: string | undefined): Format {
  const extension = /\.\w+$/.exec(source.file)?.[0] ?? "";
  const format = name === undefined ? (formatNamed(extension, source) ?? sniffed(source)) : formatNamed(name, source);
  if (format) return format;
  const choices = `the formats are ${listed(FORMAT_NAMES, "and", Infinity)}`;
  if (name !== undefined)
    throw new InputError(`there is no format "${name}"`, {
      subject: "format",
      hint: didYouMean(name, FORMAT_NAMES) ?? choices,
    });
  const hint = /^\.(?:gen)?lib$/i.test(extension)
    ? `a cell library goes with a netlist: with library = "${source.file}"`
    : `say which with format = "..."; ${choices}`;
  throw source.error(`cannot tell the format of ${source.file}`, 1, { hint });
}

function checkOptions(format: Format, { sources, top, libraries }: Project, options: ReadOptions): void {
  const { lut, encoding, complete, scan, parameters, defines, includes, scope, clock } = options;
  const circuit = format.holds === "a circuit" ? format : undefined;
  const groups = [
    { fits: circuit?.hierarchical, use: "Verilog and BLIF", given: { top, library: libraries[0] } },
    {
      fits: circuit?.hdl,
      use: "Verilog and VHDL",
      given: { parameters, defines, includes, "a list of files": sources[1] },
    },
    { fits: circuit, use: "circuits", given: { lut, encoding, complete, scan } },
    { fits: format.holds === "a workload", use: "VCD files", given: { scope, clock } },
  ];
  for (const { fits, use, given } of groups) {
    const [name] = Object.entries(given).find(([, value]) => value !== undefined) ?? [];
    if (!fits && name !== undefined)
      throw new InputError(`${name} is for ${use}, and ${sources[0].file} is read as ${format.name}`, {
        subject: name,
      });
  }
}

/** The error, with a hint if the file seems to be of another format than its name says. */
function withFormatHint(error: unknown, format: Format, source: Source): unknown {
  const other =
    error instanceof InputError && !format.mark.test(source.text.slice(0, SNIFFED_CHARACTERS)) && sniffed(source);
  if (!other || other.holds !== "a circuit") return error;
  const hint = `the content looks like ${other.name}; to read it so: with format = "${other.name}"`;
  return new InputError(error.message, { place: error.place, hint });
}

/** Reads the content of a file in any of the formats. `file` is its name, for the format and for errors. */
export async function read(content: Uint8Array | string, file: string, options: ReadOptions = {}): Promise<Loaded> {
  if (options.format === undefined) refuseUnread({ file, content });
  const isList = options.format === "f";
  const project = openProject({ file, content }, options, isList);
  const source = project.sources.find((each) => /\.vhdl?$/i.test(each.file)) ?? project.sources[0];
  const { remarks } = source;
  const format = formatOf(source, isList ? undefined : options.format);
  checkOptions(format, project, options);
  const readSource = async (): Promise<Loaded> => {
    if (format.holds === "a workload") return format.read(source, options);
    if (format.holds !== "a circuit") return format.read(source);
    const { signal, onProgress, budget } = options;
    const parts = await format.read(source, project, { signal, onProgress, budget });
    return adapt(makeCircuit({ ...parts, notes: [...remarks.notes] }), options);
  };
  const loaded = await readSource().catch((error: unknown) => {
    throw withFormatHint(error, format, source);
  });
  for (const warning of remarks.warnings) options.onWarning?.(`${file}: ${warning}`);
  return loaded;
}
