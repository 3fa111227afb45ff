import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const SITE = fileURLToPath(new URL("..", import.meta.url));
export const ROOT = join(SITE, "..");

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

export function write(folder, path, data) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), data);
}

/** The manifests of the extensions among the site's dependencies, each with its `folder`. */
export function extensions() {
  return Object.keys(readJson(SITE, "package.json").dependencies)
    .filter((name) => name.endsWith("-extension"))
    .map((name) => join(SITE, "node_modules", name))
    .map((folder) => ({ ...readJson(folder, "package.json"), folder }));
}
