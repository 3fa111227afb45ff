// Patterns and results by the names of ports.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/outside.js";
import { errorOf, valueOf } from "../support/script.js";

/** `y` is `a` where `en` is 1, and `r` remembers it. */
const bits = (line) => [3, 2, 1, 0].map((i) => line.replaceAll("#", `[${i}]`)).join("\n");
const UNIT = `c = read """\nINPUT(en)\n${["INPUT(a#)", "OUTPUT(y#)", "y# = AND(en, a#)", "r# = DFF(y#)"].map(bits).join("\n")}\n"""\n`;
const of = (text, options) => valueOf(UNIT + text, options);

test.for([
  ["{ en: 1, a: 10 }", "11010"],
  ['{ en: true, a: "0xa" }', "11010"],
  ['{ EN: 1, a: "4\'b10_x0" }', "110x0"],
  ["{ en: 0, a: -6 }", "01010"],
  ['{ en: "x", "a[3:1]": 5, "a[0]": 0 }', "x1010"],
  ['"1 10_10"', "11010"],
])("the pattern %s is %s", async ([pattern, expected]) => {
  expect(await of(`(simulate c with patterns = [${pattern}]).patterns`)).toEqual([expected]);
});

test.for([
  ["patterns = [{ en: 1, a: 16 }]", "pattern 1 gives a, which has 4 bits, the value 16"],
  ["patterns = [{ en: 1, a: 1 }, { a: 1 }]", "pattern 2 gives no value to en"],
  ['patterns = [{ en: 1, a: 1, "a[0]": 0 }]', "gives a[0] two values"],
  ["hold = { enn: 1 }", "did you mean en?"],
  ["hold = { a: 16 }", "a cannot be held at 16"],
  ['probe = "rr"', "has no net or register rr"],
])("%s is refused", async ([options, message]) => {
  expect(await errorOf(`${UNIT}simulate c with ${options}`)).toContain(message);
});

test("rows hold buses as numbers, or as text where a bit is unknown", async () => {
  const run = await of('simulate c with patterns = [{ a: 9 }, { a: "1x00" }], hold = { en: 1 }, probe = "r"');
  expect(run.rows).toEqual([
    { cycle: 1, en: 1, a: 9, y: 9, r: "xxxx" },
    { cycle: 2, en: 1, a: "1x00", y: "1x00", r: 9 },
  ]);
});

test("hold leaves the other inputs' draws alone, and exhaustive patterns count through those", async () => {
  const [free, held] = await Promise.all(
    ["", ", hold = { a: 5 }"].map((hold) => of(`(simulate c with patterns = 40${hold}).patterns`)),
  );
  expect(held).toEqual(free.map((pattern) => `${pattern[0]}0101`));
  expect(await of('(simulate c with patterns = "exhaustive", hold = { a: 5 }).patterns')).toEqual(["00101", "10101"]);
  const graded = await of("simulate c with faults = [stuck en at 1, stuck en at 0], patterns = 40, hold = { en: 1 }");
  expect(graded.faults.map(({ detected }) => detected)).toEqual([false, true]);
});

test.for([
  ["t.csv", "en,a,y\n1,3,3\n0,0xf,x\n1,12,13\n"],
  ["t.csv", "\ufeffEN;a;y;remark\r\n1;0011;0011;first\r\n0;1111;;\r\n1;1100;1101;\r\n"],
  ["t.vec", "# typed\nen a    | y\n1  0011 | 0011\n0  1111 | xxxx\n1  1100 | 1101\n"],
  ["t.log", "#\ta\tb\n1 0011 0011\n0 1111 xxxx\n1 1100 1101\n"],
])("%s with %j is checked against", async ([name, text], context) => {
  const folder = scratchFolder(context);
  writeFileSync(join(folder, name), text);
  const run = await of(`simulate c against load "${name}"`, { folder });
  expect([run.patterns, run.failing]).toEqual([["10011", "01111", "11100"], [3]]);
});

test("a simulation, its rows and its saved table are responses too", async (context) => {
  const script = `run = simulate c with patterns = 50
save run as "run.csv"
bad = inject stuck "y[2]" at 0 into c
for seen in [run, run.rows, load "run.csv"] { [(simulate c against seen).errors, (simulate bad against seen).failing] }`;
  const wrong = await of("((simulate c with patterns = 50).rows where floor(y / 4) in [1, 3]).cycle");
  expect(wrong.length).toBeGreaterThan(0);
  expect(await of(script, { folder: scratchFolder(context) })).toEqual([1, 2, 3].map(() => [0, wrong]));
});
