// The page's script and the kernel's. Every name holds a hash, so that no cache mixes two builds.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { build } from "esbuild";
import { extensions, readJson, ROOT, SITE } from "./files.js";

const ADAPTERS = join(SITE, "kernel", "adapters");
/** What the kernel has in place of Node's modules and of packages. eslint.config.js lists what src may use of them. */
const MODULES = {
  "node:fs": "fs.ts",
  "node:crypto": "node.ts",
  "node:module": "node.ts",
  "node:os": "node.ts",
  "node:path": "path.ts",
  "@resvg/resvg-js": "resvg.ts",
  pdfkit: "pdfkit.ts",
};
/** And in place of files of src. */
const FILES = {
  "src/simulate/threads/platform.js": "threads.ts",
  "src/host/write-files.js": "write-files.ts",
  "src/host/ghdl.js": "ghdl.ts",
};

const adapters = {
  name: "adapters",
  setup({ onResolve }) {
    const byPath = new Map(Object.entries(FILES).map(([path, adapter]) => [join(ROOT, path), adapter]));
    onResolve({ filter: /^(?:node:|@resvg\/resvg-js$|pdfkit$)|\/(?:platform|write-files|ghdl)\.js$/ }, (wanted) => {
      const adapter = MODULES[wanted.path] ?? byPath.get(resolve(wanted.resolveDir, wanted.path));
      const path = adapter && join(ADAPTERS, adapter);
      return path && path !== wanted.importer ? { path } : undefined;
    });
  },
};

/** Yosys names its files by URL, which esbuild does not follow. */
const yosysFiles = {
  name: "the files of Yosys",
  setup({ onLoad }) {
    onLoad({ filter: /resources-yosys\.js$/ }, ({ path }) => {
      const imports = [];
      const code = readFileSync(path, "utf8").replace(/new URL\(("[^"]+"), import\.meta\.url\)/g, (_, file) => {
        imports.push(`import file${imports.length} from ${file};`);
        return `new URL(file${imports.length - 1}, import.meta.url)`;
      });
      return { contents: imports.join("") + code };
    });
  },
};

/** Of a CommonJS module that is imported on first use, esbuild gives only a default export. */
const mathJaxParts = {
  name: "the parts of MathJax",
  setup({ onLoad }) {
    onLoad({ filter: /mathjax-extension.lib.index\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/import\('mathjax-full[^']*'\)/g, "$&.then((part) => part.default)"),
    }));
  },
};

const generated = (name, contents) => ({
  name,
  setup({ onResolve, onLoad }) {
    onResolve({ filter: new RegExp(`^${name}$`) }, ({ path }) => ({ path, namespace: "generated" }));
    onLoad({ filter: /./, namespace: "generated" }, () => ({ contents, resolveDir: SITE }));
  },
});

/** Webpack's way to name a package in a style sheet. */
const tildes = {
  name: "tildes",
  setup({ onResolve, resolve }) {
    onResolve({ filter: /^~/ }, ({ path, kind, resolveDir }) => resolve(path.slice(1), { kind, resolveDir }));
  },
};

const asFiles = (extensions) => Object.fromEntries(extensions.split(" ").map((extension) => [extension, "file"]));

/** Gives the script and its style sheet by their paths in the site, and the files that went in. */
async function bundle(site, entry, options) {
  const { metafile } = await build({
    absWorkingDir: SITE,
    entryPoints: [entry],
    outdir: join(site, "build", dirname(entry)),
    entryNames: "[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    target: "es2022",
    minify: true,
    metafile: true,
    logLevel: "error",
    ...options,
  });
  const inSite = (path) => path && relative(site, resolve(SITE, path)).replaceAll("\\", "/");
  const [script, { cssBundle }] = Object.entries(metafile.outputs).find(([, { entryPoint }]) => entryPoint === entry);
  return { script: inSite(script), style: inSite(cssBundle), inputs: Object.keys(metafile.inputs) };
}

