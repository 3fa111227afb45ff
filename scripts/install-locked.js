import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** Installs the locked dependencies of the package in `folder`, if they are missing or outdated. Exits if that fails. */
export function installLocked(folder) {
  const readJson = (path) => JSON.parse(readFileSync(join(folder, path), "utf8"));
  const { dependencies, devDependencies } = readJson("package.json");
  const { packages } = readJson("package-lock.json");
  const installed = Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    return (
      existsSync(join(folder, manifest)) && readJson(manifest).version === packages[`node_modules/${name}`].version
    );
  });
  if (installed) return;
  // Every native part comes prebuilt in its package, so no install script is needed. On Windows, npm is a batch file.
  const { status } = spawnSync("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"], {
    cwd: folder,
    stdio: "inherit",
    shell: process.platform === "win32",
  });
  if (status !== 0) process.exit(status ?? 1);
}
