// `npm run site`: writes the static site. See docs/browser.md.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { installLocked } from "../scripts/install-locked.js";
import { ROOT, SITE, write } from "./build/files.js";

const USAGE = "usage: npm run site [-- --notebooks FOLDER] [--out FOLDER]";
/** Marks a folder whose site may be replaced. */
const MARK = "build/faultlab-site.txt";

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(2);
}

function folders() {
  const options = { notebooks: { type: "string" }, out: { type: "string" } };
  try {
    // npm runs a script in the package's folder, and tells where it was called.
    const from = process.env.npm_lifecycle_event === "site" ? process.env.INIT_CWD : ".";
    const given = Object.entries(parseArgs({ options }).values);
    return Object.fromEntries(given.map(([name, path]) => [name, resolve(from, path)]));
  } catch (error) {
    return fail(`${error.message}\n${USAGE}`);
  }
}

const isFolder = (path) => statSync(path, { throwIfNoEntry: false })?.isDirectory();
const { notebooks, out = join(SITE, "dist") } = folders();
if (notebooks && !isFolder(notebooks)) fail(`there is no folder ${notebooks}`);
if (existsSync(out) && !existsSync(join(out, MARK))) {
  if (!isFolder(out) || readdirSync(out).some((name) => !name.startsWith(".")))
    fail(`${out} holds something other than a faultlab site; choose an empty folder`);
}

installLocked(SITE);
const { bundleApp, bundleKernel, licencesOf } = await import("./build/bundles.js");
const { ownContents, shippedContents, writeContents } = await import("./build/contents.js");
const { writePages, writeSettings } = await import("./build/pages.js");

const contents = await (async () => (notebooks ? ownContents(notebooks, out) : shippedContents()))().catch((error) =>
  fail(error.message),
);
const scratch = mkdtempSync(join(tmpdir(), "faultlab-site-"));
try {
  const draft = join(scratch, "site");
  const [app, kernel] = await Promise.all([bundleApp(draft), bundleKernel(draft)]);
  // The very extension that JupyterLab gets.
  execFileSync(process.execPath, [join(ROOT, "dist", "cli.js"), "kernel", "install", "--prefix", scratch]);
  cpSync(join(scratch, "share", "jupyter", "labextensions"), join(draft, "extensions"), { recursive: true });
  writeContents(draft, contents);
  writeSettings(draft);
  writePages(draft, { app, kernel, contents });
  write(draft, "licences.txt", licencesOf([...app.inputs, ...kernel.inputs]));
  write(draft, MARK, "npm run site made this folder, and may replace it.\n");
  for (const name of readdirSync(draft)) rmSync(join(out, name), { recursive: true, force: true });
  cpSync(draft, out, { recursive: true });
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
console.log(`Wrote the site to ${out}`);
