// Tables for a paper or a report. Every row is written, with the numbers as a notebook shows them.
import { type Grid, gridOf } from "./grid.js";
import type { Table } from "./view.js";

/** The header and the rows, each column padded to one width so that the source reads as a table too. */
function paddedRows({ columns, cells }: Grid, escape: (text: string) => string): string[][] {
  const rows = [columns.map(({ name }) => name), ...cells].map((row) => row.map(escape));
  const widths = columns.map((_, i) =>
    Math.min(
      40,
      rows.reduce((most, row) => Math.max(most, row[i].length), 3),
    ),
  );
  return rows.map((row) =>
    row.map((cell, i) => (columns[i].numeric ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))),
  );
}

/** An underscore inside a word marks nothing. `$` would start a formula, and `&` an entity. */
function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*[\]<|~$&]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu, "\\$&");
}

/** A table of GitHub's Markdown. */
export function markdownOf(table: Table): string {
  const grid = gridOf(table, Infinity, Infinity);
  const [header, ...rows] = paddedRows(grid, escapeMarkdown);
  const rule = header.map(({ length }, i) => "-".repeat(length - 1) + (grid.columns[i].numeric ? ":" : "-"));
  return [header, rule, ...rows].map((row) => `| ${row.join(" | ")} |\n`).join("");
}

/** Those that TeX would obey, and those that its default fonts would show as another character. */
const LATEX: Readonly<Record<string, string>> = {
  ...Object.fromEntries([..."#$%&_{}"].map((character) => [character, `\\${character}`])),
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "`": "\\textasciigrave{}",
  '"': "\\texttt{\\char34}",
  "≤": "$\\leq$",
  "≥": "$\\geq$",
  μ: "$\\mu$",
  σ: "$\\sigma$",
  Δ: "$\\Delta$",
  "\u2212": "$-$",
};

/** `01--` must not become a dash, and the `\\` before a row would take a `[` or a `*` for its own. */
function escapeLatex(text: string): string {
  const escaped = Array.from(text, (character) => LATEX[character] ?? character).join("");
  return escaped
    .replace(/([-',])(?=\1)/g, "$1{}")
    .replace(/^(?=\s*[[*])/, "{}")
    .replace(/^-(?=\d+(?:\.\d+)?$)/, "$$-$$");
}

/** A `tabular` that needs no package, to be set with `\input`. */
export function latexOf(table: Table): string {
  const grid = gridOf(table, Infinity, Infinity);
  const [header, ...rows] = paddedRows(grid, escapeLatex).map((row) => `${row.join(" & ")} \\\\`);
  const alignment = grid.columns.map(({ numeric }) => (numeric ? "r" : "l")).join("");
  return [`\\begin{tabular}{${alignment}}`, "\\hline", header, "\\hline"]
    .concat(rows, "\\hline", "\\end{tabular}", "")
    .join("\n");
}
