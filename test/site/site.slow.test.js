import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { lazy } from "../../src/support/memo.js";
import { findingsOf, notebookOf } from "../notebook/notebooks.js";
import { launchChromium, PATIENCE } from "../support/chromium.js";
import { program, projectRoot, scratchFolder } from "../support/outside.js";
import { faultlab } from "../support/script.js";
import { buildSite, serve, Student } from "./site.js";

const NOTEBOOKS = join(projectRoot, "notebooks");
const LESSONS = readdirSync(join(NOTEBOOKS, "course")).filter((name) => name.endsWith(".ipynb"));
const ISOLATED = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
const example = (name) => readFileSync(join(projectRoot, "examples", name));

const out = mkdtempSync(join(tmpdir(), "faultlab-"));
const shippedSite = lazy(() => buildSite("--out", out).then(() => out));
let browser;
afterAll(async () => {
  await browser?.close();
  rmSync(out, { recursive: true, force: true });
});

/** A new student at a site. When the test ends, nothing may have failed, and no other host may have been asked. */
async function visit(context, { site, headers } = {}) {
  browser ??= await launchChromium(program(context, "chromium"));
  const { url, served, close } = await serve(site ?? (await shippedSite()), headers);
  const student = await Student.at(browser, url);
  context.onTestFinished(async () => {
    await student.page.context().close();
    close();
    expect(
      student.requests.filter((address) => !address.replace(/^blob:/, "").startsWith(new URL(url).origin)),
    ).toEqual([]);
    // JupyterLite asks the site about the student's own folders too.
    expect(served.filter(({ path, bytes }) => bytes === undefined && !path.includes("/api/"))).toEqual([]);
    expect(student.errors.filter((error) => !error.includes("404"))).toEqual([]);
  });
  return Object.assign(student, { fetched: (pattern) => served.filter(({ path }) => pattern.test(path)).length });
}

async function atNewNotebook(context, options) {
  const student = await visit(context, options);
  await student.page.goto(`${student.url}lab/index.html`);
  await student.page.locator(".jp-LauncherCard[data-category=Notebook]").click();
  await student.ready("Untitled.ipynb");
  return student;
}

// test/notebook/published.slow.test.js holds the committed outputs to what Node gives.
test.for(["tour.ipynb", ...LESSONS.map((name) => `course/${name}`), "what-if.ipynb"])(
  "%s gives the results that Node gives",
  async (path, context) => {
    const student = await visit(context);
    await student.open(path);
    const fromNode = JSON.parse(readFileSync(join(NOTEBOOKS, path), "utf8"));
    const shipped = JSON.parse(readFileSync(join(out, "files", path), "utf8"));
    expect(findingsOf(shipped).flatMap(({ outputs }) => outputs)).toEqual([]);
    const code = shipped.cells.filter(({ cell_type, source }) => cell_type === "code" && source.length > 0);
    const findings = findingsOf(await student.runAll(code.length));
    // A line of progress that follows other output is emptied, and stays.
    for (const cell of findings) cell.outputs = cell.outputs.filter(({ plain }) => plain !== "");
    expect(findings).toEqual(findingsOf(fromNode));
  },
);

test("a click puts a fault into a schematic, and the command that is shown draws the same", async (context) => {
  const student = await atNewNotebook(context);
  await student.run("%%bench half\nINPUT(a)\nINPUT(b)\nOUTPUT(s)\nOUTPUT(c)\ns = XOR(a, b)\nc = AND(a, b)");
  expect(student.fetched(/\.wasm$/)).toBe(0);
  const cell = await student.start("show half");
  const [picture, command] = [cell.locator(".faultlab-picture img"), cell.locator(".faultlab-command code")];
  const click = async (name, expected, options) => {
    await cell.getByRole("button", { name }).click(options);
    await expect.poll(() => command.textContent(), PATIENCE).toBe(`show half with ${expected}`);
  };
  await click(/^a$/, 'pattern = "10"');
  await click(/^c = /, 'pattern = "10", faults = [stuck c at 1]');
  expect(await picture.getAttribute("alt")).toMatch(/Fault: stuck c at 1\nSensitized path/);
  await click(/^b$/, 'pattern = "11", faults = [stuck c at 1]');
  expect(await picture.getAttribute("alt")).toContain("No difference reaches");
  await click(/^a$/, 'pattern = "11", faults = [stuck c at 1, stuck a at 0]', { modifiers: ["Shift"] });

  const copy = await student.start(await command.textContent());
  expect(await copy.locator(".faultlab-picture img").getAttribute("src")).toBe(await picture.getAttribute("src"));
  await cell.getByRole("button", { name: "Reset" }).click();
  expect(await picture.getAttribute("alt")).not.toContain("Fault");

  await student.menu("Kernel", "Restart Kernel…");
  await student.page.locator(".jp-Dialog").getByRole("button", { name: "Confirm Kernel Restart" }).click();
  expect(await student.run("half")).toContain("half");
  await cell.getByRole("button", { name: /^a$/ }).click();
  await cell.getByText("To explore this schematic, run its cell.").waitFor();
});

