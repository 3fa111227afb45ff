import { expect, test } from "vitest";
import { plot } from "../../src/display/charts/plot.js";
import { mimeBundle, VEGA_LITE_TYPE } from "../../src/display/mime.js";
import { toPng, toSvg } from "../../src/display/render.js";
import { CLASS_COLORS } from "../../src/display/theme.js";
import { errorOf, valueOf } from "../support/script.js";

const markOf = ({ spec }) => spec.mark.type ?? spec.mark;

test.for([
  ['[{ name: "a", n: 1 }, { name: "b", n: 2 }]', "bar", "n by name"],
  ["for n in 1..3 { { n: n, square: n * n } }", "line", "square by n"],
  ["[{ a: 2, b: 1 }, { a: 1, b: 5 }]", "circle", "b by a"],
  ["[3, 1, 2]", "line", "value by row"],
  ['[3, 1, 3] with kind = "histogram"', "bar", "count by value"],
  ["{ hits: 3, misses: 4 }", "bar", "value by name"],
  ['[{ fault: flip g[1], class: "partial", n: 3 }]', "bar", "count by class"],
  ['[{ a: "p", b: "q", n: 3 }] with kind = "heatmap", x = "a", y = "b", color = "n"', "rect", "n by b and a"],
  ['[{ a: 1, b: 2, c: 3 }] with x = "c", y = ["a", "b"], title = "Mine"', "line", "Mine"],
])("plot %s is a %s chart that renders", async ([command, mark, title]) => {
  const chart = await valueOf(`plot ${command}`);
  expect([markOf(chart), chart.title]).toEqual([mark, title]);
  expect(await toSvg(chart)).toContain(`>${title}</text>`);
});

test("a histogram counts every row once", async () => {
  const { spec } = await plot(
    Array.from({ length: 1000 }, (_, i) => Math.sqrt(i)),
    { kind: "histogram" },
  );
  expect(spec.data.values.length).toBeLessThanOrEqual(31);
  expect(spec.data.values.reduce((sum, { y }) => sum + y, 0)).toBe(1000);
});

test("classes keep their colours", async () => {
  expect(await toSvg(await plot([{ class: "redundant" }]))).toContain(`fill="${CLASS_COLORS.redundant}"`);
});

test("a chart of 40,000 rows stays small and says what it left out", async () => {
  const rows = Array.from({ length: 40_000 }, (_, n) => ({ name: `n${n}`, n, m: n % 7 }));
  expect((await plot(rows)).spec.title.subtitle).toBe("The first 60 of 40,000");
  expect((await plot(rows, { x: "n", y: "m" })).spec.data.values).toHaveLength(5000);
});

test("odd field names and values stay text", async () => {
  const svg = await toSvg(await plot([{ "a.b[0]": "<script>&", 'it\'s "q" \\': 2 }]));
  expect(svg).toContain("&lt;script&gt;&amp;");
  expect(svg).toContain("by a.b[0]</text>");
  expect(svg).not.toContain("<script>");
});

test("a notebook gets the specification, the same SVG each time, and no HTML", async () => {
  const chart = await valueOf(
    'c = load "counter"\nplot simulate c against (inject stuck keep1 at 1 into c) with patterns = 50, start = "reset"',
  );
  const bundle = await mimeBundle(chart);
  expect(Object.keys(bundle)).toEqual(["text/plain", VEGA_LITE_TYPE, "image/svg+xml"]);
  expect(bundle["image/svg+xml"]).toContain(">enable</text>");
  expect(await mimeBundle(chart)).toEqual(bundle);
  expect(Buffer.from(await toPng(chart)).toString("latin1", 1, 4)).toBe("PNG");
});

test.for([
  ["[]", "nothing to plot"],
  ["3", "nothing to plot"],
  ['read "INPUT(a)\\nOUTPUT(a)"', "has no macros to plot"],
  ['[{ count: 1 }] with y = "cuont"', "did you mean count?"],
  ['[1] with kind = "pie"', "the kinds are bar"],
  ['[1] with kind = "heatmap"', "a heatmap needs x, y and color"],
])("plot %s is refused", async ([command, message]) => {
  expect(await errorOf(`plot ${command}`)).toContain(message);
});

test("a legend is headed by the field that colours, and not at all for several y fields", async () => {
  const rows = [{ name: "p", kind: "k", a: 1, b: 2 }];
  expect(await toSvg(await plot(rows, { x: "name", y: ["a", "b"] }))).not.toContain(">field</text>");
  expect(await toSvg(await plot(rows, { x: "name", y: "a", color: "kind" }))).toContain(">kind</text>");
});
