// From a link to the tour's first result, in a new browser, over loopback with no compression and an empty cache.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSite, serve, Student } from "../test/site/site.js";
import { launchChromium } from "../test/support/chromium.js";
import { table, target, timed } from "./support.js";

const RUNS = 5;
const [MOST_SECONDS, MOST_MEGABYTES] = [5, 8];

async function firstResult(site) {
  const [browser, server] = await Promise.all([
    launchChromium(process.env.CHROMIUM ?? "/usr/bin/chromium"),
    serve(site),
  ]);
  try {
    const student = await Student.at(browser, server.url);
    const { seconds } = await timed(async () => {
      await student.open("tour.ipynb");
      await student.notebook.locator(".jp-CodeCell .cm-content").first().click();
      await student.page.keyboard.press("Control+Enter");
      await student.notebook.locator(".jp-OutputArea-output").first().waitFor();
    });
    return { seconds, megabytes: server.served.reduce((sum, { bytes = 0 }) => sum + bytes, 0) / 1e6 };
  } finally {
    await browser.close();
    server.close();
  }
}

/** An argument names a site that is built already. */
const [built] = process.argv.slice(2);
const site = built ?? mkdtempSync(join(tmpdir(), "faultlab-"));
try {
  if (!built) await buildSite("--out", site);
  const runs = [];
  while (runs.length < RUNS) runs.push(await firstResult(site));
  const row = table("To the tour's first result", `Median of ${RUNS}`, "Most", "Target");
  for (const [unit, most] of [
    ["seconds", MOST_SECONDS],
    ["megabytes", MOST_MEGABYTES],
  ]) {
    const sorted = runs.map((run) => run[unit]).sort((a, b) => a - b);
    const median = sorted[RUNS >> 1];
    row(unit, median.toFixed(1), sorted.at(-1).toFixed(1), `${most}: ${target(median <= most)}`);
  }
} finally {
  if (!built) rmSync(site, { recursive: true, force: true });
}
