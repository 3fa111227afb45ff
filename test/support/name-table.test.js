import { expect, test } from "vitest";
import { NameTable } from "../../src/support/name-table.js";
import { Random } from "../../src/support/random.js";

test("a name table agrees with a Map, beside entries of the list that are not its own", () => {
  const [random, names, places] = [new Random(1), [], new Map()];
  const table = new NameTable(names);
  // The first two have the same hash.
  const drawn = ["costarring", "liquid", "", ...Array.from({ length: 5000 }, () => `n${random.below(3000)}`)];
  for (const name of drawn) {
    expect(table.find(name)).toBe(places.get(name));
    if (!places.has(name)) places.set(name, names.length);
    expect(table.intern(name)).toBe(places.get(name));
    if (random.below(10) === 0) names.push("n1");
  }
});
