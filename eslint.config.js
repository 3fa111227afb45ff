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
/** Everything else must be able to run in a browser. */
const MAY_USE_NODE = ["cli", "notebook", "commands", "host"];
const THREAD_ADAPTER = "src/simulate/threads/**";

function layerRule(folder, row, mayUseNode) {
  const above = LAYERS.slice(0, row + 1)
    .flat()
    .filter((other) => other !== folder);
  const patterns = [
    { regex: `^(\\.\\./)+(${[...above, "kernel"].join("|")})/`, message: "Imports point down the layers only." },
  ];
  if (!mayUseNode) patterns.push({ regex: "^node:", message: "The engine runs without Node; use src/host." });
  return { "no-restricted-imports": ["error", { patterns }] };
}

export default tseslint.config(
  { ignores: ["dist", "grammar/*.ohm-bundle.*"] },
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
  ...LAYERS.flatMap((folders, row) =>
    folders.map((folder) => ({
      files: [`src/${folder}/**`],
      rules: layerRule(folder, row, MAY_USE_NODE.includes(folder)),
    })),
  ),
  {
    files: [THREAD_ADAPTER],
    rules: layerRule(
      "simulate",
      LAYERS.findIndex((row) => row.includes("simulate")),
      true,
    ),
  },
);
