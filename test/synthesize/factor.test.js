import { expect, test } from "vitest";
import { coverValue } from "../../src/circuit/cover.js";
import { wordLogic } from "../../src/circuit/lower.js";
import { lowerFactored } from "../../src/synthesize/factor.js";
import { Random } from "../../src/support/random.js";
import { allBits } from "../support/brute-force.js";
import { sharedPath } from "../support/outside.js";
import { valueOf } from "../support/script.js";

const factoredValue = (cover, row) =>
  lowerFactored(
    wordLogic,
    cover,
    Array.from(row, (bit) => -bit),
  ) & 1;

test("factoring keeps the function", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 200; trial++) {
    const width = random.below(6);
    const cubes = Array.from({ length: random.below(8) }, () =>
      Array.from({ length: width }, () => random.pick("01-")).join(""),
    );
    const cover = { width, cubes, value: random.below(2) };
    expect(allBits(width).map((row) => factoredValue(cover, row))).toEqual(
      allBits(width).map((row) => coverValue(cover, row)),
    );
  }
});

test("a cube too long to factor to its end keeps its last literals", () => {
  const cover = { width: 100, cubes: ["1".repeat(100)], value: 1 };
  expect(["1", "0"].map((last) => factoredValue(cover, "1".repeat(99) + last))).toEqual([1, 0]);
});

test("a flat 6-bit adder maps onto no more tables than ABC's own mapping has", async (context) => {
  const [ours, theirs] = await valueOf('[(load "pla/add6.pla" with lut = 5), load "lut5/add6.blif"].macros', {
    folder: sharedPath(context, "data"),
  });
  expect(ours.length).toBeLessThanOrEqual(theirs.length);
});
