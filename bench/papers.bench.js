// Runs the reproductions of notebooks/papers again, and says whether a stored result is stale.
// An argument is a regular expression that picks notebooks by name; with `--renew` the stale ones are written anew.
import { spawnSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { delimiter } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { findingsOf } from "../test/notebook/findings.js";
import { scratchPath } from "./speed/processes.js";
import { dataPath, projectPath, table, timed } from "./support.js";

const renews = process.argv.includes("--renew");
const wanted = new RegExp(process.argv.slice(2).find((argument) => argument !== "--renew") ?? "");
const env = { ...process.env, FAULTLAB_PATH: ["pla", "kiss2", "iscas89"].map(dataPath).join(delimiter) };
const findingsIn = (path) => findingsOf(JSON.parse(readFileSync(path, "utf8")));

const row = table("Notebook", "Seconds", "Stored results");
for (const name of readdirSync(projectPath("notebooks/papers")).filter(
  (file) => file.endsWith(".ipynb") && wanted.test(file),
)) {
  const [stored, fresh] = [projectPath(`notebooks/papers/${name}`), scratchPath(name)];
  const command = [projectPath("dist/cli.js"), "run", stored, "--out", fresh];
  const { result, seconds } = await timed(() => spawnSync(process.execPath, command, { env, encoding: "utf8" }));
  if (result.status !== 0) {
    row(name, seconds.toFixed(0), `FAILED: ${result.stderr.slice(result.stderr.lastIndexOf("error:"))}`);
    process.exitCode = 1;
    continue;
  }
  const old = findingsIn(stored);
  const stale = findingsIn(fresh).flatMap((cell, i) => (isDeepStrictEqual(cell, old[i]) ? [] : i + 1));
  if (renews) copyFileSync(fresh, stored);
  else if (stale.length > 0) process.exitCode = 1;
  row(
    name,
    seconds.toFixed(0),
    stale.length === 0 ? "current" : `${renews ? "renewed" : "STALE"}: cells ${stale.join(", ")}`,
  );
}
