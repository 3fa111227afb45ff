import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CellRunner } from "../../src/notebook/cells.js";
import { executeNotebook } from "../../src/notebook/execute.js";
import { readNotebook } from "../../src/notebook/file.js";
import { highlighted } from "../../src/notebook/highlight.js";
import { notebookHtml } from "../../src/notebook/html.js";
import { typeScript } from "../../src/notebook/typescript-support.js";
import { scratchFolder } from "../support/outside.js";
import { notebookOf } from "./notebooks.js";

async function pageOf(folder, ...cells) {
  const runner = new CellRunner({ folder, typeScript });
  const options = { name: "n", signal: new AbortController().signal };
  const { notebook } = await executeNotebook(readNotebook(notebookOf(...cells), "n"), runner, options);
  return notebookHtml(notebook, runner.provenance(), "n", folder);
}
const markdown = (source, more) => ({ cell_type: "markdown", source, ...more });

test("users' text stays text in every part of the page", async (context) => {
  const text = "<marquee>";
  const stale = {
    source: "1",
    metadata: { tags: ["skip-execution"] },
    outputs: [{ output_type: "display_data", data: { "text/html": text } }],
  };
  const page = await pageOf(
    scratchFolder(context),
    markdown(`# ${text}\n\n${text}\n\nSo ${text} ![${text}](none.png) <b onclick="f()">b</b> [link](javascript:f())`),
    { cell_type: "raw", source: text },
    stale,
    `print "${text}" # ${text}\n[{ "${text}": "${text}" }]`,
    `plot [{ "${text}": "${text}", n: 1 }] with title = "${text}"`,
    `assert false, "${text}"`,
  );
  expect(page).not.toMatch(/<marquee|<b onclick|href="javascript/);
  expect(page.match(/(?:&#60;|&lt;)marquee/g).length).toBeGreaterThan(15);
});

test("a solution can be folded away, and pictures are embedded", async (context) => {
  const folder = scratchFolder(context);
  writeFileSync(join(folder, "my picture.png"), "ABC");
  const source =
    "<details><summary>Solution</summary>\n\n![a](attachment:a.png) ![b](my%20picture.png) ![c](https://example.org/c.png)\n\n</details>";
  const page = await pageOf(folder, markdown(source, { attachments: { "a.png": { "image/png": "AAAA" } } }));
  expect(page).toContain("<details><summary>Solution</summary>");
  expect(page.match(/src="[^"]*"/g)).toEqual(['src="data:image/png;base64,AAAA"', 'src="data:image/png;base64,QUJD"']);
  expect(page).toContain('<a href="https://example.org/c.png">c</a>');
});

test("a chart's marks have tooltips without a script", async (context) => {
  const page = await pageOf(scratchFolder(context), 'plot [{ name: "adder", size: 20 }]');
  expect(page).toMatch(/<path [^>]*><title>[^<]*adder[^<]*<\/title><\/path>/);
  expect(page).not.toContain("<script");
});

test("highlighting tells verbs, faults and keywords from names and fields", () => {
  const tokens = (source) =>
    Array.from(highlighted(source).matchAll(/class="(\w+)">([^<]*)/g), ([, kind, text]) => `${kind} ${text}`);
  expect(tokens("loaded = inject stuck g3 at 1 into x.load with seed = 1..2 # load")).toEqual([
    ...["verb inject", "fault stuck", "fault at", "number 1", "keyword into", "keyword with"],
    ...["number 1", "number 2", "comment # load"],
  ]);
  expect(tokens("%%ts\nconst load = 1; // no verb")).toEqual([
    "comment %%ts",
    "keyword const",
    "number 1",
    "comment // no verb",
  ]);
});

test("a picture that cannot be looked for stays a link", async (context) => {
  const folder = scratchFolder(context);
  writeFileSync(join(folder, "plain"), "");
  const page = await pageOf(folder, markdown(`![a](${"a".repeat(300)}.png) ![b](plain/b.png) ![c](c%00.png)`));
  expect(page.match(/<a href/g)).toHaveLength(3);
});
