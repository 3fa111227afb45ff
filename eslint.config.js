import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";
import { noImportCycle } from "./scripts/no-import-cycle.js";

/** Top to bottom. A folder imports only from the rows below its own. */
const LAYERS = [
  ["cli"],
  ["notebook"],
  ["commands"],
  ["language"],
  ["host"],
  ["display"],
  ["formats", "explain"],
  ["inject"],
  ["locate", "harden", "redesign"],
  ["compare", "classify", "faultsim", "upsets", "diagnose"],
  ["atpg", "statespace", "campaign"],
  ["solve", "synthesize"],
  ["simulate"],
  ["circuit"],
  ["support"],
];
/** What site/kernel/adapters gives a browser of Node's modules. */
const IN_BROWSER_TOO = {
  "node:crypto": ["createHash", "Hash"],
  "node:fs": ["closeSync", "fstatSync", "openSync", "readdirSync", "readSync", "statSync"],
  "node:module": ["createRequire"],
  "node:os": ["homedir"],
  "node:path": [
    "basename",
    "delimiter",
    "dirname",
    "extname",
    "isAbsolute",
    "join",
    "normalize",
    "relative",
    "resolve",
  ],
};
const MAY_USE_FILES = ["notebook", "commands", "host"];
/** The site's kernel never imports these, or has its own in their place. */
const NODE_ONLY = {
  cli: "**",
  notebook: "{course/*,formulas,html,markdown,streams,tslab,typescript,typescript-support}.ts",
  host: "{download,ghdl,proxy,write-files}.ts",
  simulate: "threads/platform.ts",
};

function layerRule(folder, mayUseNode) {
  const row = LAYERS.findIndex((folders) => folders.includes(folder));
  const above = LAYERS.slice(0, row + 1)
    .flat()
    .filter((other) => other !== folder);
  const patterns = [
    { regex: `^(\\.\\./)+(${[...above, "kernel"].join("|")})/`, message: "Imports point down the layers only." },
  ];
  const offered = mayUseNode || !MAY_USE_FILES.includes(folder) ? {} : IN_BROWSER_TOO;
  const message = "This runs in a browser too: use src/host, or add to site/kernel/adapters and to IN_BROWSER_TOO.";
  const paths = Object.entries(offered).map(([name, allowImportNames]) => ({ name, allowImportNames, message }));
  if (!mayUseNode) patterns.push({ regex: `^(?!(${Object.keys(offered).join("|")})$)node:`, message });
  return { "no-restricted-imports": ["error", { paths, patterns }] };
}

export default tseslint.config(
  { ignores: ["dist", "site/dist", "grammar/*.ohm-bundle.*"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error", "prefer-const": "error" } },
  {
    files: ["**/*.ts"],
    extends: [tseslint.configs.recommended],
    plugins: { local: { rules: { "no-import-cycle": noImportCycle } } },
    rules: {
      "local/no-import-cycle": "error",
      "no-restricted-syntax": ["error", { selector: "ExportAllDeclaration", message: "Name each export." }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // Ohm wants a parameter for every child of a rule.
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  ...LAYERS.flat().map((folder) => ({ files: [`src/${folder}/**`], rules: layerRule(folder, false) })),
  ...Object.entries(NODE_ONLY).map(([folder, files]) => ({
    files: [`src/${folder}/${files}`],
    rules: layerRule(folder, true),
  })),
);
