import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compare } from "../../src/compare/compare.js";
import { loadCircuit } from "../../src/host/load.js";
import { save } from "../../src/host/save.js";
import { inject } from "../../src/inject/inject.js";
import { Random } from "../../src/support/random.js";
import { program, scratchFolder, sharedPath } from "../support/outside.js";

test.for([
  ["iscas85/c1908.bench", "dc2", "cec"],
  ["iscas85/c2670.bench", "dc2", "cec"],
  ["iscas89/s298.bench", "dc2", "dsec"],
  ["iscas89/s641.bench", "scorr; dretime; dc2", "dsec"],
])("ABC confirms the verdicts on %s after %s, mapped and then changed", async ([file, rewrite, check], context) => {
  const [abcPath, folder] = [program(context, "berkeley-abc"), scratchFolder(context)];
  const abc = (commands) => execFileSync(abcPath, ["-q", commands], { cwd: folder, encoding: "utf8" });
  const source = sharedPath(context, `data/${file}`);
  abc(`read "${source}"; strash; zero; write_blif first.blif; ${rewrite}; if -K 4; write_blif mapped.blif`);
  const [original, mapped] = [await loadCircuit(source), await loadCircuit(join(folder, "mapped.blif"))];
  const random = new Random(10);
  const verdicts = new Set();
  for (let round = 0; round < 4; round++) {
    const changed = round === 0 ? mapped : await inject(mapped, { kind: "random", of: "flip" }, { random });
    await save(changed, join(folder, "second.blif"));
    const [, negation] = /Networks are (not )?equivalent/i.exec(abc(`${check} first.blif second.blif`));
    const { verdict } = await compare(original, changed, { start: "reset" });
    expect(verdict).toBe(negation ? "different" : "equivalent");
    verdicts.add(verdict);
  }
  expect(verdicts.size).toBe(2);
});
