import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { decodeText } from "../formats/text.js";
import { checkLimit } from "../support/limits.js";
import { explained } from "./file-errors.js";
import { writeFiles } from "./write-files.js";

const CHUNK_BYTES = 2 ** 16;

/** The content of a file within the size limit. Errors call it `name`. */
export function readBytes(path: string, name: string = path): Uint8Array {
  const details = { place: { file: name } };
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    const { size } = fstatSync(file);
    checkLimit("fileBytes", size, details);
    // A pipe or a device has no size, so the limit is also held while reading.
    const chunks: Buffer[] = [];
    for (let total = 0; ;) {
      const chunk = Buffer.allocUnsafe(Math.max(size - total, CHUNK_BYTES));
      const length = readSync(file, chunk);
      if (length === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
      checkLimit("fileBytes", (total += length), details);
      chunks.push(chunk.subarray(0, length));
    }
  } catch (error) {
    throw explained(error, `read ${name}`);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** The text of a file in any usual encoding, with `\n` ending each line. */
export async function readText(path: string): Promise<string> {
  return decodeText(readBytes(path), path);
}

/** Writes the whole file or leaves what was there. */
export async function writeWhole(path: string, data: string | Uint8Array): Promise<void> {
  await writeFiles([{ path, data }]);
}
