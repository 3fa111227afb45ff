import { randomUUID } from "node:crypto";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { chmod, mkdir, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { decodeText } from "../formats/text.js";
import { InputError } from "../support/errors.js";
import { checkLimit } from "../support/limits.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  EEXIST: "a part of its path is not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its links form a loop",
  ERR_INVALID_ARG_VALUE: "that is no file's name",
};
const CHUNK_BYTES = 2 ** 16;

/** A failure of the file system in words. Any other error stays as it is. */
function explained(error: unknown, action: string): unknown {
  const { code } = error as NodeJS.ErrnoException;
  return typeof code === "string" ? new InputError(`cannot ${action}: ${CAUSES[code] ?? code}`) : error;
}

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

/** Writes the whole file or leaves what was there. Makes missing folders, follows a link, and keeps permissions. */
export async function writeWhole(path: string, data: string | Uint8Array, name: string = path): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  const draft = join(dirname(target), `.faultlab-${randomUUID()}.tmp`);
  try {
    // Renaming would replace a device or a pipe instead of writing to it.
    if (existing && !existing.isFile()) return await writeFile(target, data);
    await mkdir(dirname(target), { recursive: true });
    await writeFile(draft, data, { flag: "wx" });
    if (existing) await chmod(draft, existing.mode);
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw explained(error, `write ${name}`);
  }
}
