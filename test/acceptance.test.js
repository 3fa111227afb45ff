import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test, expect } from "vitest";
import { projectRoot, sharedPath } from "./support/outside.js";
import { faultlab, runScript } from "./support/script.js";

const scripts = [
  "campaign",
  "classify-benchmarks",
  "classify-paper",
  "designs",
  "diagnosis",
  "first-run",
  "harden",
  "redesign",
  "locate-exact",
  "locate-paper",
  "studies",
];

test.for(scripts)("%s.flab prints ok", (name, context) => {
  const { status, stdout, stderr } = faultlab(["run", sharedPath(context, `acceptance/${name}.flab`)]);
  expect({ status, stdout }, stderr).toEqual({ status: 0, stdout: "ok\n" });
});

// Without ../shared the folder itself stands in for its cases, so that the test skips or fails with the reason.
const cases = ["verdicts", "designs"].flatMap((kind) => {
  const folder = join(projectRoot, "..", "shared", "cases", kind);
  return existsSync(folder) ? readdirSync(folder).map((name) => `${kind}/${name}`) : kind;
});

test.for(cases)("the case %s holds", async (name, context) => {
  const folder = sharedPath(context, `cases/${name}`);
  await expect(runScript(readFileSync(join(folder, "run.flab"), "utf8"), { folder })).resolves.toBeDefined();
});
