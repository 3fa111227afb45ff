// Builds what `launch` needs: the bundle, its code cache, and the two files that start it.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const WARM_UP = `
counter = load "counter"
print (simulate counter with faults = "stuck", patterns = 300, start = "unknown").detected
print (simulate counter with patterns = ["01", "10"], start = "reset").outputs`;

/** A script cannot `import()` by itself. A module with a `then` stands in for the promise that the launcher gives. */
const importsByLauncher = (external) => ({
  name: "imports by the launcher",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[^.]/ }, ({ path, kind }) => {
      const outside = path.startsWith("node:") || external.some((name) => `${path}/`.startsWith(`${name}/`));
      return kind === "dynamic-import" && outside ? { path, namespace: "package" } : undefined;
    });
    onLoad({ filter: /./, namespace: "package" }, ({ path }) => ({
      contents: `export const then = (...handlers) => importPackage(${JSON.stringify(path)}).then(...handlers);`,
    }));
  },
});

/** `options` are esbuild's, as for the library. */
export async function buildLaunched(options) {
  const launcher = (entry, banner) =>
    build({
      ...options,
      stdin: {
        contents: `import { launch } from "./launch.js"; launch("${entry}", import.meta.url);`,
        resolveDir: "scripts/launch",
      },
      outfile: `dist/${entry}.js`,
      banner,
      sourcemap: false,
    });
  await Promise.all([
    build({
      ...options,
      entryPoints: ["scripts/launch/entries.js"],
      outfile: "dist/bundle.cjs",
      format: "cjs",
      minifyWhitespace: true,
      lineLimit: 200,
      banner: { js: '(function (require, bundleUrl, importPackage) { "use strict"; const module = {};' },
      footer: { js: "return module.exports; })" },
      define: { "import.meta.url": "bundleUrl" },
      plugins: [importsByLauncher(options.external)],
    }),
    launcher("cli", { js: "#!/usr/bin/env node" }),
    launcher("worker"),
  ]);
  // Plain ASCII is read in half the time. esbuild escapes all but regular expressions.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync("dist/bundle.cjs", readFileSync("dist/bundle.cjs", "utf8").replace(/[^\0-\x7f]/g, escaped));
  execFileSync(process.execPath, ["scripts/launch/warm-up.js", "run", "-e", WARM_UP], {
    stdio: ["ignore", "ignore", "inherit"],
  });
}
