// A notebook as one page that needs no script and no network.
import { stripVTControlCharacters } from "node:util";
import { escapeHtml } from "../display/escape.js";
import type { MimeBundle } from "../display/mime.js";
import { PALETTE } from "../display/theme.js";
import type { Cell, Notebook } from "./file.js";
import { formulaStyle } from "./formulas.js";
import { highlighted } from "./highlight.js";
import { headingsOf, markdownHtml } from "./markdown.js";
import type { Output } from "./outputs.js";
import { type Provenance, provenanceText } from "./provenance.js";

const STYLE = `
body { margin: 0; color: ${PALETTE.ink}; background: #fff; font: 16px/1.55 system-ui, sans-serif; }
main, footer { max-width: 56rem; margin: 0 auto; padding: 1rem 1.25rem; }
h1 { font-size: 2rem; line-height: 1.2; margin: 1.5rem 0 1rem; }
h2 { font-size: 1.35rem; margin: 2.5rem 0 0.75rem; padding-bottom: 0.25rem; border-bottom: 1px solid #e2e5e9; }
a, summary { color: ${PALETTE.blue}; }
summary { cursor: pointer; }
img { max-width: 100%; }
blockquote { margin-left: 0; padding-left: 1rem; border-left: 3px solid #e2e5e9; }
pre, code { font: 0.875rem/1.45 ui-monospace, "Cascadia Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace; }
:not(pre) > code { padding: 0.1em 0.3em; border-radius: 4px; background: #f3f5f7; font-size: 0.875em; }
pre { margin: 0.75rem 0; padding: 0.6rem 0.9rem; border-radius: 6px; background: #f3f5f7; white-space: pre-wrap; overflow-wrap: anywhere; }
.source { border-left: 3px solid ${PALETTE.blue}; border-radius: 0 6px 6px 0; }
.output { margin: 0.5rem 0 1.1rem; padding-left: 1.1rem; overflow-x: auto; font-size: 0.95rem; }
.output p { margin: 0.4rem 0; }
.output pre { margin: 0; padding: 0; background: none; }
.output pre.table, .output pre.error { white-space: pre; overflow-x: auto; }
.output pre.stderr, .output pre.error { padding: 0.6rem 0.9rem; background: #fff7e6; }
.output pre.error { background: #fdf0ea; }
.output > svg { display: block; max-width: 100%; height: auto; }
table { border-collapse: collapse; font-size: 0.875rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2rem 0.75rem; border-bottom: 1px solid #e8ebee; text-align: left; }
th { position: sticky; top: 0; background: #fff; box-shadow: inset 0 -1px #9aa3ad; }
.katex { font-size: 1.1em; }
.katex-display { overflow: auto hidden; padding: 0.2rem 0; }
.bad-formula { color: ${PALETTE.vermilion}; }
.verb, .keyword { color: #005a8d; }
.verb { font-weight: 600; }
.fault { color: #a84300; }
.string { color: #00704f; }
.number { color: #8f3f75; }
.comment, footer { color: #626b75; }
footer { margin-top: 2rem; border-top: 1px solid #e2e5e9; }
footer pre { padding: 0; background: none; font-size: 0.75rem; }
@media print { .source, .output { break-inside: avoid; } }
`;
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:";

/** Vega describes each mark for screen readers, and that becomes its tooltip. */
function inlineSvg(svg: string): string {
  return svg
    .slice(svg.indexOf("<svg"))
    .replace(/<(path|rect|line) aria-label="([^"]*)"([^>]*)\/>/g, (_, element: string, label: string, rest: string) => {
      return `<${element} aria-label="${label}"${rest}><title>${label.replaceAll("; ", "\n")}</title></${element}>`;
    });
}

function textHtml(text: string, kind: string = ""): string {
  const isTable = /^-+( +-+)*$/m.test(text);
  return `<pre class="${isTable ? `${kind} table` : kind}">${escapeHtml(stripVTControlCharacters(text).trimEnd())}</pre>`;
}

/** Every output was made by this run, so its markup is ours, with the user's text escaped in it. */
function bundleHtml(data: MimeBundle): string {
  if (typeof data["image/svg+xml"] === "string") return inlineSvg(data["image/svg+xml"]);
  return typeof data["text/html"] === "string" ? data["text/html"] : textHtml(String(data["text/plain"]));
}

function outputHtml(output: Output): string {
  if (output.output_type === "stream") return textHtml(output.text, output.name);
  return output.output_type === "error" ? textHtml(output.traceback.join("\n"), "error") : bundleHtml(output.data);
}

function cellHtml(cell: Cell, folder: string): string {
  if (cell.cell_type === "markdown") return markdownHtml(cell, folder);
  if (cell.source.trim() === "") return "";
  if (cell.cell_type === "raw") return textHtml(cell.source);
  const outputs = (cell.outputs ?? []).map((output) => `<div class="output">${outputHtml(output)}</div>`);
  return [`<pre class="source"><code>${highlighted(cell.source.trimEnd())}</code></pre>`, ...outputs].join("\n");
}

/** `name` is the title where the notebook has no heading; `folder` holds the pictures that its text refers to. */
export function notebookHtml(notebook: Notebook, provenance: Provenance, name: string, folder: string): string {
  const cells = notebook.cells.map((cell) => cellHtml(cell, folder)).join("\n");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${escapeHtml(notebook.cells.flatMap(headingsOf)[0] ?? name)}</title>
<style>${formulaStyle(cells)}${STYLE}</style>
</head>
<body>
<main>
${cells}
</main>
<footer>${textHtml(provenanceText(provenance))}</footer>
</body>
</html>
`;
}
