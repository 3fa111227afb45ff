import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { type Circuit, isCircuit } from "../circuit/circuit.js";
import type { Fault } from "../circuit/fault.js";
import type { PatternFile } from "../circuit/patterns.js";
import { type Loaded, read, type ReadOptions } from "../formats/read.js";
import type { InputFile } from "../formats/source.js";
import { InputError } from "../support/errors.js";
import { readBytes } from "./files.js";
import { findFile, kindAt } from "./search.js";

export interface LoadOptions extends Omit<ReadOptions, "libraries" | "findFile"> {
  /** The file or files that define the cells: Verilog, Liberty, genlib or BLIF. Also looked for beside the design. */
  readonly library?: string | readonly string[];
  /** Where to look first. Default: the working folder. */
  readonly folder?: string;
  /** Called with each file that is read, under the name that was given for it. */
  readonly onFile?: (name: string, bytes: Uint8Array) => void;
}

type CircuitFile = `${string}.${"bench" | "blif" | "eblif" | "pla" | "kiss2" | "kiss" | "v" | "sv" | "aig" | "aag"}`;

/** Reads a circuit, patterns or a fault list from `folder`, FAULTLAB_PATH, the built-in examples or the benchmarks. */
export function load(file: CircuitFile, options?: LoadOptions): Promise<Circuit>;
export function load(file: `${string}.${"vec" | "test" | "pat" | "log"}`, options?: LoadOptions): Promise<PatternFile>;
export function load(file: `${string}.flt`, options?: LoadOptions): Promise<Fault[]>;
export function load(file: string, options?: LoadOptions): Promise<Loaded>;
export async function load(file: string, options: LoadOptions = {}): Promise<Loaded> {
  const { folder = ".", library = [], onFile } = options;
  /** The path of each file, by the name that errors show. */
  const paths = new Map<string, string>();
  const open = (name: string, path: string): InputFile => {
    const content = readBytes(path, name);
    const shown = basename(path) === basename(name) ? name : join(dirname(name), basename(path));
    onFile?.(name, content);
    paths.set(shown, path);
    return { file: shown, content };
  };
  const beside = (name: string, from: string): string | undefined =>
    [dirname(paths.get(from) ?? folder), folder]
      .map((place) => resolve(place, name))
      .find((path) => kindAt(path) === "file");
  const design = open(file, findFile(file, folder));
  return read(design.content, design.file, {
    ...options,
    libraries: [library]
      .flat()
      .map((name) => open(name, findFile(name, folder, dirname(paths.get(design.file) as string)))),
    findFile(name, from) {
      const path = beside(name, from);
      return path === undefined ? undefined : open(isAbsolute(name) ? name : join(dirname(from), name), path);
    },
  });
}

/** `load` for a file that must hold a circuit. */
export async function loadCircuit(file: string, options: LoadOptions = {}): Promise<Circuit> {
  const loaded = await load(file, options);
  if (isCircuit(loaded)) return loaded;
  throw new InputError(`${file} holds ${Array.isArray(loaded) ? "faults" : "patterns"}, not a circuit`, {
    subject: file,
  });
}
