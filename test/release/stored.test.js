// What release 0.1.0 wrote still opens whole. Its `save` and `--out` made the files, from the built-in examples: never renew them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findingsOf } from "../notebook/notebooks.js";
import { projectRoot, scratchFolder } from "../support/outside.js";
import { faultlab, valueOf } from "../support/script.js";

const folder = join(projectRoot, "test", "release", "files");
const stored = (file) => `(load ${JSON.stringify(join(folder, file))})`;

test.for([
  ...["bench", "blif", "v", "aig", "aag"].map((extension) => [`comparator.${extension}`, 'load "comparator"']),
  ...["bench", "blif", "aig"].map((extension) => [`counter.${extension}`, 'load "counter"']),
  ["traffic-light.kiss2", 'load "traffic-light"'],
  ["stuck-adder.bench", 'inject stuck c2 at 0 into load "adder"'],
])("%s is the circuit that was saved", async ([file, original]) => {
  const [found, expected, verdict] = await valueOf(`pair = [${stored(file)}, (${original})]
    parts = for c in pair { [c.inputs, c.outputs, c.flipflops] }
    parts + [(compare pair[0] against pair[1] with start = "reset").verdict]`);
  expect([found, verdict]).toEqual([expected, "equivalent"]);
});

test("a fault list and the tests for it keep every fault and sequence", async () => {
  const [faults, expected, tests, detected] = await valueOf(`faults = ${stored("counter.flt")}
    tests = ${stored("counter.vec")}
    graded = simulate ${stored("counter.bench")} with faults = faults, patterns = tests, observe = "multiple"
    [faults, (classify load "counter").faults.fault, tests, graded.detected]`);
  expect(faults).toEqual(expected);
  expect([tests.sequences.length, tests.patterns.length, detected]).toEqual([5, 26, 38]);
});

test.for(["adder.test", "adder.log"])(
  "%s holds the patterns that are drawn today, and their responses",
  async (file) => {
    const [found, expected] = await valueOf(
      `for rows in [${stored(file)}, (simulate (load "adder") with patterns = 8)] { [rows.patterns, rows.outputs] }`,
    );
    expect(found).toEqual(expected);
  },
);

test("a machine in Verilog is the one that was saved, while its added reset is low", async () => {
  const [found, expected] = await valueOf(`run = simulate (load "counter") with patterns = 64, start = "reset"
    patterns = for bits in run.patterns { "0" + bits }
    [(simulate ${stored("counter.v")} with patterns = patterns, start = "reset").outputs, run.outputs]`);
  expect(found).toEqual(expected);
});

test("a value change dump gives the patterns that it recorded", async () => {
  const [found, expected] = await valueOf(
    `for rows in [${stored("adder.vcd")}, ${stored("adder.log")}] { (simulate (load "adder") with patterns = rows).patterns }`,
  );
  expect(found).toEqual(expected);
});

test("a notebook is read whole, and gives its stored results again", (context) => {
  const [path, out] = [join(folder, "lab.ipynb"), join(scratchFolder(context), "lab.ipynb")];
  expect(faultlab(["run", path, "--out", out]).status).toBe(0);
  const [before, after] = [path, out].map((file) => JSON.parse(readFileSync(file, "utf8")));
  const cells = (notebook) => notebook.cells.map(({ outputs, ...cell }) => ({ ...cell, outputs: outputs?.length }));
  expect(cells(after)).toEqual(cells(before));
  const results = (notebook) =>
    findingsOf(notebook).map(({ outputs }) => outputs.map(({ text, plain, chart }) => chart?.data ?? text ?? plain));
  expect(results(after)).toEqual(results(before));
  expect(after.metadata.faultlab).toMatchObject({ ...before.metadata.faultlab, version: expect.any(String) });
});
