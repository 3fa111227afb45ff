// What tests need from outside the project. Where it is absent they skip with the reason, and fail in CI.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const projectRoot = fileURLToPath(new URL("../../", import.meta.url));

export function need(context, present, what) {
  if (present) return;
  if (process.env.CI === "true") throw new Error(`${what} is missing, and CI must have it`);
  context.skip(`${what} is missing`);
}

/** The path of a file or folder of ../shared. */
export function sharedPath(context, path) {
  const full = join(projectRoot, "..", "shared", path);
  need(context, existsSync(full), `../shared/${path}`);
  return full;
}

/** The path of a program on PATH. */
export function program(context, name) {
  const found = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => [join(folder, name), join(folder, `${name}.exe`)])
    .find(existsSync);
  need(context, found, name);
  return found;
}

/** An empty folder that is removed after the test. */
export function scratchFolder(context) {
  const folder = mkdtempSync(join(tmpdir(), "faultlab-"));
  context.onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
