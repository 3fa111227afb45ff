// The extension and the kernel as `faultlab kernel install` leaves them, in JupyterLab's own build.
import { expect, test } from "vitest";
import { notebookOf } from "../notebook/notebooks.js";
import { Student } from "../site/site.js";
import { launchChromium, PATIENCE } from "../support/chromium.js";
import { program } from "../support/outside.js";
import { startJupyter } from "./jupyter.js";

/** Or else the server would ask other hosts for news, updates and extensions. */
const OFFLINE = [
  "--LabApp.news_url=None",
  "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
  "--LabApp.extension_manager=readonly",
];

test("JupyterLab colours the language, draws a chart, and lets a fault be clicked into a schematic", async (context) => {
  const lab = process.env.JUPYTER_LAB ?? program(context, "jupyter-lab");
  const browser = await launchChromium(program(context, "chromium"));
  context.onTestFinished(() => browser.close());
  const { url, token } = await startJupyter(context, [lab, ...OFFLINE], notebookOf(""));
  const student = await Student.at(browser, url);
  await student.page.goto(`${url}lab/tree/lab.ipynb?token=${token}`);
  await student.ready("lab.ipynb");

  const first = await student.start('adder = load "adder"');
  await student.outputOf(first);
  const keyword = first.getByText("load", { exact: true });
  expect(await keyword.evaluate((node) => node.computedStyleMap().get("font-weight").value)).toBeGreaterThan(400);

  const chart = await student.start("plot classify adder");
  await chart.locator(".jp-RenderedVegaCommon5").locator("canvas, svg.marks").waitFor();

  const cell = await student.start("show adder");
  await cell.getByRole("button", { name: /^c1 = / }).click();
  await expect
    .poll(() => cell.locator(".faultlab-command code").textContent(), PATIENCE)
    .toBe('show adder with pattern = "000000000", faults = [stuck c1 at 1]');
  expect(await cell.locator(".faultlab-picture img").getAttribute("alt")).toContain("Sensitized path");
  // JupyterLab logs that one itself, as this kernel has no debugger.
  expect(student.errors.filter((error) => error !== "No active debugger session")).toEqual([]);
});
