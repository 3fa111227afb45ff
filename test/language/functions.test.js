import fc from "fast-check";
import { expect, test } from "vitest";
import { createSession } from "../../src/commands/session.js";
import { seedOfText } from "../../src/support/random.js";
import { errorOf, runScript, valueOf } from "../support/script.js";

const T = 't = [{ c: "b", k: 1, n: 3 }, { c: "a", k: 2, n: 1 }, { c: "b", k: 2, n: none }, { c: "a", k: 1, n: 1 }]\n';

test.for([
  [
    "[pow(2, 0..3), pow([2, 3], [3, 2])]",
    [
      [1, 2, 4, 8],
      [8, 9],
    ],
  ],
  ['fields(pivot(t, "c", "k", "n"))', ["c", "1", "2"]],
  ["count(unique([bridge a and b, bridge b and a, bridge a over b, bridge b over a]))", 3],
  ["[[bridge a and b] in [[bridge b and a]], [bridge a over b] in [[bridge b over a]]]", [true, false]],
  ['sort(t, "c", "k").n', [1, 1, 3, null]],
  ['sort(t, ["-n", "-k"]).k', [1, 2, 1, 2]],
  ["sort([true, none, false])", [false, true, null]],
  ['select(t, "n", "c")[0]', { n: 3, c: "b" }],
  ['fields(select(t, ["n", "c"])) + fields(drop(t, "k"))', ["n", "c", "c", "n"]],
  ['rename(t, { c: "a b", k: "c" })["a b"]', ["b", "a", "b", "a"]],
  ["by = 10\nextend(t, { k: k * by, both: c + it.k })[1]", { c: "a", k: 20, n: 1, both: "a2" }],
  [
    'g = group(t, "c")\n[g.c, g.count, g.rows.k]',
    [
      ["b", "a"],
      [2, 2],
      [
        [1, 2],
        [2, 1],
      ],
    ],
  ],
  ['group(t, "c", "n").count', [1, 2, 1]],
  ['group([1, "1", 1, stuck a at 0, "stuck a at 0"]).count', [2, 1, 2]],
  ["[(bridge a and b) == (bridge b and a), (bridge a over b) in [bridge b over a]]", [true, false]],
  ["group([bridge a or b, bridge b or a]).count", [2]],
  ['group([], "c")', []],
  ['join(t, [{ c: "a", n: 7 }], "c").n_2', [null, 7, null, 7]],
  ['join([1, "a"], ", ")', "1, a"],
  [
    'pivot(t, "c", "k", "n")',
    [
      { c: "b", 1: 3, 2: null },
      { c: "a", 1: 1, 2: 1 },
    ],
  ],
  ['table(select(t, "c"), { rank: 1..4 })[3]', { c: "a", rank: 4 }],
  ["{ a: 1, b: 2 } + { b: 3 }", { a: 1, b: 3 }],
  [
    "[cumsum(t.n), product(t.n), median(t.k), std([1]), correlation([1, 1], [1, 2])]",
    [[3, 4, 4, 5], 3, 1.5, null, null],
  ],
  ["[any([]), all([]), any([false, true]), all([false, true])]", [false, true, true, false]],
  [
    "[floor(-2.5), ceil(-0.5), log(1000, 10), log(exp(1)), log10(0.01), choose(52, 5), choose(2, 3)]",
    [-3, 0, 3, 1, -2, 2598960, 0],
  ],
  ["pow(t.n, 2)", [9, 1, null, 1]],
  [
    '[bits(5, 4), number("0b" + "0101"), number(" 2.5"), text([1]), split(" a  b"), split("01", "")]',
    ["0101", 5, 2.5, "[1]", ["a", "b"], ["0", "1"]],
  ],
  ["sort(sample(1..5, 5))", [1, 2, 3, 4, 5]],
])("%j gives %j", async ([text, value]) => {
  expect(await valueOf(T + text)).toEqual(value);
});

test("the statistics agree with those of Python's standard library", async () => {
  const value = await valueOf(
    "x = [3, 1, 4, 1, 5, 9, 2, 6]\n[std(x), variance(x), sem(x), quantile(x, 0.9), correlation(x, [2, 7, 1, 8, 2, 8, 1, 8])]",
  );
  const expected = [2.748376143938713, 7.553571428571429, 0.9716977043151993, 6.9, 0.20965531907301213];
  expect(value).toEqual(expected.map((number) => expect.closeTo(number, 12)));
});

test("group and join agree with plain filtering", async () => {
  const rows = fc.array(fc.record({ a: fc.constantFrom(0, 1, "1", null), b: fc.nat(1), n: fc.nat(99) }), {
    minLength: 1,
  });
  const session = createSession();
  const property = fc.asyncProperty(rows, rows, async (left, right) => {
    session.variables.set("left", left).set("right", right);
    const [groups, joined] = await session.run('[group(left, "a", "b"), join(left, right, "a", "b")]');
    const like = (row, table) => table.filter(({ a, b }) => a === row.a && b === row.b);
    expect(groups.map((group) => group.rows)).toEqual(
      left.filter((row) => like(row, left)[0] === row).map((row) => like(row, left)),
    );
    const partners = (row) => (like(row, right).length > 0 ? like(row, right) : [{ n: null }]);
    expect(joined).toEqual(left.flatMap((row) => partners(row).map(({ n }) => ({ ...row, n_2: n }))));
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test.for([
  ['group(t, "cc")', "the table has no column cc"],
  ['sort(t, "-m")', "has no field m"],
  ['select([[1]], "a")', "flatten makes one list"],
  ['group(group(t, "c"), "count")', "two columns called count"],
  ['rename(t, { c: "k" })', "two columns called k"],
  ["extend(t, k + 1)", "extend needs a record"],
  ["extend(t, { a: kk })", "did you mean k?"],
  ['pivot(t, "c", "n", "k")', '2 rows have { c: "a", n: 1 }'],
  ["table({ a: [1], b: [1, 2] })", "a has 1 value, and b has 2"],
  ["join(t, t)", "join needs the field to match"],
  ["sqrt(-1)", "sqrt(-1) is not defined"],
  ["log(0)", "log(0) is not defined"],
  ["pow(10, 400)", "pow(10, 400) is too large"],
  ["sum([1e308, 1e308])", "sum is too large"],
  ["mean([1e308, 1e308])", "mean is too large"],
  ["cumsum([1e308, 1e308])", "cumsum is too large"],
  ["quantile([-1e308, 1e308], 0.5)", "quantile is too large"],
  ["stuck ({ toString: 1 }) at 0", "expected a name"],
  ["quantile([1], 90)", "from 0 to 1"],
  ["sample(t, 5)", "cannot draw 5 of 4 elements"],
  ["bits(4, 2)", "does not fit"],
  ['number("")', "is no number"],
])("%j is refused", async ([text, message]) => {
  expect(await errorOf(T + text)).toContain(message);
});

test("a text always stands for the same seed", async () => {
  // The hashes were computed apart from this code; 0xaf63dc4c8601ec8c is FNV-1a's published value for "a".
  expect(["a", "group 1", "Zo\u00eb", "Zoe\u0308"].map(seedOfText)).toEqual([
    0x3dc4c8601ec8c, 8843883259286223, 1046104152956092, 1046104152956092,
  ]);
  const { printed } = await runScript(
    'seed "group 1"\nprint sample(1..100, 4), (inject random stuck into load "adder").faults',
  );
  expect(printed).toBe("[74, 86, 64, 96] [stuck a3->p3 at 0]");
});
