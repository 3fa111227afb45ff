import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { toSvg } from "../../src/display/render.js";
import { latexOf, markdownOf } from "../../src/display/table-markup.js";
import { scratchFolder } from "../support/outside.js";
import { errorOf, runScript, valueOf } from "../support/script.js";

test("a Markdown table shows each text as it is", () => {
  const texts = ["a|b", "\\|", "*a* _b_ a_b_c __d__", "<b>&amp;", "[a](b) ![c](d)", "`a` ~~b~~ $c$", "a\\"];
  const markdown = new MarkdownIt({ html: true });
  const html = markdown.render(markdownOf({ rows: texts.map((text, n) => ({ text, n })) }));
  expect(Array.from(html.matchAll(/<td>(.*)<\/td>/g), ([, cell]) => cell)).toEqual(
    texts.map(markdown.utils.escapeHtml),
  );
  expect(html).toContain('<td style="text-align:right">6</td>');
});

test("a LaTeX table escapes its text and aligns its numbers", () => {
  const rows = [
    { a_b: "\\x{&}", "%": 1.25 },
    { a_b: "[1]--#$", "%": -2 },
    { a_b: { kind: "stuck", net: "a", sink: "b", value: 0 }, "%": null },
  ];
  expect(latexOf({ rows }).replace(/ +/g, " ")).toBe(String.raw`\begin{tabular}{lr}
\hline
a\_b & \% \\
\hline
\textbackslash{}x\{\&\} & 1.25 \\
{}[1]-{}-\#\$ & $-$2.00 \\
stuck a-\textgreater{}b at 0 & \\
\hline
\end{tabular}
`);
});

test("a PDF is the same each time, with text where Helvetica has the letters and outlines elsewhere", async (context) => {
  const folder = scratchFolder(context);
  const script = `c = plot [1, -2] with title = "Größe"
save c as "a.pdf"
save c as "b.pdf"
save c as "c.pdf" with outlines = true
save (plot c with title = "Δ") as "d.pdf"`;
  await runScript(script, { folder });
  const [a, b, c, d] = [..."abcd"].map((name) => readFileSync(join(folder, `${name}.pdf`), "latin1"));
  expect(a).toBe(b);
  expect([a, c, d].map((pdf) => pdf.startsWith("%PDF-") && pdf.includes("/BaseFont"))).toEqual([true, false, false]);
  const page = inflateSync(Buffer.from(/stream\n([^]*?)\nendstream/.exec(a)[1], "latin1")).toString();
  expect(page).toMatch(/<f6>[^]*<df>|f6df/);
});

const TRIALS = `trials = flatten(for c in ["a", "b"] { flatten(for n in [1, 10, 100] {
  for d in [-1, 1] { { c: c, n: n, y: 2 * n + d, e: 1 } }
}) })\n`;
const chartOf = (text) => valueOf(TRIALS + text);
const labelsOf = async (chart) =>
  Array.from((await toSvg(chart)).matchAll(/<text[^>]*>([^<]+)/g), ([, label]) => label);

test("facets share logarithmic axes, with titles and error bars", async () => {
  const chart = await chartOf(
    'plot trials with x = "n", y = "y", facet = "c", error = "range", log = "xy", xtitle = "N", ytitle = "Y"',
  );
  expect(chart.spec.data.values.slice(0, 2)).toEqual([
    { x: 1, y: 2, facet: "a", low: 1, high: 3 },
    { x: 10, y: 20, facet: "a", low: 19, high: 21 },
  ]);
  expect(await labelsOf(chart)).toEqual(
    expect.arrayContaining(["a", "b", "N", "Y", "100", "Error bars: least to greatest"]),
  );
  const svg = await toSvg(chart);
  expect(svg.match(/aria-roledescription="rule mark"/g)).toHaveLength(6);
  const xs = Array.from(svg.matchAll(/roledescription="point" transform="translate\(([\d.]+)/g), ([, x]) => Number(x));
  expect(xs[2] - xs[1]).toBeCloseTo(xs[1] - xs[0]);
});

test.for([
  ['trials with x = "n", y = "y", color = "c", error = "std"', [2 - Math.SQRT2, 2 + Math.SQRT2]],
  ['trials with x = "n", y = "y", color = "c", error = "sem"', [1, 3]],
  ['take(trials, 1) with x = "c", y = "y", error = "e"', [0, 2]],
  ['[{ v: 5, a: 4, b: 9 }] with error = ["a", "b"]', [4, 9]],
])("plot %s has the error bar %j", async ([text, ends]) => {
  const [{ low, high }] = (await chartOf(`plot ${text}`)).spec.data.values;
  expect([low, high]).toEqual(ends);
});

test("a logarithmic axis says what it leaves out, and a mean still counts it", async () => {
  const { spec } = await valueOf('plot table({ x: ["a", "a", "b"], y: [0, 8, 0] }) with log = "y"');
  expect(spec.data.values.map(({ y }) => y)).toEqual([4, 0]);
  expect(spec.title.subtitle).toEqual(["Left out: 1 point with y of 0 or less"]);
});

test("a result's own chart takes axis titles and a logarithmic axis", async () => {
  const chart = await valueOf('plot (simulate (load "adder") with faults = "stuck") with log = "x", ytitle = "Found"');
  expect(await labelsOf(chart)).toEqual(expect.arrayContaining(["Found", "1", "10", "100"]));
});

test.for([
  ['trials with x = "c", y = "y", log = "x"', "the x axis cannot be logarithmic"],
  ['trials with x = "n", y = "y", error = "e"', "would hide each other"],
  ['trials with x = "n", y = "y", error = "c"', "error bars need numbers"],
  ['trials with facet = "cc"', "did you mean c?"],
  ['[1, 2] with error = "std"', "no two rows have the same x"],
  ['[0, -1] with log = "y"', "needs values above 0"],
  ['table({ a: 1..30, b: 1..30 }) with facet = "a"', "at most 24 facets"],
])("plot %s is refused", async ([text, message]) => {
  expect(await errorOf(`${TRIALS}plot ${text}`)).toContain(message);
});
