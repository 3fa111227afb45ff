// The pages, and what a Jupyter server would answer about settings and themes.
import { cpSync, existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { firstNotebook } from "./contents.js";
import { extensions, readJson, ROOT, write } from "./files.js";

const SETTINGS = {
  // A tab is closed more lightly than a program.
  "@jupyterlab/docmanager-extension:plugin": { autosaveInterval: 5 },
};

export function writeSettings(site) {
  const schemas = [];
  for (const { name, version, folder, jupyterlab } of extensions()) {
    const { schemaDir, themePath } = jupyterlab;
    // One of them names a folder that it does not have.
    for (const file of schemaDir && existsSync(join(folder, schemaDir)) ? readdirSync(join(folder, schemaDir)) : []) {
      const schema = readJson(folder, schemaDir, file);
      schemas.push({ id: `${name}:${basename(file, ".json")}`, version, schema, raw: "{}", settings: {} });
    }
    if (!themePath) continue;
    const theme = join(site, "build", "themes", name);
    cpSync(join(folder, dirname(themePath)), theme, { recursive: true });
    cpSync(join(folder, themePath), join(theme, "index.css"));
  }
  write(site, "build/schemas/all.json", JSON.stringify(schemas));
  write(site, "build/schemas/all_federated.json", "[]");
}

const ICON =
  "data:image/svg+xml," +
  encodeURIComponent(
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="M1 2h7a6 6 0 0 1 0 12H1z" fill="#0072b2"/><path d="M4 5l6 6m0-6l-6 6" stroke="white" stroke-width="2"/></svg>',
  );

const page = (head, body) => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>faultlab</title>
<link rel="icon" href="${ICON}">
${head}
</head>
<body>
${body}
</body>
</html>
`;

export function writePages(site, { app, kernel, contents }) {
  const config = {
    appName: "faultlab",
    appVersion: readJson(ROOT, "package.json").version,
    appUrl: "/lab",
    contentsAllJsonFile: "all.json",
    defaultKernelName: "faultlab",
    kernelScript: kernel.script,
    settingsOverrides: SETTINGS,
  };
  const prebuilt = readdirSync(join(site, "extensions")).map(
    (name) => `extensions/${name}/${readJson(site, "extensions", name, "package.json").jupyterlab._build.load}`,
  );
  const lab = page(
    `<script id="jupyter-config-data" type="application/json"></script>
<script>
// The site does not know where it is served until now.
{
  const baseUrl = new URL("..", location.href).pathname;
  const urls = { baseUrl, settingsUrl: baseUrl + "build/schemas", themesUrl: "./build/themes" };
  document.getElementById("jupyter-config-data").textContent = JSON.stringify({ ...${JSON.stringify(config)}, ...urls });
}
</script>
<link rel="stylesheet" href="../${app.style}">
${prebuilt.map((path) => `<script defer src="../${path}"></script>`).join("\n")}
<script type="module" src="../${app.script}"></script>`,
    `<p id="loading" style="margin: 3em; font-family: sans-serif">Loading faultlab…<noscript> It needs JavaScript.</noscript></p>
<script>if (location.protocol === "file:") loading.textContent = "This site needs a web server, and cannot start from a file.";</script>`,
  );
  write(site, "lab/index.html", lab);
  const start = `lab/index.html?path=${encodeURIComponent(firstNotebook(contents))}`;
  write(
    site,
    "index.html",
    page(`<meta http-equiv="refresh" content="0; url=${start}">`, `<a href="${start}">faultlab</a>`),
  );
  // GitHub Pages would leave out the files whose names start with an underscore.
  write(site, ".nojekyll", "");
}
