import fc from "fast-check";
import { expect, test } from "vitest";
import { createSession } from "../../src/commands/session.js";
import { InputError } from "../../src/support/errors.js";
import { errorOf, runScript } from "../support/script.js";

test("an error has its cause, its place and a hint", async () => {
  expect(await errorOf('model = load "four-macros"\nchip  = inject flip g7[110] into model')).toBe(
    [
      "error: four_macros has no net g7",
      "  --> test.flab:2:21",
      " 2 | chip  = inject flip g7[110] into model",
      "   |                     ^^",
      "   = did you mean g6?",
    ].join("\n"),
  );
});

const BAD_SCRIPTS = [
  'x = lod "adder"',
  'frobnicate "adder"',
  "injct [flip g[1]] into c",
  "simulat(1)",
  "simulate",
  "inject flip a[1]",
  'simulate (load "adder") into 3',
  'simulate "adder"',
  'simulate (load "adder") with pattern = 3',
  'simulate (load "adder") with start = reset',
  'simulate (load "adder") with patterns = 1, patterns = 2',
  'simulate (load "adder") with patterns = ["01"]',
  'simulate (load "adder") with patterns = "exhaustiv"',
  'simulate load "adder" with patterns = 3',
  'simulate (load "adder") against load "counter"',
  'show (load "adder") with kind = "shematic"',
  '(load "adder").input',
  "total = 1\nprint totl",
  "[{ class: 1 }] where clas == 1",
  "x = stuck a at",
  "x = stuck a at v",
  "x = stuck a at 2",
  "x = upset a at 0",
  "x = random flop",
  "print 1 +",
  "print 1 2",
  'load "adder" with scan',
  `print ${"(".repeat(20)}1${")".repeat(20)} + ${"[".repeat(20)}nobody${"]".repeat(20)}`,
  "print (1,\n2",
  "print [1)",
  "print 'a'",
  'print "a',
  "print 1; print 2",
  "assert 1 = 1",
  "assert 1",
  "assert 1 < 2 and [1, 2] == [1, 3]",
  'assert false, "try " + 2',
  "[1, 2][2]",
  "1 / 0",
  "1 + true",
  '1 < "a"',
  "mean([])",
  "count(1, 2)",
  "for n in 3 { n }",
  "print 1..1000000000000",
  "seed 0.5",
  "help simulat",
];

test("mistakes are explained", async () => {
  const errors = [];
  for (const script of BAD_SCRIPTS) errors.push(await errorOf(script));
  await expect(`${errors.join("\n\n")}\n`).toMatchFileSnapshot("errors.snapshot.txt");
});

test.for(["print nobody", 'load "adder" with colour = 1', "mena([1])", 'load "adder" with scan = 3', "lod 1"])(
  "%s is refused before anything runs",
  async (line) => {
    const session = createSession();
    await errorOf(`ran = true\n${line}`, { session });
    expect(session.variables.size).toBe(0);
  },
);

test("variables survive a failed run", async () => {
  const { session } = await runScript("kept = 1");
  await errorOf('before = 2\nkept = load "no-such-file"', { session });
  expect(Object.fromEntries(session.variables)).toEqual({ kept: 1, before: 2 });
});

test("any string of the language's tokens runs, or is refused with a place", async () => {
  const tokens =
    'c ( ) [ ] { } , . .. : = == + - * / \n " "adder" "" 0 1 2.5 true none it for in not and where with into against print assert seed help count sum load inject simulate random flip stuck rewire at to -> a0 s0 patterns faults inputs'.split(
      " ",
    );
  const { session } = await runScript('c = load "adder"');
  const property = fc.asyncProperty(fc.array(fc.constantFrom(...tokens), { maxLength: 9 }), async (words) => {
    const text = words.join(" ");
    session.complete(text);
    session.inspect(text);
    const error = await runScript(text, { session }).then(
      () => undefined,
      (thrown) => thrown,
    );
    return error === undefined || (error instanceof InputError && error.place?.line >= 1);
  });
  await fc.assert(property, { seed: 1, numRuns: 1500 });
});
