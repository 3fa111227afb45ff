import { basename, dirname, join } from "node:path";
import { type Circuit, isCircuit } from "../circuit/circuit.js";
import type { Fault } from "../circuit/fault.js";
import type { PatternFile } from "../circuit/patterns.js";
import { type Loaded, read, type ReadOptions } from "../formats/read.js";
import { InputError } from "../support/errors.js";
import { readBytes } from "./files.js";
import { findFile } from "./search.js";

export interface LoadOptions extends ReadOptions {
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
  const path = findFile(file, options.folder ?? ".");
  const bytes = await readBytes(path, file);
  options.onFile?.(file, bytes);
  return read(bytes, basename(path) === basename(file) ? file : join(dirname(file), basename(path)), options);
}

/** `load` for a file that must hold a circuit. */
export async function loadCircuit(file: string, options?: LoadOptions): Promise<Circuit> {
  const loaded = await load(file, options);
  if (isCircuit(loaded)) return loaded;
  throw new InputError(`${file} holds ${Array.isArray(loaded) ? "faults" : "patterns"}, not a circuit`, {
    subject: file,
  });
}
