import { expect, test } from "vitest";
import { Interrupted } from "../../src/support/errors.js";
import { errorOf, runScript, valueOf } from "../support/script.js";

const FACTORIAL = "define factorial(n) { if n < 2 { 1 } else { n * factorial(n - 1) } }\n";

test.for([
  ["if 1 < 2 { 3 } else { 4 }", 3],
  ["x = if false { 3 }\n[x]", [null]],
  ['for n in 1..3 { if n == 1 { "a" } else if n == 2 { "b" } else { { n: n } } }', ["a", "b", { n: 3 }]],
  ["if false {\n  1\n}\n# else { 3 }\nelse {\n  x = 1\n  x + 1\n}", 2],
  ["if true { 1 } else { 1 / 0 } + 1", 2],
  ["if -1 < 0 { x = 5 }\nx", 5],
  ["1 + if [1] == [2] { 1 } else { 2 }", 3],
  ["if (true) { {\n  a: 1,\n  b: 2\n} }", { a: 1, b: 2 }],
  ["1..4 where if it > 2 { it == 4 } else { true }", [1, 2, 4]],
  [`${FACTORIAL}factorial(10)`, 3628800],
  [
    "define f(a, b = a + 1) { [a, b] }\n[f(1), f(1, none)]",
    [
      [1, 2],
      [1, null],
    ],
  ],
  ["x = 1\ndefine f() {\n  x = x + 1\n  for n in 1..2 { x = x + n }\n  x\n}\n[f(), f(), x]", [5, 5, 1]],
  ["define f() { scale }\nscale = 2\na = f()\nscale = 3\n[a, f()]", [2, 3]],
  ["define even(n) { n == 0 or odd(n - 1) }\ndefine odd(n) { n != 0 and even(n - 1) }\neven(7)", false],
  ["n = 0\ndefine f() { n }\n[{ n: 5 }] where f() == 0", [{ n: 5 }]],
  ["define f(f) { f + 1 }\nf = 2\nf(f)", 3],
  ["before = sqrt(4)\ndefine sqrt(n) { 0 }\n[before, sqrt(4)]", [2, 0]],
  ["define down(n) { if n > 1 { down(n - 1) } else { 0 } }\ndown(1000)", 0],
  ["define say(n) { print n }\nfor n in 1..2 { say(n) }", undefined],
  ["define f() { 1 }", undefined],
  ['"""\r\na "b" \\n # c\r\n}"""', 'a "b" \\n # c\n}'],
  ['[""""""] + [""" x"""]', ["", " x"]],
])("%j gives %j", async ([text, value]) => {
  expect(await valueOf(text)).toEqual(value);
});

test.for(["if", "else", "define", "read", "group", "floor", "outer", "table"])(
  "%s is free for a variable",
  async (word) => {
    const script = `
W = 3
a = for n in 1..W - 1 {
  n
  n + W
}
W - 1
b = for W in [[7, 8]] { W[0] }
c = for n in W { n }
d = for n in 8..W[1] { n }
e = for n in W where it > 7 { n }
W
W = { W: 2 }
f = [{ n: 1 }, { n: 3 }] where n > W.W and W in [W]
[a, b, c, d, e, f, stuck W at (1)]`;
    const { value, warnings } = await runScript(script.replaceAll("W", word));
    expect(value).toEqual([[4, 5], [7], [7, 8], [8], [8], [{ n: 3 }], { kind: "stuck", net: word, value: 1 }]);
    expect(warnings).toEqual([]);
  },
);

test.for([
  [`${FACTORIAL}factorial(1, 2)`, "factorial cannot take 2 arguments", "the form is: factorial(n)"],
  [`${FACTORIAL}factoral(1)`, "unknown function or verb factoral", "did you mean factorial?"],
  [`${FACTORIAL}print factorial`, "unknown name factorial", "call it: factorial(n)"],
  ["f()\ndefine f() { 1 }", "unknown function or verb f", "it is defined on line 3"],
  ["define f(count) { cuont }", "unknown name cuont", "did you mean count?"],
  ["define f() { inner = 1 }\nprint inner", "unknown name inner", "test.flab:3:7"],
  ['define f() { load "adder" with colour = 1 }', "load has no option colour", "test.flab:2:32"],
  ["define f(a, a) { a }", "the parameter a is given twice", "test.flab:2:13"],
  ["define f(a = 1, b) { a }", "b needs a default", "test.flab:2:17"],
  ["define plot(a) { a }", "plot is a verb", "plot_of"],
  ["for n in 1..2 { define f() { n } }", "cannot be defined inside a block", "test.flab:2:24"],
  ["define f(a) {\n  return a\n}", "test.flab:3:10", "with no return"],
  ["define f { 1 }", "test.flab:2:", "define NAME(a, b) { ... }"],
  ["if true print 1", "test.flab:2:9", "if COND { ... }"],
  ["if true { 1 } elif false { 2 }", "test.flab:2:15", "else if COND"],
  ['x = """a', 'this """ is never closed', "test.flab:2:5"],
])("%j is refused before anything runs", async ([text, ...parts]) => {
  const { session } = await runScript("");
  const error = await errorOf(`ran = true\n${text}`, { session });
  for (const part of parts) expect(error).toContain(part);
  expect([session.variables.size, session.functions.size]).toEqual([0, 0]);
});

