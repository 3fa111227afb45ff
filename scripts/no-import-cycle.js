// A lint rule against files that import each other in a circle. Unlike the usual one, it counts imports of types too.
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import ts from "typescript";

const known = new Map();

function sourceFile(from, specifier) {
  const file = resolve(dirname(from), specifier.replace(/\.js$/, ".ts"));
  return specifier.startsWith(".") && file.endsWith(".ts") && existsSync(file) ? file : undefined;
}

function importsOf(file) {
  if (!known.has(file)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, "utf8"));
    known.set(file, importedFiles.map(({ fileName }) => sourceFile(file, fileName)).filter(Boolean));
  }
  return known.get(file);
}

/** The shortest chain of imports from one file to another, if there is one. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, way] of chains) {
    if (file === to) return way;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...way, next]);
  }
  return undefined;
}

export const noImportCycle = {
  meta: { type: "problem", schema: [] },
  create(context) {
    const check = ({ source }) => {
      const file = typeof source?.value === "string" && sourceFile(context.filename, source.value);
      const way = file && chain(file, context.filename);
      if (way) context.report({ node: source, message: `Circle: ${way.map((step) => basename(step)).join(" → ")}` });
    };
    return { ImportDeclaration: check, ImportExpression: check, ExportNamedDeclaration: check };
  },
};
