import { dirname, resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import { createSession } from "../commands/session.js";
import { decodeText } from "../formats/text.js";
import { readText } from "../host/files.js";
import type { SessionOptions } from "../language/session.js";
import { allowOnly, type Flags, settingsOf, shardOf, threadsOf, UsageError } from "./arguments.js";
import type { Terminal } from "./terminal.js";

/** What `--threads`, `--shard` and `--set` ask of a session. */
export async function sessionOptions(
  flags: Flags,
): Promise<Pick<SessionOptions, "threads" | "shard"> & { settings: Record<string, unknown> }> {
  const [threads, texts] = [threadsOf(flags), settingsOf(flags)];
  const settings: [string, unknown][] = [];
  for (const [name, text] of texts) settings.push([name, await createSession().literal(text)]);
  return { threads, shard: shardOf(flags), settings: Object.fromEntries(settings) };
}

/** `faultlab run`. */
export async function run(
  files: readonly string[],
  flags: Flags,
  terminal: Terminal,
  signal: AbortSignal,
): Promise<void> {
  if (files.length + (flags.eval === undefined ? 0 : 1) !== 1)
    throw new UsageError("run takes one file, or -e and a text");
  const [file] = files;
  const options = await sessionOptions(flags);
  if (file !== undefined && /\.ipynb$/i.test(file)) {
    allowOnly(flags, ["json", "threads", "shard", "set", "out", "html"], "a notebook");
    const { runNotebook } = await import("./run-notebook.js");
    return runNotebook(file, { ...options, out: flags.out, html: flags.html, json: flags.json, signal }, terminal);
  }
  allowOnly(flags, ["eval", "json", "threads", "shard", "set"], "a script");
  const isFile = file !== undefined && file !== "-";
  const text = flags.eval ?? (isFile ? await readText(file) : decodeText(await buffer(process.stdin), "stdin"));
  const session = createSession({ ...options, folder: isFile ? dirname(resolve(file)) : process.cwd() });
  await session.run(text, { ...terminal.hooks(signal), file: isFile ? file : file === "-" ? "stdin" : "-e" });
}
