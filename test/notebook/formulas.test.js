import { expect, test } from "vitest";
import { readNotebook } from "../../src/notebook/file.js";
import { notebookHtml } from "../../src/notebook/html.js";
import { notebookOf } from "./notebooks.js";

function pageOf(source) {
  const notebook = readNotebook(notebookOf({ cell_type: "markdown", source }), "n");
  return notebookHtml(notebook, { files: [], seed: 1, version: "0" }, "n", ".");
}
const formulasIn = (page) => Array.from(page.matchAll(/x-tex">([^<]*)/g), ([, tex]) => tex.trim());

test.for([
  ["So $a_1 * b_1 * c$ and $ \\{n\\} $.", ["a_1 * b_1 * c", "\\{n\\}"]],
  ["Then\n$$\na\n=\n- b\n$$\nholds, as $$c$$ does.", ["a\n=\n- b", "c"]],
  ["\\begin{align*}\na \\\\\nb\n\\end{align*}", ["\\begin{align*}\na \\\\\nb\n\\end{align*}"]],
  ["| $n$ |\n| --- |\n| $2^n$ |", ["n", "2^n"]],
  ["From $5 to $6, with $display and $finish, \\$a\\$, `$b$` and\n\n    $$c$$", []],
])("%j has the formulas %j", ([source, formulas]) => {
  expect(formulasIn(pageOf(source))).toEqual(formulas);
});

test("a page with formulas carries its fonts, and one without does not", () => {
  const addresses = pageOf("$x$").match(/url\(.{10}/g);
  expect(new Set(addresses)).toEqual(new Set(["url(data:font/"]));
  expect(pageOf("x")).not.toContain("url(");
});

test("a formula adds no link or markup, and a wrong one stays as typed", () => {
  const page = pageOf("$\\href{other.html}{a} \\includegraphics{a.png} \\text{<marquee>}$ and $\\frak<b>{$");
  expect(page).not.toMatch(/<a |<img|<marquee|<b>/);
  expect(page).toMatch(/class="bad-formula"[^>]*>\$\\frak&#60;b&#62;\{\$</);
});
