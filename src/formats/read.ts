import { type Circuit, type CircuitParts, makeCircuit } from "../circuit/circuit.js";
import type { Fault } from "../circuit/fault.js";
import type { PatternFile } from "../circuit/patterns.js";
import { InputError } from "../support/errors.js";
import { readBench } from "./bench/read.js";
import { readBlif } from "./blif/read.js";
import { readKiss } from "./kiss/read.js";
import { readPatterns } from "./patterns/read.js";
import { readPla } from "./pla/read.js";
import { adapt, type AdaptOptions } from "./adapt.js";
import { Source } from "./source.js";

export type Loaded = Circuit | PatternFile | Fault[];

export interface ReadOptions extends AdaptOptions {
  readonly top?: string;
  readonly onWarning?: (message: string) => void;
}

/** Reads the content of a file. `file` is its name, which gives the format and stands in errors. */
export async function read(content: Uint8Array | string, file: string, options: ReadOptions = {}): Promise<Loaded> {
  const source = new Source(content, file);
  const extension = file.slice(file.lastIndexOf(".") + 1).toLowerCase();
  const readers: Record<string, (source: Source, options: ReadOptions) => CircuitParts> = {
    bench: readBench,
    blif: readBlif,
    eblif: readBlif,
    pla: readPla,
    kiss2: readKiss,
    kiss: readKiss,
  };
  let loaded: Loaded;
  if (["vec", "test", "pat", "log"].includes(extension)) loaded = readPatterns(source);
  else if (!Object.hasOwn(readers, extension)) throw new InputError(`cannot tell the format of ${file}`);
  else
    loaded = adapt(makeCircuit({ ...readers[extension](source, options), notes: [...source.remarks.notes] }), options);
  for (const warning of source.remarks.warnings) options.onWarning?.(`${file}: ${warning}`);
  return loaded;
}
