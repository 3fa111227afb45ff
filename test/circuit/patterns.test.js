import { expect, test } from "vitest";
import { countingVectors, randomVectors } from "../../src/circuit/patterns.js";
import { packVectors, unpackVectors } from "../../src/circuit/vectors.js";
import { Random } from "../../src/support/random.js";
import { allBits } from "../support/brute-force.js";

test("counting patterns have the first input leftmost, at any width", () => {
  expect(unpackVectors(countingVectors(7))).toEqual(allBits(7));
  expect(unpackVectors(countingVectors(94, 70))).toEqual(
    allBits(7)
      .slice(0, 70)
      .map((bits) => bits.padStart(94, "0")),
  );
});

test("a longer list of random patterns begins with a shorter one", () => {
  const draw = (count) => unpackVectors(randomVectors(5, count, new Random(9)));
  expect(draw(100).slice(0, 37)).toEqual(draw(37));
});

test("packing keeps every value", () => {
  const random = new Random(6);
  const rows = Array.from({ length: 70 }, () => random.pick("01x") + random.pick("01x"));
  expect(unpackVectors(packVectors(rows, 2))).toEqual(rows);
});
