import { compile } from "vega-lite";
import { expect, test } from "vitest";
import { errorOf, runScript, valueOf } from "../../support/script.js";

const M4 = '(load "m4") against (load "m4-faulty")';

test.each([
  [`classify ${M4}`, "partial.\n0,0,0 shows it if the faulty circuit starts in B (25% of its initial states)."],
  [`classify ${M4} with powerup = ["1", "0", "0"]`, "Without the power-up sequence, 0,0,0 is a partial test."],
  [
    'classify load "m1"',
    "is reduced and strongly connected; 0,1,0 synchronizes it. Such a machine has no partial fault.",
  ],
  ['classify (load "counter") with budget = 0', "A larger budget may settle more."],
  [`explain ${M4}`, "Only B' can have a partial test."],
  [`explain ${M4} with patterns = ["0", "1", "0"]`, "0,1,0 shows the fault only from B'."],
  ['explain (load "m2") against (load "m2-faulty")', "the fault is detectable"],
  [
    'simulate (load "m5") with faults = "stuck", patterns = 4, observe = "multiple"',
    "The fault detection coefficient is",
  ],
])("%s says what was found", async (command, sentence) =>
  expect((await runScript(`print ${command}`)).printed).toContain(sentence),
);

test.each([
  ...["classes", "place", "modes", "lengths"].map((kind) => `(classify load "counter") with kind = "${kind}"`),
  '(classify load "m4") with kind = "place"',
  '[classify (load "counter"), classify (load "adder")]',
  `(classify ${M4})`,
  `(explain ${M4})`,
  '(simulate (load "counter") with faults = "stuck", patterns = 300, observe = "multiple")',
  '(simulate (load "adder") with faults = "stuck") with kind = "place"',
])("plot %s is a titled chart that compiles without a warning", async (subject) => {
  const { spec, title } = await valueOf(`plot ${subject}`);
  const warnings = [];
  const logger = { level() {}, warn: (...words) => warnings.push(words.join(" ")), info() {}, debug() {}, error() {} };
  compile(spec, { logger });
  expect([warnings, title.length > 10]).toEqual([[], true]);
});

test("the bands between modes account for every fault", async () => {
  const [{ total }, { spec }] = await valueOf(
    'c = load "counter"\nfree = classify c\n[free, plot [free, classify c with start = "reset"]]',
  );
  expect(spec.layer[0].data.values.reduce((sum, { faults }) => sum + faults, 0)).toBe(2 * total);
  expect(await errorOf('plot (classify load "adder") with kind = "modes"')).toContain("only one mode");
});
