// Builds dist/. With --types, also the declaration files.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { buildLaunched } from "./launch/build.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const require = createRequire(import.meta.url);
const { dependencies, optionalDependencies } = require("../package.json");
const folderOf = (name) => dirname(require.resolve(`${name}/package.json`));

function runTool(name, command, ...args) {
  const script = join(folderOf(name), require(`${name}/package.json`).bin[command]);
  execFileSync(process.execPath, [script, ...args], { stdio: ["ignore", "pipe", "inherit"] });
}

runTool("@ohm-js/cli", "ohm", "generateBundles", "--withTypes", "--esm", "grammar/faultlab.ohm");
rmSync("dist", { recursive: true, force: true });
// A few bundles start several times sooner than hundreds of modules, so Ohm's own go in too.
const options = {
  bundle: true,
  external: Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => name !== "ohm-js"),
  platform: "node",
  format: "esm",
  target: "node20",
  sourcemap: true,
  logLevel: "warning",
};
await Promise.all([
  // What is imported on first use is split off.
  build({
    ...options,
    entryPoints: { index: "src/index.ts", kernel: "kernel/main.ts" },
    outdir: "dist",
    splitting: true,
  }),
  buildLaunched(options),
  // JupyterLab supplies all that this imports from packages, so the site's own need not be installed.
  build({
    entryPoints: ["site/extension/index.ts"],
    outfile: "dist/lab-extension.cjs",
    bundle: true,
    packages: "external",
    format: "cjs",
    target: "es2022",
    loader: { ".css": "text" },
    logLevel: "warning",
  }),
]);
copyFileSync("node_modules/ohm-js/LICENSE", "dist/ohm-js.LICENSE");
chmodSync("dist/cli.js", 0o755);
if (process.argv.includes("--types")) {
  runTool("typescript", "tsc", "--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", "dist/types");
}
