import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { load } from "../../src/host/load.js";
import { inject } from "../../src/inject/inject.js";
import { repair } from "../../src/locate/repair.js";
import { Random } from "../../src/support/random.js";
import { program, scratchFolder, sharedPath } from "../support/outside.js";
import { runScript } from "../support/script.js";
import { logOf, sameFunction, truthOf } from "./support.js";

test.for([
  ["lut5/mish.blif", "[random flip, random rewire]", "exact"],
  ["lut5/rckl.blif", "[random flip, random flip, random flip]", "exact"],
  ["lut5/vg2.blif", "[random rewire, random rewire]", "exact"],
  ["lut5/x1dn.blif", "random flip", "paper"],
  ["iscas85/c880.bench", "[random rewire, random flip]", "exact"],
  ["epfl/lut6/priority_size_2024.blif", "random flip", "exact"],
  ["epfl/lut6/i2c_size_2024.blif", "random rewire", "exact"],
])("ABC confirms the repair of %s with %s, by the %s method", async ([file, faults, method], context) => {
  const [abc, spec, folder] = [
    program(context, "berkeley-abc"),
    sharedPath(context, `data/${file}`),
    scratchFolder(context),
  ];
  const [buggy, mended] = ["buggy.blif", "mended.blif"].map((name) => join(folder, name));
  const { value } = await runScript(`spec = load ${JSON.stringify(spec)}
buggy = inject ${faults} into spec with observable = true
mended = repair buggy against spec with method = "${method}"
save buggy as ${JSON.stringify(buggy)}
save mended.circuit as ${JSON.stringify(mended)}
mended.proved`);
  const cec = (path) => execFileSync(abc, ["-c", `cec "${spec}" "${path}"`], { encoding: "utf8", cwd: folder });
  expect(value).toBe(true);
  expect(cec(buggy)).toMatch(/NOT EQUIVALENT/);
  expect(cec(mended)).toMatch(/Networks are equivalent/);
});

test.each(["exact", "paper"])("the %s method goes on from one pattern to a proof", async (method) => {
  const [spec, random] = [await load("adder.bench"), new Random(1)];
  for (let round = 0; round < 10; round++) {
    const buggy = await inject(
      spec,
      { kind: "random", of: round % 2 ? "flip" : "rewire" },
      { random, observable: true },
    );
    const mended = await repair(buggy, spec, { method, patterns: 1 });
    expect([mended.proved, mended.faults.length]).toEqual([true, 1]);
    expect(sameFunction(mended.circuit, spec)).toBe(true);
  }
});

test("a circuit that is right, or that cannot be repaired, is given back as it is", async () => {
  const spec = await load("adder.bench");
  expect(await repair(spec, spec, { patterns: 5 })).toMatchObject({ circuit: spec, faults: [], proved: true });
  const buggy = applyFaults(spec, [{ kind: "stuck", net: "c2", value: 0 }]);
  const cut = await repair(buggy, spec, { budget: 0 });
  expect(cut).toMatchObject({ circuit: buggy, faults: [], solved: false, proved: false, cutoff: true });
});

test("a log gives a repair, but no proof", async () => {
  const spec = await load("four-macros.blif");
  const buggy = applyFaults(spec, [{ kind: "flip", macro: "g3", row: "110" }]);
  const mended = await repair(buggy, await logOf(truthOf(spec)));
  expect([mended.solved, mended.proved, sameFunction(mended.circuit, spec)]).toEqual([true, false, true]);
});
