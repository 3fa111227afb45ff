import { expect, test } from "vitest";
import { editNetlist } from "../../src/circuit/apply.js";
import { locate } from "../../src/locate/locate.js";
import { repair } from "../../src/locate/repair.js";
import { subsets } from "../../src/locate/search/one-macro.js";
import { InputError } from "../../src/support/errors.js";
import { Random } from "../../src/support/random.js";
import { contradicts, ternaryResponse } from "../diagnose/support.js";
import { response } from "../support/brute-force.js";
import { allFlips, allWireFaults, brokenPair, flipsOf, logOf, macrosOf, pickSeveral, textOf } from "./support.js";

function fits({ netlist }, faults, { patterns, outputs }) {
  try {
    return !contradicts(ternaryResponse(editNetlist(netlist, faults), patterns), outputs);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** A log of a chip with `count` faults, in which some inputs were blanked out afterwards. */
function blurredCase(random, shape, everyFault, count) {
  for (;;) {
    const draw = (netlist) => [random.pick(everyFault(netlist)), ...pickSeveral(random, allFlips(netlist), count - 1)];
    const { model, chip } = brokenPair(random, shape, draw);
    const whole = Array.from({ length: 14 }, () => random.bits(shape.inputs));
    const patterns = whole.map((pattern) => pattern.replace(/./g, (bit) => (random.below(4) ? bit : "x")));
    const seen = { patterns, outputs: response(chip.netlist, whole) };
    if (!fits(model, [], seen)) return { model, seen };
  }
}

const anyFault = (netlist) => [...allFlips(netlist), ...allWireFaults(netlist)];
const someFit = (model, faults, size, seen) => {
  for (const set of subsets(faults.length, size))
    if (
      fits(
        model,
        set.map((i) => faults[i]),
        seen,
      )
    )
      return true;
  return false;
};

test("the single edits, and each macro's fewest rows, are those of brute force in three values", async () => {
  const random = new Random(1);
  for (let round = 0; round < 20; round++) {
    const { model, seen } = blurredCase(
      random,
      { inputs: 4, outputs: 3, gates: 6, luts: 50 },
      anyFault,
      1 + (round % 2),
    );
    const found = await locate(model, await logOf(seen));
    const sets = found.candidates.map(({ faults }) => faults);
    const expected = anyFault(model.netlist).filter((fault) => fits(model, [fault], seen));
    expect(
      sets
        .filter((set) => set.length === 1)
        .map(textOf)
        .sort(),
    ).toEqual(expected.map((fault) => textOf([fault])).sort());
    for (const set of sets) expect(fits(model, set, seen)).toBe(true);
    if (found.best.length <= 2) expect([found.solved, found.minimal]).toEqual([true, true]);
    for (const net of macrosOf(model.netlist)) {
      const flips = flipsOf(model.netlist, net);
      const fewest = [1, 2].find((size) => someFit(model, flips, size, seen));
      const own = sets.filter((set) => set.every(({ macro }) => macro === model.netlist.names[net]));
      if (fewest) expect(own[0]).toHaveLength(fewest);
    }
  }
});

test.each([
  ["any", anyFault, 2, 12],
  ["macro", allFlips, 3, 25],
])(
  'with errors = "%s", best is as small as brute force finds, and proved so',
  async (errors, everyFault, most, rounds) => {
    const random = new Random(2);
    const sizes = new Set();
    for (let round = 0; round < rounds; round++) {
      const { model, seen } = blurredCase(random, { inputs: 3, outputs: 3, gates: 4, luts: 50 }, everyFault, most + 2);
      const faults = everyFault(model.netlist);
      const fewest = [1, 2, 3].slice(0, most).find((size) => someFit(model, faults, size, seen)) ?? most + 1;
      sizes.add(fewest);
      const log = await logOf(seen);
      const [found, mended] = [await locate(model, log, { errors }), await repair(model, log, { errors })];
      for (const [edits, minimal] of [
        [found.best, found.minimal],
        [mended.faults, mended.minimal],
      ]) {
        expect(fits(model, edits, seen)).toBe(true);
        expect(Math.min(edits.length, most + 1)).toBe(fewest);
        if (edits.length <= most + 1) expect(minimal).toBe(true);
      }
    }
    expect(sizes.size).toBeGreaterThan(1);
  },
);
