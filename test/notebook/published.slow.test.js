// The notebooks that the project ships.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { projectRoot, scratchFolder } from "../support/outside.js";
import { faultlab } from "../support/script.js";
import { findingsOf } from "./notebooks.js";

const FOLDER = join(projectRoot, "notebooks");
const ALL = readdirSync(FOLDER, { recursive: true }).filter(
  (name) => name.endsWith(".ipynb") && !name.includes(".ipynb_checkpoints"),
);
const LESSONS = ALL.filter((name) => name.startsWith("course"));
const textOf = (name) => readFileSync(join(FOLDER, name), "utf8");

test.for(["tour.ipynb", ...LESSONS, "what-if.ipynb"])(
  "%s runs, and its committed results are not stale",
  (name, context) => {
    const [path, out] = [join(FOLDER, name), join(scratchFolder(context), "fresh.ipynb")];
    const { status, stderr } = faultlab(["run", path, "--out", out]);
    expect(status, stderr).toBe(0);
    const [fresh, committed] = [readFileSync(out, "utf8"), textOf(name)].map((text) => JSON.parse(text));
    const advice = `renew it with: faultlab run ${path} --out ${path}`;
    expect(findingsOf(committed), advice).toEqual(findingsOf(fresh));
    expect(committed.metadata.faultlab, advice).toEqual(fresh.metadata.faultlab);
  },
);

test.for(ALL)("%s has been run to its end, has pictures that show on GitHub, and holds no path", (name) => {
  const cells = JSON.parse(textOf(name)).cells.filter(({ cell_type }) => cell_type === "code");
  expect(cells.map(({ execution_count }) => execution_count)).toEqual(cells.map((_, i) => i + 1));
  expect(cells.some(({ outputs }) => outputs.some(({ data }) => data?.["image/png"]))).toBe(true);
  expect(JSON.stringify(findingsOf({ cells }))).not.toMatch(
    /(?:^|[\s"'(])(?:\/(?:home|Users|tmp|work|root)\/|[A-Z]:\\\\)/,
  );
});