export async function bundleKernel(site) {
  const folder = join(ROOT, "examples");
  const examples = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, path = parentPath, name }) => join(path, name))
    .map((path) => [relative(folder, path).replaceAll("\\", "/"), readFileSync(path, "utf8")]);
  const options = (script) => ({
    plugins: [
      adapters,
      yosysFiles,
      generated("faultlab:examples", `export default ${JSON.stringify(Object.fromEntries(examples))}`),
    ],
    // The first is left out for its size; Yosys asks for the second only in Node.
    external: ["yosys-slang", "fs/promises"],
    inject: [join(ADAPTERS, "globals.ts")],
    define: { THREAD_SCRIPT: JSON.stringify(script) },
    loader: asFiles(".wasm .ttf .v"),
  });
  const thread = await bundle(site, "kernel/thread.ts", options(""));
  const main = await bundle(site, "kernel/main.ts", options(thread.script.split("/").at(-1)));
  return { ...main, inputs: [...main.inputs, ...thread.inputs] };
}

export function bundleApp(site) {
  const all = extensions();
  const lines = all.flatMap(({ name, styleModule }) => (styleModule ? `import "${name}/${styleModule}";` : []));
  const imported = (name) => `m${lines.push(`import * as m${lines.length} from "${name}";`) - 1}`;
  const listed = (kind) =>
    all.flatMap(({ name, jupyterlab }) =>
      jupyterlab[kind] ? `${imported(jupyterlab[kind] === true ? name : `${name}/${jupyterlab[kind]}`)}.default` : [],
    );
  const shared = Object.keys(readJson(SITE, "extension", "shared.json")).map((name) => `"${name}": ${imported(name)}`);
  const exported = `export const extensions = [${listed("extension")}], mimeExtensions = [${listed("mimeExtension")}], shared = {${shared}};`;
  return bundle(site, "app/main.ts", {
    plugins: [generated("faultlab:packages", [...lines, exported].join("\n")), tildes, icons, mathJaxParts],
    define: { "process.env.NODE_ENV": '"production"', global: "globalThis", __dirname: '"/"' },
    inject: [join(ADAPTERS, "globals.ts")],
    alias: { path: "path-browserify" },
    loader: { ...asFiles(".woff .woff2 .ttf .eot .png .gif"), ".svg": "dataurl", ".raw.css": "text" },
  });
}

/** A script imports an icon as its text, and a style sheet as an address. */
const icons = {
  name: "icons",
  setup({ onResolve, onLoad, resolve }) {
    onResolve({ filter: /\.svg$/ }, async ({ path, kind, resolveDir }) => {
      if (kind !== "import-statement") return undefined;
      return { path: (await resolve(path, { kind: "url-token", resolveDir })).path, suffix: "?text" };
    });
    onLoad({ filter: /\.svg$/ }, ({ path, suffix }) => ({
      contents: readFileSync(path),
      // The one font in this format is for browsers that cannot run the site.
      loader: suffix === "?text" ? "text" : /webfonts/.test(path) ? "empty" : "dataurl",
    }));
  },
};

/** The licence of faultlab and of each package that has a file among `inputs`. */
export function licencesOf(inputs) {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  return [ROOT, ...[...new Set(folders)].sort().map((folder) => resolve(SITE, folder))]
    .filter((folder) => existsSync(join(folder, "package.json")))
    .map((folder) => {
      const { name, version, license } = readJson(folder, "package.json");
      const texts = readdirSync(folder, { withFileTypes: true })
        .filter((entry) => entry.isFile() && /^(?:licen[cs]e|copying|notice)/i.test(entry.name))
        .map((entry) => readFileSync(join(folder, entry.name), "utf8"));
      return [`==== ${name} ${version} (${license ?? "see below"})`, ...texts].join("\n\n");
    })
    .join("\n\n");
}
