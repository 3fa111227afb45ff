import { constants, type Stats } from "node:fs";
import {
  access,
  chmod,
  copyFile,
  link,
  mkdir,
  readlink,
  realpath,
  rename,
  rm,
  stat,
  writeFile,
} from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../support/errors.js";
import { explained } from "./file-errors.js";

export interface FileToWrite {
  readonly path: string;
  readonly data: string | Uint8Array;
  /** What errors call it. Default: the path. */
  readonly name?: string;
}

interface Target {
  /** With links followed. */
  readonly path: string;
  readonly existing?: Stats;
}

const WRITE_BITS = 0o222;

async function writing<T>(name: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw explained(error, `write ${name}`);
  }
}

async function targetOf(path: string, name: string): Promise<Target> {
  const existing = await stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "ENOENT") throw error;
    return undefined;
  });
  if (!existing) {
    const linked = await readlink(path).catch(() => undefined);
    return linked === undefined ? { path } : targetOf(resolve(await realpath(dirname(path)), linked), name);
  }
  if (existing.isDirectory()) throw new InputError(`cannot write ${name}: it is a folder`);
  // A rename asks only the folder for permission, and root is never refused.
  if ((existing.mode & WRITE_BITS) === 0)
    throw new InputError(`cannot write ${name}: it is read-only`, { hint: "make it writable, or choose another name" });
  await access(path, constants.W_OK);
  return { path: existing.isFile() ? await realpath(path) : path, existing };
}

/** Refuses a file that may not be replaced, so that a caller can ask before long work. */
export async function checkWritable(path: string): Promise<void> {
  await writing(path, () => targetOf(path, path));
}

/**
 * Writes all the files whole, or leaves each as it was. Makes missing folders, follows links, keeps permissions, and
 * refuses a read-only file.
 */
export async function writeFiles(files: readonly FileToWrite[]): Promise<void> {
  const jobs: (Required<FileToWrite> & Target)[] = [];
  for (const { path, data, name = path } of files)
    jobs.push({ name, data, ...(await writing(name, () => targetOf(path, name))) });
  // Renaming would replace a device or a pipe instead of writing to it.
  const devices = jobs.filter(({ existing }) => existing && !existing.isFile());
  const spareName = (path: string): string => join(dirname(path), `.faultlab-${crypto.randomUUID()}.tmp`);
  const regular = jobs
    .filter((job) => !devices.includes(job))
    .map((job) => ({ ...job, draft: spareName(job.path), backup: spareName(job.path) }));
  const placed: typeof regular = [];
  try {
    for (const job of regular) {
      const { name, path, data, existing, draft, backup } = job;
      await writing(name, async () => {
        await mkdir(dirname(path), { recursive: true });
        await writeFile(draft, data, { flag: "wx", mode: existing?.mode });
        if (existing) await chmod(draft, existing.mode);
        // Nothing can fail after the last rename, so that file needs no way back.
        if (existing && job !== regular.at(-1)) await link(path, backup).catch(() => copyFile(path, backup));
      });
    }
    for (const { name, path, data } of devices) await writing(name, () => writeFile(path, data));
    for (const job of regular) {
      await writing(job.name, () => rename(job.draft, job.path));
      placed.push(job);
    }
  } catch (error) {
    for (const { path, existing, backup } of placed) await (existing ? rename(backup, path) : rm(path));
    throw error;
  } finally {
    await Promise.allSettled(regular.flatMap(({ draft, backup }) => [rm(draft), rm(backup)]));
  }
}
