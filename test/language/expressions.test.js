import { expect, test } from "vitest";
import { faultText } from "../../src/circuit/fault.js";
import { createSession } from "../../src/commands/session.js";
import { Interrupted } from "../../src/support/errors.js";
import { errorOf, runScript, valueOf } from "../support/script.js";

test.for([
  ["1 + 2 * 3 - 4 / 2", 5],
  ["10 - 2 - 3", 5],
  ["-2 * -3 + 1e2", 106],
  ["-1 % 3", 2],
  ["1 + 1..2 * 2", [2, 3, 4]],
  ["3..1", []],
  ["2 in 1..3", true],
  ["4 not in 1..3", true],
  ["not 1 == 2", true],
  ["true or false and false", true],
  ["false and 1 / 0 == 1", false],
  ["1..5 where it > 1 and not it == 3", [2, 4, 5]],
  ["1..9 where it > 2 where it < 5", [3, 4]],
  ['"a" + 1 + "#b" # comment', "a1#b"],
  ['"tab\\t\\"q\\" c:\\work"', 'tab\t"q" c:\\work'],
  ['"b" < "c" and "b" in "abc"', true],
  ["[1] + [2]", [1, 2]],
  ["[5, 6, 7][-1]", 7],
  ["[5, 6, 7][0..1]", [5, 6]],
  ['"0110"[1]', "1"],
  ["[{ a: 1 }, { a: 2, b: 3 }].b", [null, 3]],
  ["[[{ a: 1 }], [{ a: 2 }]].a", [[1], [2]]],
  ["([{ a: 1 }, { a: 2, b: 3 }] where b > 0).a", [2]],
  ["{ a: 1, b: [2] } == { b: [2], a: 1 }", true],
  ['[1] == ["1"]', false],
  ["{ for: 1, in: 2 }.in", 2],
  ["{ __proto__: 1 }.__proto__", 1],
  ["[count([1, 2]), sum([true, 2]), mean([1, 2]), min([2, 1]), max(2, 3), count (1..4) + 1]", [2, 3, 1.5, 1, 3, 5]],
  ["[abs(-2), round(2 / 3, 2), round(2.6)]", [2, 0.67, 3]],
  ['sort([{ a: 2 }, { a: none }, { a: 1 }], "a").a', [1, 2, null]],
  ["take(reverse(unique(flatten([[1, 2], [2], 3]))), 2)", [3, 2]],
  ["for n in 1..3 { n * n }", [1, 4, 9]],
  ["all = for n in 1..2 { twice = 2 * n }\nall", [2, 4]],
  ["for a in 1..2 { for b in 1..2 { assert b > 0 } }", undefined],
  ["for a in 1..2 { for b in 1..a { b } }", [[1], [1, 2]]],
  ["for n in 1..4 where it > 3 { { n: n } }", [{ n: 4 }]],
  ["total = 0\nfor n in 1..4 { total = total + n }\ntotal", 10],
  ["limit = 2\n[{ n: 1 }, { n: 3 }] where n > limit", [{ n: 3 }]],
  ["x = 1", undefined],
  ["", undefined],
])("%j gives %j", async ([text, value]) => {
  expect(await valueOf(text)).toEqual(value);
});

test("the words of verbs, faults and statements are free for variables", async () => {
  expect(
    await valueOf("plot = 1\nflip = 2\ncount = 3\nseed = 4\nformat = 5\n[plot + flip, count, seed, format]"),
  ).toEqual([3, 3, 4, 5]);
});

test("a variable named as a verb can be indexed and subtracted from", async () => {
  expect(await valueOf("cost = [4]\nshow = 2\n[cost[0], show - 1]")).toEqual([4, 1]);
  expect(await valueOf('(inject[flip g3[110]] into load "four-macros").faults')).toHaveLength(1);
});

test.for(["\n", "\r\n", "\r"])(
  "a line continues in brackets and after a comma, but not in a block (%j)",
  async (end) => {
    const lines = [
      "\ufeffx = (for n in [1,",
      "  2 # two",
      "] {",
      "  a = n",
      "",
      "  -a",
      "})",
      "print x,",
      "  # between",
      "  { k:",
      "  1 }",
    ];
    expect((await runScript(lines.join(end))).printed).toBe("[-1, -2] { k: 1 }");
  },
);

