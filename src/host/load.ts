import { basename, dirname, isAbsolute, join, normalize, resolve } from "node:path";
import type { Campaign } from "../campaign/result.js";
import { type Circuit, isCircuit } from "../circuit/circuit.js";
import { type Fault, isFault } from "../circuit/fault.js";
import { isPatternFile, type PatternFile } from "../circuit/patterns.js";
import { isWorkload, type Workload } from "../circuit/workload.js";
import { type Loaded, read, type ReadOptions } from "../formats/read.js";
import type { InputFile } from "../formats/source.js";
import { InputError } from "../support/errors.js";
import { tagOf } from "../support/tag.js";
import { readBytes } from "./files.js";
import { findFile, kindAt } from "./search.js";
import { isLongVcd, streamWorkload } from "./workload.js";

export interface LoadOptions extends Omit<ReadOptions, "files" | "libraries" | "findFile"> {
  /** The file or files that define the cells: Verilog, Liberty, genlib or BLIF. Also looked for beside the design. */
  readonly library?: string | readonly string[];
  /** Where to look first. Default: the working folder. */
  readonly folder?: string;
  /** Called with each file that is read, under the name that was given for it. */
  readonly onFile?: (name: string, bytes: Uint8Array) => void;
  /** Called in place of `onFile` for a VCD file that is too long to hold. */
  readonly onDigest?: (name: string, sha256: string) => void;
}

type CircuitFile =
  `${string}.${"bench" | "blif" | "eblif" | "pla" | "kiss2" | "kiss" | "v" | "sv" | "f" | "vhd" | "vhdl" | "aig" | "aag"}`;

/** Reads a circuit, patterns, a workload, a fault list or a table from `folder`, FAULTLAB_PATH, the built-in examples or the benchmarks. */
export function load(file: CircuitFile | readonly string[], options?: LoadOptions): Promise<Circuit>;
export function load(file: `${string}.${"vec" | "test" | "pat" | "log"}`, options?: LoadOptions): Promise<PatternFile>;
export function load(file: `${string}.vcd`, options?: LoadOptions): Promise<Workload>;
export function load(file: `${string}.campaign`, options?: LoadOptions): Promise<Campaign>;
export function load(file: `${string}.flt`, options?: LoadOptions): Promise<Fault[]>;
export function load(file: string | readonly string[], options?: LoadOptions): Promise<Loaded>;
export async function load(file: string | readonly string[], options: LoadOptions = {}): Promise<Loaded> {
  const { folder = ".", library = [], onFile } = options;
  const names = [file].flat();
  if (names.length === 0) throw new InputError("the list of files is empty");
  const firstPath = findFile(names[0], folder);
  if (names.length === 1 && isLongVcd(firstPath, options.format)) return streamWorkload(firstPath, names[0], options);
  /** The path of each file, by the name that errors show. */
  const paths = new Map<string, string>();
  const opened = new Map<string, InputFile>();
  const open = (name: string, path: string): InputFile => {
    let input = opened.get(path);
    if (input) return input;
    const content = readBytes(path, name);
    let shown = basename(path) === basename(name) ? name : join(dirname(name), basename(path));
    if (paths.has(shown)) shown = path;
    onFile?.(name, content);
    paths.set(shown, path);
    opened.set(path, (input = { file: shown, content }));
    return input;
  };
  const [design, ...files] = names.map((name) => open(name, findFile(name, folder)));
  const designFolder = dirname(paths.get(design.file) as string);
  for (const name of options.includes ?? []) {
    if (![designFolder, folder].some((place) => kindAt(resolve(place, name)) === "folder"))
      throw new InputError(`cannot find the folder "${name}"`, { subject: name });
  }
  return read(design.content, design.file, {
    environment: process.env,
    ghdl: async (request) => (await import("./ghdl.js")).runGhdl(request, designFolder),
    ...options,
    files,
    libraries: [library].flat().map((name) => open(name, findFile(name, folder, designFolder))),
    findFile(name, from) {
      const beside = resolve(dirname(paths.get(from) ?? folder), name);
      if (kindAt(beside) === "file") return open(isAbsolute(name) ? name : join(dirname(from), name), beside);
      return kindAt(resolve(folder, name)) === "file" ? open(normalize(name), resolve(folder, name)) : undefined;
    },
  });
}

/** `load` for a file that must hold a circuit. */
export async function loadCircuit(file: string, options: LoadOptions = {}): Promise<Circuit> {
  const loaded = await load(file, options);
  if (isCircuit(loaded)) return loaded;
  const kinds = {
    faults: Array.isArray(loaded) && loaded.every(isFault),
    "a workload": isWorkload(loaded),
    patterns: isPatternFile(loaded),
    "a campaign": tagOf(loaded) === "Campaign",
  };
  const [held] = Object.entries(kinds).find(([, fits]) => fits) ?? ["a table"];
  throw new InputError(`${file} holds ${held}, not a circuit`, { subject: file });
}
