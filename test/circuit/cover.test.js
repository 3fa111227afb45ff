import { expect, test } from "vitest";
import { coverOfTable, coverValue, flipRow, truthTable } from "../../src/circuit/cover.js";
import { cubesMeet } from "../../src/circuit/cube.js";
import { lowerCover, ternaryLogic } from "../../src/circuit/lower.js";
import { Random } from "../../src/support/random.js";
import { allBits } from "../support/brute-force.js";

const random = new Random(1);
const tables = Array.from({ length: 200 }, (_, i) => Uint8Array.from(random.bits(2 ** (i % 7)), Number));

test("a table's cover has that table", () => {
  for (const table of tables) expect(truthTable(coverOfTable(table))).toEqual(table);
});

test("a flip changes its row and no other", () => {
  for (const cover of tables.map(coverOfTable)) {
    const row = random.bits(cover.width);
    const flipped = flipRow(cover, row);
    expect(allBits(cover.width).filter((bits) => coverValue(cover, bits) !== coverValue(flipped, bits))).toEqual([row]);
  }
});

test("in three values a macro is unknown only where its unknown inputs matter", () => {
  for (const cover of tables.map(coverOfTable)) {
    for (let trial = 0; trial < 10; trial++) {
      const pins = Array.from({ length: cover.width }, () => random.pick("01x"));
      const rows = allBits(cover.width).filter((row) => cubesMeet(row, pins.join("").replaceAll("x", "-")));
      const values = new Set(rows.map((row) => String(coverValue(cover, row))));
      expect(lowerCover(ternaryLogic, cover, pins)).toBe(values.size === 1 ? [...values][0] : "x");
    }
  }
});
