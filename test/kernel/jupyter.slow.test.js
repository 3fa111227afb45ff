import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { VEGA_LITE_TYPE } from "../../src/display/mime.js";
import { findingsOf } from "../notebook/notebooks.js";
import { projectRoot } from "../support/outside.js";
import { installedKernel, pythonWith } from "./jupyter.js";

function runPython(context, module, script, ...args) {
  const python = pythonWith(context, module);
  const { folder, env } = installedKernel(context);
  const options = { cwd: folder, env, encoding: "utf8", maxBuffer: 2 ** 28 };
  const run = spawnSync(python, [join(projectRoot, "test", "kernel", script), ...args], options);
  expect(run.status, run.stderr).toBe(0);
  return run;
}

test("Jupyter's kernel test suite passes", (context) => {
  const { stderr } = runPython(context, "jupyter_kernel_test", "conformance.py");
  // The language has no pager, and no way to clear a cell.
  expect([...stderr.matchAll(/^(test_\w+) .* skipped/gm)].map(([, name]) => name)).toEqual([
    "test_clear_output",
    "test_pager",
  ]);
  expect(stderr).toMatch(/^Ran 12 tests/m);
});

test("nbclient executes the tour through the installed kernel, and receives its charts", (context) => {
  const path = join(projectRoot, "notebooks", "tour.ipynb");
  const executed = JSON.parse(runPython(context, "nbclient", "run_with_nbclient.py", path).stdout);
  const charts = executed.cells.flatMap(({ outputs = [] }) => outputs).filter(({ data }) => data?.[VEGA_LITE_TYPE]);
  expect(charts.length).toBeGreaterThanOrEqual(3);
  for (const { data } of charts) expect(data["image/svg+xml"].join("")).toContain('class="mark-');
  expect(findingsOf(executed)).toEqual(findingsOf(JSON.parse(readFileSync(path, "utf8"))));
});
