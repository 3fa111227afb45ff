import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { campaign, jsonOf, load, merge, plot, Random, save, textOf, toSvg } from "../../src/index.js";
import { scratchFolder } from "../support/outside.js";
import { errorOf, runScript, valueOf } from "../support/script.js";

const counter = await load("counter");
const run = (options) => campaign(counter, { patterns: 150, random: new Random(3), ...options });
const partsOf = (count, options) =>
  Promise.all(Array.from({ length: count }, (_, i) => run({ ...options, shard: [i + 1, count] })));

test.for([{}, { sample: 77 }, { sample: 2 }, { faults: "stuck" }, { faults: "glitch", cycles: [3, 4, 9, 140] }])(
  "saved parts of %j merge into the result of one run",
  async (options, context) => {
    const folder = scratchFolder(context);
    mkdirSync(join(folder, "parts"));
    const [whole, parts] = [await run(options), await partsOf(11, options)];
    for (const [i, part] of parts.entries()) await save(part, `parts/${i + 1}.campaign`, { folder });
    await save(whole, "whole.campaign", { folder });
    const others = [
      await merge(parts.toReversed()),
      await merge("parts", { folder }),
      await load("whole.campaign", { folder }),
    ];
    for (const other of others) {
      expect(jsonOf(other)).toEqual(jsonOf(whole));
      expect(textOf(other)).toBe(textOf(whole));
    }
  },
);

test("missing and doubled parts are named", async () => {
  const parts = await partsOf(8);
  await expect(merge([0, 1, 1, 5, 7].map((i) => parts[i]))).rejects.toThrow(
    "parts 3-5 and 7 of 8 are missing, and part 2 of 8 is doubled",
  );
  await expect(merge([])).rejects.toThrow("no parts");
});

test.for([
  [{ random: new Random(4) }, "other patterns or another start"],
  [{ start: "1".repeat(counter.flipflops.length) }, "other patterns or another start"],
  [{ grace: 1 }, "other outputs, alarms or grace"],
  [{ cycles: [1, 2] }, "other faults, sites or cycles"],
  [{ shard: [2, 3] }, "item 2 is one of 3 parts, and item 1 one of 2"],
])("a part with %j is refused", async ([options, message]) => {
  await expect(merge([await run({ shard: [1, 2] }), await run({ shard: [2, 2], ...options })])).rejects.toThrow(
    message,
  );
});

test("a part of another circuit is refused", async () => {
  const script = `c = load "counter"
merge [(campaign c with patterns = 5, shard = [1, 2]), (campaign (inject random stuck into c) with patterns = 5, shard = [2, 2])]`;
  expect(await errorOf(script)).toContain("it has another circuit");
});

test("the parts of one script draw the same patterns and sample", async () => {
  const options = 'load "counter" with scan = false) with patterns = 40, sample = 30';
  const script = `(merge for k in 1..3 { campaign (${options}, shard = [k, 3] }).faults == (campaign (${options}).faults`;
  expect(await valueOf(script)).toBe(true);
});

test("a damaged or later file is refused, and one with other line ends is not", async (context) => {
  const folder = scratchFolder(context);
  await save(await run(), "a.campaign", { folder });
  const text = readFileSync(join(folder, "a.campaign"), "utf8");
  const reading = (content) => {
    writeFileSync(join(folder, "b.campaign"), content);
    return merge(["b.campaign"], { folder });
  };
  await expect(reading(text.slice(0, -20))).rejects.toThrow("b.campaign is damaged or cut short");
  await expect(reading(text.replace('"lengths":[', '"lengths":[1'))).rejects.toThrow("damaged");
  await expect(reading(text.replace('"version":1', '"version":2'))).rejects.toThrow("format version 2");
  await expect(reading("{}")).rejects.toThrow("is no saved campaign");
  expect((await reading(`\ufeff${text.replaceAll("\n", "\r\n")}`)).total).toBe((await run()).total);
});

test("a part in format version 1 still opens, and still merges with a new one", async () => {
  const stored = await load(join(import.meta.dirname, "version-1.campaign"));
  const options = { patterns: 6, sample: 9 };
  expect(jsonOf(await merge([stored, await run({ ...options, shard: [2, 2] })]))).toEqual(jsonOf(await run(options)));
});

test("a session's shard applies to each campaign that has none", async () => {
  const { value } = await runScript('(campaign (load "counter") with patterns = 10).total', { shard: [1, 5] });
  expect(value).toBe(2 * counter.flipflops.length);
});

test.for([{}, { sample: 30 }, { faults: "stuck" }, { shard: [2, 2] }, { cycles: [7] }])(
  "the charts of %j draw",
  async (options) => {
    const result = await run(options);
    for (const kind of ["map", "registers", "latency"])
      expect(await toSvg(await plot(result, { kind }))).toMatch(/silent/i);
    expect(await toSvg(await plot([result, result]))).toContain("counter (2)");
  },
);

test("the time to failure counts each strike that shows", async () => {
  const result = await run();
  const { values } = (await plot(result, { kind: "latency" })).spec.data;
  const atOnce = result.faults.filter(({ fault, first }) => first === fault.cycle).length;
  expect([values[0].strikes, values.reduce((sum, { strikes }) => sum + strikes, 0)]).toEqual([atOnce, result.silent]);
});
