import { plural } from "../support/words.js";
import { escapeHtml } from "./escape.js";
import { type Grid, gridOf } from "./grid.js";
import { isRows, tablesOf, viewOf } from "./presentation.js";
import { summaryOf } from "./text.js";
import { CLASS_COLORS, type ClassName } from "./theme.js";

/** More rows than this would slow the page and swell the notebook; `where` and `save` reach the rest. */
const MOST_ROWS = 200;
const ROWS_UNDER_A_SUMMARY = 50;
const WIDEST_CELL = 80;

function cellHtml(text: string, { name, numeric }: Grid["columns"][number]): string {
  const isClass = name === "class" && Object.hasOwn(CLASS_COLORS, text);
  const dot = isClass ? `<span style="color:${CLASS_COLORS[text as ClassName]}">&#9679;</span> ` : "";
  return `<td style="text-align:${numeric ? "right" : "left"}">${dot}${escapeHtml(text)}</td>`;
}

function gridHtml({ title, columns, cells, remark }: Grid): string {
  const head = columns.map(
    ({ name, numeric }) => `<th style="text-align:${numeric ? "right" : "left"}">${escapeHtml(name)}</th>`,
  );
  const rows = cells.map((row) => `<tr>${row.map((text, i) => cellHtml(text, columns[i])).join("")}</tr>`);
  return [
    title && `<p><b>${escapeHtml(title)}</b></p>`,
    '<div style="max-height:24em;overflow:auto"><table style="margin-left:0;white-space:nowrap;table-layout:auto">',
    `<thead><tr>${head.join("")}</tr></thead><tbody>${rows.join("\n")}</tbody></table></div>`,
    remark &&
      `<p><small>${remark}. Narrow them with <code>where</code>, or <code>save</code> them as .csv.</small></p>`,
  ]
    .filter(Boolean)
    .join("\n");
}

/** A summary and tables, or nothing for a value that reads best as plain text. */
export function htmlOf(value: unknown): string | undefined {
  const tables = tablesOf(value).filter(({ rows }) => rows.length > 0);
  if (tables.length === 0) return undefined;
  const summary = isRows(value) ? (value.length > 10 ? plural(value.length, "row") : "") : summaryOf(value);
  const paragraph = summary && `<p style="white-space:pre-wrap">${escapeHtml(summary)}</p>`;
  const grids = tables.map((table) =>
    gridHtml(gridOf(table, viewOf(value) ? ROWS_UNDER_A_SUMMARY : MOST_ROWS, WIDEST_CELL)),
  );
  // Jupyter would read a name such as $abc$88 as a formula.
  return `<div class="faultlab tex2jax_ignore mathjax_ignore">${[paragraph, ...grids].filter(Boolean).join("\n")}</div>`;
}
