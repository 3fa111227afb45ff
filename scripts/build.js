// Builds dist/. With --types, also the declaration files.
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const require = createRequire(import.meta.url);

function runTool(name, command, ...args) {
  const manifest = require.resolve(`${name}/package.json`);
  execFileSync(process.execPath, [join(dirname(manifest), require(manifest).bin[command]), ...args], {
    stdio: ["ignore", "pipe", "inherit"],
  });
}

const ENTRY_POINTS = {
  index: "src/index.ts",
  cli: "src/cli/main.ts",
  kernel: "kernel/main.ts",
  worker: "src/worker.ts",
};

runTool("@ohm-js/cli", "ohm", "generateBundles", "--withTypes", "--esm", "grammar/faultlab.ohm");
rmSync("dist", { recursive: true, force: true });
// One bundle starts several times sooner than a few hundred modules; what is imported on first use is split off.
await build({
  entryPoints: Object.fromEntries(Object.entries(ENTRY_POINTS).filter(([, file]) => existsSync(file))),
  outdir: "dist",
  bundle: true,
  splitting: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20",
  sourcemap: true,
  logLevel: "warning",
});
if (existsSync("dist/cli.js")) chmodSync("dist/cli.js", 0o755);
if (process.argv.includes("--types")) {
  runTool("typescript", "tsc", "--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", "dist/types");
}