test.for([
  "flip g3[110]",
  "flip one[]",
  "rewire g3->g5 to g2",
  "rewire g3->g5:2 to 10",
  "rewire g5->output to g3",
  "stuck G8 at 0",
  "stuck 007 at 1",
  "stuck at at 1",
  "stuck G8->G15 at 1",
  "stuck G17->output at 0",
  "stuck G17->output:2 at 0",
  'stuck G17->"output" at 0',
  'stuck "1GAT(0)"->"a\\\\b \\"#" at 1',
  "upset G5 at 12",
  "transition A on 0 to B",
  "transition 1 on 0-1 gives 01",
  'transition A on "" to to',
  "powerup G5 to x",
  "random rewire",
])("%s prints as it is typed, and equals that text", async (text) => {
  expect(faultText(await valueOf(text))).toBe(text);
  expect(await valueOf(`${text} == ${JSON.stringify(text)}`)).toBe(true);
});

test("any part of a fault may be computed", async () => {
  const { printed } = await runScript(
    'n = "g"\nprint [stuck (n + 1)->(10) at (2 - 1), flip (n)[("01")], upset (n) at (2 * 3)]',
  );
  expect(printed).toBe("[stuck g1->10 at 1, flip g[01], upset g at 6]");
});

test("a preposition goes to the nearest verb that takes it, and a with to the nearest verb", async () => {
  const text =
    'simulate inject flip g3[110] into load "four-" + "macros" against (load "four-macros") with patterns = "first 13"';
  expect((await valueOf(text)).errors).toBe(1);
});

test("options end where a list of other values goes on", async () => {
  const { value } = await runScript(
    'r = { run: simulate (load "adder") with patterns = 3, n: 2 }\n[count(r.run.outputs), r.n]',
  );
  expect(value).toEqual([3, 2]);
});

test("a seed restarts the stream, which begins at seed 1", async () => {
  const draw = '(simulate (load "adder") with patterns = 4).patterns';
  const [first, next, again, other] = await valueOf(
    `a = ${draw}\nb = ${draw}\nseed 1\nc = ${draw}\nseed 2\n[a, b, c, ${draw}]`,
  );
  expect(again).toEqual(first);
  expect(next).not.toEqual(first);
  expect(other).not.toEqual(first);
});

test.for([
  ["(", ")"],
  ["[", "]"],
  ["{ a: ", " }"],
  ["abs(", ")"],
  ["for n in 1..1 { ", " }"],
])("%s nests 1,000 deep and no deeper", async ([open, close]) => {
  const nested = (depth) => `${open.repeat(depth)}7${close.repeat(depth)}`;
  expect(JSON.stringify(await valueOf(nested(1000))).replace(/[^\d]/g, "")).toBe("7");
  expect(await errorOf(nested(100_000))).toContain("the limit is 1,000 levels of nesting");
});

test("chains and values too deep for the stack are errors with a place", async () => {
  for (const text of [
    `${"not ".repeat(20_000)}true`,
    `1${" + 1".repeat(5000)}`,
    "x = []\nfor n in 1..50000 { x = [x] }\nprint x",
  ]) {
    expect(await errorOf(text)).toMatch(/too deeply[^]*test.flab:\d/);
  }
});

test("progress is that of the outermost loop", async () => {
  const [controller, reports] = [new AbortController(), []];
  const onProgress = (progress) => reports.push(progress) === 2 && controller.abort();
  const run = createSession().run("for a in 1..99999 { count(for b in 1..100000 { b }) }", {
    signal: controller.signal,
    onProgress,
  });
  await expect(run).rejects.toThrow(Interrupted);
  expect(reports.map(({ total }) => total)).toEqual([99999, 99999]);
});

test("an interrupt stops a loop and keeps the variables", async () => {
  const { session } = await runScript("kept = 1");
  const controller = new AbortController();
  const run = session.run("for a in 1..100000 { for b in 1..100000 { last = b }\n0 }", {
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  await expect(run).rejects.toThrow(Interrupted);
  expect(await session.run("kept + min(last, 1)")).toBe(2);
});
