import { basename, dirname, resolve } from "node:path";
import { printable } from "../display/inline.js";
import { readText } from "../host/files.js";
import { checkWritable, writeFiles } from "../host/write-files.js";
import type { SessionOptions } from "../language/session.js";
import { CellRunner } from "../notebook/cells.js";
import { executeNotebook } from "../notebook/execute.js";
import { type Cell, readNotebook, writeNotebook } from "../notebook/file.js";
import { notebookHtml } from "../notebook/html.js";
import { typeScript } from "../notebook/typescript-support.js";
import { KERNEL_SPEC } from "../notebook/kernel-info.js";
import { headingsOf } from "../notebook/markdown.js";
import type { Output } from "../notebook/outputs.js";
import { Interrupted } from "../support/errors.js";
import { UsageError } from "./arguments.js";
import type { Terminal } from "./terminal.js";

export interface NotebookOptions extends Pick<SessionOptions, "threads" | "shard" | "settings"> {
  /** Where to write the notebook with its outputs. It may be the notebook itself. */
  readonly out?: string;
  readonly html?: string;
  /** Standard output then holds only what `print` prints, as the terminal writes it. */
  readonly json?: boolean;
  readonly signal: AbortSignal;
}

/** Standard output gets the findings. Headings and remarks go to standard error, with the warnings. */
function echo(output: Output, json: boolean, terminal: Terminal): void {
  terminal.clearProgress();
  if (output.output_type === "error") terminal.write(output.traceback.join("\n"), process.stderr);
  else if (output.output_type === "stream" && output.name === "stderr") process.stderr.write(output.text);
  else if (json) return;
  else if (output.output_type === "stream") process.stdout.write(output.text);
  else terminal.write(`${output.data["text/plain"]}\n`);
}

/** `faultlab run FILE.ipynb`. If a cell fails, the files are still written, as far as the run came; after Ctrl-C they are not. */
export async function runNotebook(file: string, options: NotebookOptions, terminal: Terminal): Promise<void> {
  try {
    await runAndWrite(file, options, terminal);
  } finally {
    // The compiler's file watchers, or a timer that a TypeScript cell left behind, would keep the process alive.
    setTimeout(() => process.stdout.write("", () => process.exit())).unref();
  }
}

async function runAndWrite(file: string, options: NotebookOptions, terminal: Terminal): Promise<void> {
  const { out, html, json = false, signal, ...session } = options;
  if (html !== undefined && [file, out].some((other) => other !== undefined && resolve(other) === resolve(html)))
    throw new UsageError(`--html would overwrite the notebook ${html}`, "give the page a name of its own");
  const given = readNotebook(await readText(file), file);
  for (const path of [out, html]) if (path !== undefined) await checkWritable(path);
  const [name, folder] = [basename(file), dirname(resolve(file))];
  const { print, warn, onProgress } = terminal.hooks(signal);
  const remark = (text: string): void => terminal.write(text, process.stderr);
  const announce = (cell: Cell): void =>
    headingsOf(cell).forEach((heading) => remark(`\n== ${printable(heading)} ==\n`));
  const kernel = given.metadata.kernelspec?.name ?? KERNEL_SPEC.name;
  if (kernel !== KERNEL_SPEC.name) warn(`${name} was written for the kernel ${kernel}; its cells are run as faultlab`);

  // As under Jupyter, TypeScript cells find files and modules beside the notebook.
  const started = process.cwd();
  process.chdir(folder);
  const runner = new CellRunner({ ...session, folder, png: out !== undefined, typeScript });
  const { notebook, failure } = await executeNotebook(given, runner, {
    name,
    signal,
    onProgress,
    onOutput: (output) => echo(output, json, terminal),
    ...(json ? { onPrint: print } : { onCell: announce }),
  }).finally(() => process.chdir(started));

  if (failure instanceof Interrupted) throw failure;
  await writeFiles([
    ...(out === undefined ? [] : [{ path: out, data: writeNotebook(notebook) }]),
    ...(html === undefined ? [] : [{ path: html, data: notebookHtml(notebook, runner.provenance(), name, folder) }]),
  ]);
  if (failure) throw failure;
  for (const written of [out, html]) if (written !== undefined && !json) remark(`Wrote ${written}`);
}
