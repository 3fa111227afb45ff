// A VCD file that is too long to hold stays on the disk, and is read again for each circuit that it is used with.
import { createHash } from "node:crypto";
import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { resolve } from "node:path";
import type { Workload } from "../circuit/workload.js";
import { type ByteStream, CHUNK_BYTES, readHeader } from "../formats/vcd/header.js";
import { workloadOf, type WorkloadOptions } from "../formats/vcd/read.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import type { Steps } from "../support/steps.js";
import { explained } from "./file-errors.js";

const MOST_BYTES_HELD = 2 ** 23;

export function isLongVcd(path: string, format?: string): boolean {
  if (!/(?:^|\.)vcd$/i.test(format ?? path)) return false;
  return (statSync(path, { throwIfNoEntry: false })?.size ?? 0) > MOST_BYTES_HELD;
}

/** The file is opened for each piece, so that work which is given up leaves nothing open. */
function streamOf(path: string, file: string): ByteStream {
  const { size, mtimeMs } = statSync(path);
  const read = (buffer: Uint8Array, position: number): number => {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, "r");
      const now = fstatSync(descriptor);
      if (now.size !== size || now.mtimeMs !== mtimeMs)
        throw new InputError(`${file} has changed since it was loaded`, { hint: "load it again" });
      return readSync(descriptor, buffer, 0, buffer.length, position);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw explained(error, `read ${file}`);
      throw new InputError(`cannot read ${file}: it is no longer there`);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  };
  return { file, size, read };
}

function* digestOf({ file, size, read }: ByteStream): Steps<string> {
  const [hash, buffer] = [createHash("sha256"), new Uint8Array(CHUNK_BYTES)];
  for (let position = 0, length; (length = read(buffer, position)) > 0; position += length) {
    hash.update(buffer.subarray(0, length));
    yield { task: `reading ${file}`, done: position, total: size };
  }
  return hash.digest("hex");
}

export async function streamWorkload(
  path: string,
  file: string,
  options: WorkloadOptions & AnalysisOptions & { readonly onDigest?: (name: string, sha256: string) => void },
): Promise<Workload> {
  const [stream, budget] = [streamOf(resolve(path), file), Budget.of(options, Infinity)];
  const workload = workloadOf(stream, await budget.finish(readHeader(stream)), options);
  options.onDigest?.(file, await budget.finish(digestOf(stream)));
  return workload;
}
