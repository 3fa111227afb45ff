import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { CLASS_COLORS } from "../../src/display/theme.js";
import { notebookOf } from "../notebook/notebooks.js";
import { launchChromium, PATIENCE } from "../support/chromium.js";
import { program, scratchFolder } from "../support/outside.js";
import { faultlab } from "../support/script.js";
import { pythonWith, startJupyter } from "./jupyter.js";

const CELLS = [
  'counter = load "counter"  # no reset',
  "classes = classify counter\nplot classes",
  "%%ts\nconst share: number = classes.detectable / classes.total;\nshare < 1",
];

async function newPage(context) {
  const browser = await launchChromium(program(context, "chromium"));
  context.onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE.timeout);
  return page;
}

/** How many pixels of `picture`, as the browser drew it, have the given colour. */
async function pixelsOf(picture, color) {
  const png = (await picture.screenshot()).toString("base64");
  return picture.page().evaluate(
    async ([png, color]) => {
      const { createImageBitmap, OffscreenCanvas } = globalThis;
      const bitmap = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (byte) => byte.charCodeAt(0))]));
      const canvas = new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d");
      canvas.drawImage(bitmap, 0, 0);
      const pixels = new DataView(canvas.getImageData(0, 0, bitmap.width, bitmap.height).data.buffer);
      let count = 0;
      for (let at = 0; at < pixels.byteLength; at += 4)
        if (pixels.getUint32(at) >>> 8 === parseInt(color.slice(1), 16)) count++;
      return count;
    },
    [png, color],
  );
}

test("Jupyter in a browser highlights a notebook, runs it, and draws its chart", async (context) => {
  const command = [pythonWith(context, "notebook"), "-m", "notebook", "--no-mathjax"];
  const { url, token } = await startJupyter(context, command, notebookOf(...CELLS));
  const page = await newPage(context);
  await page.goto(`${url}notebooks/lab.ipynb?token=${token}`);
  await page.waitForFunction(() => globalThis.Jupyter?.notebook?.kernel?.info_reply?.status === "ok");
  await page.locator("#menus").getByText("Cell", { exact: true }).click();
  await page.click("#run_all_cells");

  const cells = page.locator(".code_cell");
  await cells.nth(2).locator(".output_result", { hasText: "true" }).waitFor();
  const chart = cells.nth(1).locator(".output_svg").locator("img, svg");
  expect(await pixelsOf(chart, CLASS_COLORS.detectable)).toBeGreaterThan(2000);

  const tokens = (cell, style) => cells.nth(cell).locator(`.cm-${style}`).allTextContents();
  expect([await tokens(0, "keyword"), await tokens(0, "string"), await tokens(0, "comment")]).toEqual([
    ["load"],
    ['"counter"'],
    ["# no reset"],
  ]);
  expect(await tokens(2, "keyword")).toEqual(["const"]);
});

test("the page of faultlab run --html draws its chart, and asks for nothing else", async (context) => {
  const folder = scratchFolder(context);
  writeFileSync(join(folder, "lab.ipynb"), notebookOf(...CELLS.slice(0, 2)));
  expect(faultlab(["run", "lab.ipynb", "--html", "lab.html"], { cwd: folder }).status).toBe(0);
  const [page, address, requests] = [await newPage(context), pathToFileURL(join(folder, "lab.html")).href, []];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(address);
  expect(await pixelsOf(page.locator(".output > svg"), CLASS_COLORS.detectable)).toBeGreaterThan(2000);
  expect(requests).toEqual([address]);
});
