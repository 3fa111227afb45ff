// Whole processes, timed from outside.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "faultlab-"));
// Inside the package, so that a bundle finds its dependencies and the worker.
const bundles = mkdtempSync(pathOf("../../dist/bench-"));
process.on("exit", () => [scratch, bundles].forEach((folder) => rmSync(folder, { recursive: true, force: true })));

export const scratchPath = (name) => join(scratch, name);

function run(command, args) {
  const started = performance.now();
  const { stdout, stderr, status, error } = spawnSync(command, args.map(String), { encoding: "utf8", cwd: scratch });
  if (error) throw error;
  return { seconds: (performance.now() - started) / 1000, output: stdout.trim(), stderr, status };
}

export function node(...args) {
  const result = run(process.execPath, ["--require", pathOf("peak-memory.cjs"), ...args]);
  if (result.status !== 0) throw new Error(result.stderr);
  return { ...result, megabytes: Number(result.stderr.trim().split("\n").at(-1)) };
}

export const faultlab = (script, threads) =>
  node(pathOf("../../dist/cli.js"), "run", ...(threads ? ["--threads", threads] : []), "-e", script);

/** Its exit status means nothing. */
export function hope(circuit, vectors, start) {
  if (!process.env.HOPE) return undefined;
  const { seconds, output } = run(resolve(process.env.HOPE), [
    ...(start === "reset" ? ["-0"] : []),
    "-t",
    vectors,
    circuit,
  ]);
  return { seconds, detected: Number(/Number of detected faults\s*: (\d+)/.exec(output)[1]) };
}

/** The run with the middle time. */
export const median = (work, runs = 3) =>
  Array.from({ length: runs }, work).sort((a, b) => a.seconds - b.seconds)[runs >> 1];

/** A script of this folder, with the parts of the engine that the library does not export. */
export async function bundle(name) {
  const outfile = join(bundles, `${name}.js`);
  await build({
    entryPoints: [pathOf(`${name}.js`)],
    outfile,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
  });
  return outfile;
}