test("a student gets colours, completion, help and an interrupt, and is told what cannot work", async (context) => {
  const student = await atNewNotebook(context);
  const { page } = student;
  expect(await page.evaluate(() => typeof SharedArrayBuffer)).toBe("undefined");
  const first = await student.type('c = load "traffic-l');
  await page.keyboard.press("Tab");
  await page.locator(".jp-Completer").getByText("traffic-light.kiss2").waitFor();
  await page.keyboard.press("Enter");
  await first.getByText("traffic-light.kiss2").waitFor();
  await page.keyboard.insertText('"');
  const weightOf = (word) =>
    first.getByText(word, { exact: true }).evaluate((node) => node.computedStyleMap().get("font-weight").value);
  expect(await weightOf("load")).toBeGreaterThan(400);
  await first.getByText("load", { exact: true }).click();
  await page.keyboard.press("Shift+Tab");
  await page.locator(".jp-Tooltip", { hasText: "load " }).waitFor();
  await page.keyboard.press("Escape");
  await page.keyboard.press("Shift+Enter");

  const long = await student.start("for i in 1..100000 { r = simulate c with patterns = 100000 }");
  const queued = await student.start("c = 0");
  await long.getByText(/of 100,000/).waitFor();
  await student.menu("Kernel", "Interrupt Kernel");
  expect(await student.outputOf(long)).toBe("interrupted");
  expect(await student.run("c.name")).toContain("traffic");
  expect(await queued.locator(".jp-InputPrompt").textContent()).not.toContain("*");

  expect(await student.run("%%ts\n1")).toContain("%%ts cells need Node");
  await student.upload({
    "e.vhd": "entity e is port (a: in bit; y: out bit); end;\narchitecture r of e is begin y <= a; end;\n",
  });
  expect(await student.run('load "e.vhd"')).toContain("GHDL, which cannot run in a browser");
  expect(await student.run('load "s386"')).toContain("upload it");
});

test("a student uploads a design and its VCD, downloads what save writes, and finds all again", async (context) => {
  const student = await atNewNotebook(context);
  // Long enough to be uploaded in pieces, and to be read in pieces.
  const dump = Buffer.concat([example("tiny-cpu.vcd"), Buffer.from("\n".repeat(9 * 2 ** 20))]);
  const files = { "mine.v": example("tiny-cpu.v"), "my run.vcd": dump };
  const script = `cpu = load "mine.v"
result = campaign cpu with patterns = load "my run.vcd"
print result
save cpu as "out/cpu.aig"
save result as "result.csv"
adder = load "adder"
save adder as "adder.v" with testbench = true
save adder as "adder.png"
save (plot result) as "map.pdf"`;
  const folder = scratchFolder(context);
  for (const [name, bytes] of Object.entries({ ...files, "script.flab": script }))
    writeFileSync(join(folder, name), bytes);
  const { stdout, status, stderr } = faultlab(["run", "script.flab"], { cwd: folder });
  expect(status, stderr).toBe(0);

  await student.upload(files);
  expect(await student.run(script)).toContain(stdout.trim());
  expect(student.fetched(/yosys\.core-.*\.wasm$/)).toBe(1);
  expect(await student.run('save adder as "mine.v/a.blif"')).toContain("a part of its path is not a folder");
  await student.run('save adder as "b_tb.v/a.blif"');
  expect(await student.run('save adder as "b.v" with testbench = true')).toContain(
    "cannot write b_tb.v: it is a folder",
  );
  expect(await student.run('load "b.v"')).toContain("cannot find");
  await student.page.locator(".lm-TabBar-tab.jp-mod-current:not(.jp-mod-dirty)", { hasText: "Untitled" }).waitFor();

  await student.page.reload();
  await student.ready("Untitled.ipynb");
  await student.notebook.getByText("cannot write b_tb.v").waitFor();
  for (const name of ["result.csv", "adder_tb.v"])
    expect(String(await student.downloadFile(name))).toBe(readFileSync(join(folder, name), "utf8"));
  expect((await student.downloadFile("adder.png")).toString("latin1", 1, 4)).toBe("PNG");
  expect((await student.downloadFile("map.pdf")).toString("latin1", 0, 4)).toBe("%PDF");
  expect(await student.run('(compare (load "out/cpu.aig") against (load "out/cpu.aig")).verdict')).toContain(
    "equivalent",
  );
});

test("work is shared among threads only where the host allows shared memory, with the same result", async (context) => {
  const script = '(simulate (load "counter") with faults = "stuck", patterns = 2000000, start = "unknown").detected';
  const outcomes = [];
  for (const headers of [{}, ISOLATED]) {
    const student = await atNewNotebook(context, { headers });
    outcomes.push([await student.run(script), student.fetched(/\/thread-\w+\.js$/) > 0]);
  }
  const fromNode = faultlab(["run", "-e", `print ${script}`]).stdout.trim();
  expect(outcomes).toEqual([
    [fromNode, false],
    [fromNode, true],
  ]);
});

test("a teacher's folder takes the place of the notebooks, and nothing else is overwritten", async (context) => {
  const folder = scratchFolder(context);
  const [own, site] = [join(folder, "class"), join(folder, "site")];
  mkdirSync(join(own, "week 1", ".private"), { recursive: true });
  await expect(buildSite("--notebooks", own, "--out", site)).rejects.toThrow("holds no notebook");
  writeFileSync(join(own, "week 1", ".private", "marks.csv"), "");
  cpSync(join(projectRoot, "examples", "adder.bench"), join(own, "week 1", "ours.bench"));
  const formula = { cell_type: "markdown", source: "$x^2$" };
  writeFileSync(join(own, "week 1", "Übung.ipynb"), notebookOf(formula, ""));
  await expect(buildSite("--out", own)).rejects.toThrow("holds something other than a faultlab site");

  await buildSite("--notebooks", own, "--out", site);
  expect(["tour.ipynb", "week 1/.private"].filter((path) => existsSync(join(site, "files", path)))).toEqual([]);
  const student = await visit(context, { site });
  await student.page.goto(student.url);
  await student.ready("Übung.ipynb");
  await student.notebook.locator("mjx-container").waitFor();
  expect(await student.run('load "ours"')).toContain("9 inputs");
});
