import { createHash } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { VERSION } from "../../src/support/version.js";
import { notebookOf } from "../notebook/notebooks.js";
import { scratchFolder } from "../support/outside.js";
import { faultlab } from "../support/script.js";

const INVERTER = "INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n";

/** Runs `lab/n.ipynb`, beside which lies `not.bench`, from the folder above it and with nothing on PATH. */
function run(context, cells, ...flags) {
  const folder = scratchFolder(context);
  mkdirSync(join(folder, "lab"));
  writeFileSync(join(folder, "lab", "n.ipynb"), notebookOf(...cells));
  writeFileSync(join(folder, "lab", "not.bench"), INVERTER);
  const ended = faultlab(["run", join("lab", "n.ipynb"), ...flags], { cwd: folder, env: { ...process.env, PATH: "" } });
  const read = (name) => readFileSync(join(folder, name), "utf8");
  return { ...ended, folder, read, written: existsSync(join(folder, "out.ipynb")) && JSON.parse(read("out.ipynb")) };
}

test("findings go to standard output, and headings to standard error", (context) => {
  const cells = [
    { cell_type: "markdown", source: "# A `title`\nText." },
    'c = load "not.bench"\nprint c.inputs',
    "c.depth + 1",
  ];
  expect(run(context, cells)).toMatchObject({ status: 0, stdout: '["a"]\n2\n\n', stderr: "\n== A title ==\n\n" });
});

test("--json prints only the prints", (context) => {
  const cells = [{ cell_type: "markdown", source: "# Title" }, "print 1, flip g3[110]\n5"];
  expect(run(context, cells, "--json")).toMatchObject({ status: 0, stdout: '[1,"flip g3[110]"]\n', stderr: "" });
});

test("--out records outputs, version, seed, settings and hashes, and is the same from any folder", (context) => {
  const timed = {
    source: "n = 1\nseed 7\nprint n\nprint n + 1",
    metadata: { execution: { started: "12:00" }, mine: 1 },
    id: "first",
  };
  const cells = [timed, "", 'plot simulate (load "not.bench") with patterns = 9'];
  const [first, second] = [1, 2].map(() =>
    run(context, cells, "--out", "out.ipynb", "--html", "out.html", "--set", "n=4"),
  );
  expect(second.read("out.ipynb")).toBe(first.read("out.ipynb"));
  expect(second.read("out.html")).toBe(first.read("out.html"));

  const sha256 = createHash("sha256").update(INVERTER).digest("hex");
  const { cells: written, metadata } = first.written;
  expect(metadata.faultlab).toEqual({
    version: VERSION,
    seed: 7,
    settings: { n: 4 },
    files: [{ name: "not.bench", sha256 }],
  });
  expect(first.read("out.html")).toContain(`${sha256}  not.bench`);
  expect(written.map(({ execution_count }) => execution_count)).toEqual([1, null, 2]);
  expect([written[0].id, written[0].metadata]).toEqual(["first", { mine: 1 }]);
  expect(written[0].outputs).toEqual([{ name: "stdout", output_type: "stream", text: ["4\n", "5\n"] }]);
  const { data } = written[2].outputs[0];
  expect(Object.keys(data)).toEqual(["application/vnd.vegalite.v5+json", "image/png", "image/svg+xml", "text/plain"]);
  expect(Buffer.from(data["image/png"], "base64").toString("latin1", 1, 4)).toBe("PNG");
});

test("a failing cell ends the run with its place; the files hold what came before, and nothing stale", (context) => {
  const stale = {
    source: "print 3",
    execution_count: 9,
    outputs: [{ output_type: "stream", name: "stdout", text: "old" }],
  };
  const { status, stdout, stderr, written, read } = run(
    context,
    ["print 1", "x = 1\nprint y", stale],
    "--out",
    "out.ipynb",
    "--html",
    "out.html",
  );
  expect([status, stdout]).toEqual([1, "1\n"]);
  expect(stderr).toMatch(/^error: .*\by\b.*\n {2}--> n\.ipynb, cell \[2\]:2:7\n 2 \| print y\n/);
  expect(written.cells.map(({ outputs }) => outputs.map(({ output_type }) => output_type))).toEqual([
    ["stream"],
    ["error"],
    [],
  ]);
  expect(read("out.html")).toContain('<pre class="error">');
});

test("tags let a cell fail, or skip it", (context) => {
  const tagged = (tag, source) => ({ source, metadata: { tags: [tag] } });
  const cells = [
    tagged("raises-exception", 'assert false, "expected"'),
    tagged("skip-execution", "print 1"),
    "print 2",
  ];
  expect(run(context, cells)).toMatchObject({ status: 0, stdout: "2\n", stderr: expect.stringContaining("expected") });
});

test("TypeScript cells share the variables, work beside the notebook, and do not hold up the end", (context) => {
  const typeScript = `%%ts
import { readFileSync } from "node:fs";
const size: number = readFileSync("not.bench").length + c.depth;
setInterval(() => {}, 1000);
console.log("in TypeScript", size);`;
  const { status, stdout, written } = run(
    context,
    ['c = load "not.bench"', typeScript, "print size"],
    "--out",
    "out.ipynb",
  );
  expect([status, stdout]).toEqual([0, `in TypeScript ${INVERTER.length + 1}\n${INVERTER.length + 1}\n`]);
  expect(written.cells[1].outputs[0].text).toEqual([`in TypeScript ${INVERTER.length + 1}\n`]);
});

test("an unknown magic, and a page that would replace the notebook, are refused", (context) => {
  expect(run(context, ["\n%%tss\n1"])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/no magic %%tss\n.*cell \[1\]:2:1[^]*did you mean %%ts\?/),
  });
  const { status, read } = run(context, ["1"], "--html", join("lab", "n.ipynb"));
  expect([status, read(join("lab", "n.ipynb"))]).toEqual([2, notebookOf("1")]);
});

test.skipIf(process.platform === "win32")(
  "Ctrl-C ends the run, even in a cell that may fail, and writes nothing",
  (context) => {
    const source = '%%ts\nprocess.kill(process.pid, "SIGINT");\nfor (;;) {}';
    const cells = [{ source, metadata: { tags: ["raises-exception"] } }, "print 1"];
    expect(run(context, cells, "--out", "out.ipynb")).toMatchObject({
      status: 130,
      stdout: "",
      stderr: "interrupted\n",
      written: false,
    });
  },
);

test.for(["out.ipynb", "out.html"])(
  "a read-only %s is refused before the run, and nothing is replaced",
  (locked, context) => {
    const { folder, read } = run(context, ["print 1"]);
    for (const file of ["out.ipynb", "out.html"]) writeFileSync(join(folder, file), "kept");
    chmodSync(join(folder, locked), 0o444);
    const ended = faultlab(["run", "lab/n.ipynb", "--out", "out.ipynb", "--html", "out.html"], { cwd: folder });
    expect(ended).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining(`${locked}: it is read-only`),
    });
    expect([read("out.ipynb"), read("out.html")]).toEqual(["kept", "kept"]);
  },
);
