import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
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
const CHUNK_BYTES = 2 ** 22;

/** A failure of the file system in words. Any other error stays as it is. */
function explained(error: unknown, action: string): unknown {
  const { code } = error as NodeJS.ErrnoException;
  return typeof code === "string" ? new InputError(`cannot ${action}: ${CAUSES[code] ?? code}`) : error;
}

/** The content of a file within the size limit. Errors call it `name`. */
export async function readBytes(path: string, name: string = path): Promise<Uint8Array> {
  const details = { place: { file: name } };
  try {
    checkLimit("fileBytes", (await stat(path)).size, details);
    // A pipe or a device has no size, so the limit is also held while reading.
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of createReadStream(path, { highWaterMark: CHUNK_BYTES }) as AsyncIterable<Buffer>) {
      checkLimit("fileBytes", (size += chunk.length), details);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw explained(error, `read ${name}`);
  }
}

/** The text of a file in any usual encoding, with `\n` ending each line. */
export async function readText(path: string): Promise<string> {
  return decodeText(await readBytes(path), path);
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