test("recursion has a limit", async () => {
  const error = await errorOf("define f() { f() }\nf()");
  expect(error).toContain("the limit is 1,000 calls inside one another");
  expect(error.split("\n").length).toBeLessThan(10);
});

test("an error in a function shows the cell that defined it, and the call", async () => {
  const { session } = await runScript("define share(n) {\n  1 / n\n}", { file: "cell 1" });
  expect(await errorOf("\nshare(0)", { session, file: "cell 2" })).toMatch(
    /division by zero\n {2}--> cell 1:2:3\n 2 \| {3}1 \/ n\n.*\n.*in share, called at cell 2:2$/,
  );
});

test("a function uses the output, the interrupt and the definitions of the cell that calls it", async () => {
  const first = new AbortController();
  const { session } = await runScript("");
  const text =
    "define g(n) { n }\ndefine f(n) { print g(n) }\ndefine spin(n) { if n > 0 { spin(n - 1) + spin(n - 1) } else { 1 } }";
  await session.run(text, { signal: first.signal });
  first.abort();
  const second = new AbortController();
  setTimeout(() => second.abort(), 0);
  await expect(session.run("spin(60)", { signal: second.signal })).rejects.toThrow(Interrupted);
  expect(session.variables.size).toBe(0);
  expect((await runScript("define g(n) { 2 * n }\nf(spin(2))", { session })).printed).toBe("8");
  expect(await errorOf("define g() { 0 }\nf(1)", { session })).toContain("g cannot take 1 argument");
});

test("help, inspection and completion know a defined function", async () => {
  const text = "rows = [{ alpha: 1 }]\n# Twice n,\n# or more.\ndefine twice(n, by = 2) { n * by }\nhelp twice";
  const { session, printed } = await runScript(text);
  expect(printed).toBe("twice(n, by = 2)\n\nTwice n,\nor more.");
  expect(session.inspect("twice(3)", 2)).toBe(printed);
  const matches = (typed) => session.complete(typed).matches;
  expect(matches("print twi")).toEqual(["twice"]);
  expect(matches("define f(width, depth = 2) {\n  wid")).toEqual(["width"]);
  expect(matches('group(rows, "al')).toEqual(["alpha"]);
  expect(matches("extend(rows, { b: alp")).toEqual(["alpha"]);
  expect(["if true {", "define f() {", 'x = """\n'].map((typed) => session.completeness(typed))).toEqual(
    Array(3).fill("incomplete"),
  );
});

const ROWS = "rows = [{ class: 1, n: 2 }, { class: 2, n: 2 }]\n";

test.for(["class == class", "it.class == class", "n > 0 and not class != class"])(
  "where %s warns once, and means what it always did",
  async (condition) => {
    const { value, warnings } = await runScript(`${ROWS}for class in 1..2 { count(rows where ${condition}) }`);
    expect(value).toEqual([2, 2]);
    expect(warnings).toEqual([expect.stringMatching(/^test.flab:2:\d+: class .* hides .* write outer\.class for/)]);
  },
);

test.for([
  ["for class in 1..2 { count(rows where class == outer.class) }", [1, 1]],
  ["define f(class) { count(rows where it.class == outer.class) }\n[f(1), f(3)]", [1, 0]],
  ["class = 7\nleast = 1\ncount(rows where class > least and n == 2)", 1],
  ["(rows where count(rows where class < outer.class) == 1).class", [2]],
])("%j needs no warning", async ([text, value]) => {
  expect(await runScript(ROWS + text)).toMatchObject({ value, warnings: [] });
});

test("a parameter that a field hides is warned of, in extend too", async () => {
  const { warnings } = await runScript(`${ROWS}define f(n) { extend(rows, { share: class / n }) }\nf(1) + f(2)`);
  expect(warnings).toEqual([expect.stringContaining("outer.n")]);
});
