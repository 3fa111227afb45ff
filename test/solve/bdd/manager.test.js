import { describe, expect, test } from "vitest";
import { cubesOf, holdsAt, pointOf, shareOf, supportOf } from "../../../src/solve/bdd/inspect.js";
import { BddManager } from "../../../src/solve/bdd/manager.js";
import { BddLimit, FALSE, TRUE } from "../../../src/solve/bdd/nodes.js";
import { Random } from "../../../src/support/random.js";
import { allBits } from "../../support/brute-force.js";

const LEVELS = [0, 1, 2, 3, 4, 5];
const POINTS = allBits(LEVELS.length).map((bits) => Uint8Array.from(bits, Number));
const tableOf = (bdd, f) => POINTS.map((point) => holdsAt(bdd, f, point));

/** Random functions, each beside a truth table that was computed without the package. */
function randomFunctions(bdd, random, count) {
  const made = LEVELS.map((level) => ({ f: bdd.variable(level), table: POINTS.map((point) => point[level] === 1) }));
  const plain = { and: (a, b) => a && b, or: (a, b) => a || b, xor: (a, b) => a !== b, without: (a, b) => a && !b };
  while (made.length < count) {
    const [a, b, name] = [random.pick(made), random.pick(made), random.pick(Object.keys(plain))];
    made.push({ f: bdd[name](a.f, b.f), table: a.table.map((value, i) => plain[name](value, b.table[i])) });
  }
  return made;
}

/** Exponential in this order of variables. */
function equalHalves(bdd, width) {
  let f = TRUE;
  for (let i = 0; i < width; i++) f = bdd.and(f, bdd.same(bdd.variable(i), bdd.variable(width + i)));
  return f;
}

describe("operations", () => {
  const [bdd, random] = [new BddManager(), new Random(1)];
  const functions = randomFunctions(bdd, random, 400);

  test("agree with truth tables, and equal functions are equal numbers", () => {
    for (const { f, table } of functions) expect(tableOf(bdd, f)).toEqual(table);
    expect(new Set(functions.map(({ f }) => f)).size).toBe(new Set(functions.map(({ table }) => table.join())).size);
  });

  test("quantify and test for common points", () => {
    for (let trial = 0; trial < 200; trial++) {
      const [a, b] = [random.pick(functions), random.pick(functions)];
      const hidden = LEVELS.filter(() => random.below(2));
      const both = POINTS.filter((_, i) => a.table[i] && b.table[i]);
      const near = (p, q) => LEVELS.every((level) => hidden.includes(level) || p[level] === q[level]);
      const expected = POINTS.map((p) => both.some((q) => near(p, q)));
      expect(tableOf(bdd, bdd.andExists(a.f, b.f, bdd.cube(hidden)))).toEqual(expected);
      expect(bdd.meets(a.f, b.f)).toBe(both.length > 0);
    }
  });

  test("rename, count, list and pick", () => {
    const spread = LEVELS.map((level) => 2 * level + 1);
    const renaming = bdd.renaming(LEVELS, spread);
    for (const { f, table } of functions.filter(({ f }) => f !== FALSE)) {
      expect(shareOf(bdd, f)).toBe(table.filter(Boolean).length / table.length);
      expect(holdsAt(bdd, f, pointOf(bdd, f, LEVELS.length, random))).toBe(true);
      const moved = bdd.rename(f, renaming);
      expect([...supportOf(bdd, moved)].every((level) => spread.includes(level))).toBe(true);
      expect(cubesOf(bdd, moved, spread).reduce((sum, cube) => bdd.or(sum, bdd.cube(LEVELS, cube)), FALSE)).toBe(f);
    }
  });
});

test("compaction keeps the roots and what is older than the mark", () => {
  const [bdd, random] = [new BddManager(), new Random(2)];
  const old = randomFunctions(bdd, random, 50);
  const mark = bdd.size;
  equalHalves(bdd, 12);
  const young = randomFunctions(bdd, random, 300).slice(-20);
  const kept = bdd.compact(
    mark,
    young.map(({ f }) => f),
  );
  expect(bdd.exceeds(kept, bdd.size - mark - 1)).toBe(true);
  expect(bdd.exceeds(kept, bdd.size - 1)).toBe(false);
  for (const { f, table } of [...old, ...young.map(({ table }, i) => ({ f: kept[i], table }))]) {
    const minterms = allBits(LEVELS.length).filter((_, i) => table[i]);
    expect(minterms.reduce((sum, bits) => bdd.or(sum, bdd.cube(LEVELS, bits)), FALSE)).toBe(f);
  }
});

test("a limit on nodes or steps stops an operation and leaves the manager usable", () => {
  const small = new BddManager(1000);
  expect(() => equalHalves(small, 12)).toThrow(BddLimit);
  small.release(1);
  expect(shareOf(small, equalHalves(small, 3))).toBe(1 / 8);

  const hurried = new BddManager();
  hurried.stepLimit = 1000;
  expect(() => equalHalves(hurried, 12)).toThrow("ran out of steps");
  hurried.stepLimit = Infinity;
  expect(shareOf(hurried, equalHalves(hurried, 12))).toBe(2 ** -12);
});
