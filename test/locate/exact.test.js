import { describe, expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { faninsOf } from "../../src/circuit/netlist.js";
import { branchOf } from "../../src/circuit/sites.js";
import { packVectors } from "../../src/circuit/vectors.js";
import { read } from "../../src/formats/read.js";
import { load } from "../../src/host/load.js";
import { inject } from "../../src/inject/inject.js";
import { faultsOf } from "../../src/locate/edits.js";
import { locate } from "../../src/locate/locate.js";
import { subsets } from "../../src/locate/search/one-macro.js";
import { exhaustPairs } from "../../src/locate/search/pairs.js";
import { Sample } from "../../src/locate/search/trial.js";
import { simulate } from "../../src/simulate/simulate.js";
import { Interrupted } from "../../src/support/errors.js";
import { Random } from "../../src/support/random.js";
import { finish } from "../../src/support/steps.js";
import { sharedPath } from "../support/outside.js";
import {
  allFlips,
  allWireFaults,
  brokenPair,
  explains,
  flipsOf,
  logOf,
  macrosOf,
  pickSeveral,
  sameFunction,
  textOf,
  truthOf,
} from "./support.js";

const SMALL = { inputs: 4, outputs: 3, gates: 7, luts: 50 };
const listed = (found) => found.candidates.map(({ faults }) => textOf(faults)).sort();
const singles = (found) => listed({ candidates: found.candidates.filter(({ faults }) => faults.length === 1) });
const flip = (macro, row) => ({ kind: "flip", macro, row });
const [randomFlip, randomRewire] = ["flip", "rewire"].map((of) => ({ kind: "random", of }));

function wideGate(op, width) {
  const inputs = Array.from({ length: width }, (_, i) => `i${i}`);
  const lines = [...inputs.map((name) => `INPUT(${name})`), "INPUT(spare)", "OUTPUT(z)", `z = ${op}(${inputs})`];
  return read(lines.join("\n"), "wide.bench");
}

describe("against brute force", () => {
  test("the single edits are exactly those that explain the chip, or a log with unknown outputs", async () => {
    const random = new Random(1);
    for (let round = 0; round < 40; round++) {
      const everyFault = (netlist) => [...allFlips(netlist), ...allWireFaults(netlist)];
      const { model, chip } = brokenPair(random, SMALL, (netlist) => [random.pick(everyFault(netlist))]);
      const seen = truthOf(chip);
      const blurred = round % 2 === 1;
      if (blurred) seen.outputs = seen.outputs.map((row) => row.replace(/./g, (bit) => (random.below(4) ? bit : "x")));
      const found = await locate(model, blurred ? await logOf(seen) : chip);
      const expected = explains(model, [], seen)
        ? []
        : everyFault(model.netlist).filter((fault) => explains(model, [fault], seen));
      expect(singles(found)).toEqual(expected.map((fault) => textOf([fault])).sort());
      expect([found.solved, found.minimal, found.proved]).toEqual([true, true, !blurred]);
    }
  });

  test("each macro that can explain the chip alone is listed, with its fewest rows", async () => {
    const random = new Random(2);
    for (let round = 0; round < 15; round++) {
      const draw = (netlist) => pickSeveral(random, flipsOf(netlist, random.pick(macrosOf(netlist))), 3);
      const { model, chip } = brokenPair(random, SMALL, draw);
      const found = await locate(model, chip, { errors: "macro" });
      const seen = truthOf(chip);
      const expected = macrosOf(model.netlist).flatMap((net) => {
        const rows = flipsOf(model.netlist, net);
        const sets = rows.flatMap((_, i) => [...subsets(rows.length, i + 1)]).map((set) => set.map((i) => rows[i]));
        return sets
          .filter((faults) => explains(model, faults, seen))
          .slice(0, 1)
          .map(textOf);
      });
      const inOneMacro = found.candidates.filter(({ faults }) =>
        faults.every(({ macro }) => macro === faults[0].macro),
      );
      expect(listed({ candidates: inOneMacro })).toEqual(expected.sort());
    }
  });

  test("where rows are said to be the fewest, no smaller set works", async () => {
    const random = new Random(3);
    let checked = 0;
    for (let round = 0; round < 40; round++) {
      const { model, chip } = brokenPair(random, { ...SMALL, gates: 5 }, (netlist) =>
        pickSeveral(random, allFlips(netlist), 4),
      );
      const found = await locate(model, chip, { errors: "macro" });
      expect(found.minimal).toBe(true);
      if (found.best.length < 3) continue;
      const [rows, seen] = [allFlips(model.netlist), truthOf(chip)];
      for (let count = 1; count < found.best.length; count++)
        for (const set of subsets(rows.length, count))
          if (
            explains(
              model,
              set.map((i) => rows[i]),
              seen,
            )
          )
            expect.fail(`${count} rows do in round ${round}`);
      if (++checked === 8) break;
    }
    expect(checked).toBe(8);
  });

  test("trying all pairs finds two edits wherever two were injected, and proves three the fewest", async () => {
    const random = new Random(8);
    for (let round = 0; round < 150; round++) {
      const { model } = brokenPair(random, SMALL, allFlips);
      const kinds = [0, 1].map(() => ({ kind: "random", of: random.pick(["flip", "rewire", "stuck"]) }));
      const seen = truthOf(await inject(model, kinds, { random }));
      const sample = new Sample(model.netlist, {
        inputs: packVectors(seen.patterns, 4),
        expected: packVectors(seen.outputs, 3),
      });
      if (explains(model, [], seen)) continue;
      const edits = finish(exhaustPairs(sample, { rows: true, wires: true }));
      expect(explains(model, faultsOf(model.netlist, edits), seen)).toBe(true);
    }
    const model = await load("four-macros.blif");
    const chip = applyFaults(model, [flip("g6", "011"), flip("g6", "100"), flip("g3", "001")]);
    expect(await locate(model, chip)).toMatchObject({ best: { length: 3 }, minimal: true });
  });

  test("every candidate for mixed errors works, in both contexts, and the fewest edits come first", async () => {
    const random = new Random(4);
    for (let round = 0; round < 30; round++) {
      const { model: good } = brokenPair(random, { inputs: 8, outputs: 4, gates: 14 }, allFlips);
      const bad = await inject(good, [randomRewire, randomRewire, randomFlip], { random, observable: true });
      const [model, observed] = round % 2 ? [good, bad] : [bad, good];
      const found = await locate(model, observed);
      const sizes = found.candidates.map(({ faults }) => faults.length);
      expect(sizes).toEqual(sizes.toSorted((a, b) => a - b));
      expect(found.best.length).toBeLessThanOrEqual(3);
      expect([found.solved, found.steps.at(-1).errors]).toEqual([true, 0]);
      for (const { faults } of found.candidates.slice(0, 4))
        expect(sameFunction(applyFaults(model, faults), observed)).toBe(true);
    }
  });

  test("swapped and rotated pins are put back", async () => {
    const random = new Random(5);
    for (let round = 0; round < 30; round++) {
      const rotate = (netlist) => {
        const sink = random.pick(macrosOf(netlist));
        const drivers = faninsOf(netlist, sink);
        return Array.from(drivers, (_, i) => ({
          kind: "rewire",
          ...branchOf(netlist, sink, netlist.faninStart[sink] + i),
          to: netlist.names[drivers[(i + 1) % drivers.length]],
        }));
      };
      const { model, chip, faults } = brokenPair(random, { ...SMALL, inputs: 6, luts: 100 }, rotate);
      const found = await locate(model, chip, { errors: "wire" });
      expect(found.best.length).toBeLessThanOrEqual(faults.length);
      expect(sameFunction(applyFaults(model, found.best), chip)).toBe(true);
    }
  });
});

describe("patterns of its own", () => {
  test("expose a row that random patterns never reach, in a gate too wide for a table", async () => {
    const model = await wideGate("AND", 188);
    const fault = flip("z", "10".repeat(94));
    const chip = applyFaults(model, [fault]);
    const found = await locate(model, chip);
    expect([found.best, found.proved]).toEqual([[fault], true]);
    expect(found.patterns).toBe(10_000 + found.generated.length);
    expect((await simulate(model, { against: chip, patterns: found.generated })).errors).toBe(found.errors);
    const blind = await locate(model, chip, { generate: false });
    expect([blind.errors, blind.best, blind.solved, blind.proved]).toEqual([0, [], true, false]);
  });

  test("find a wrong wire into a parity gate of 40 inputs", async () => {
    const model = await wideGate("XNOR", 40);
    const fault = { kind: "rewire", net: "i7", sink: "z", to: "spare" };
    expect((await locate(model, applyFaults(model, [fault]), { patterns: 200 })).best).toEqual([fault]);
  });

  test("tell apart the candidates that a few patterns leave", async () => {
    const model = await load("four-macros.blif");
    const chip = applyFaults(model, [flip("g3", "110")]);
    const options = { patterns: ["01100"] };
    const [few, all] = [await locate(model, chip, { ...options, generate: false }), await locate(model, chip, options)];
    expect(listed(all)).toEqual(listed(await locate(model, chip)));
    expect(few.candidates.length).toBeGreaterThan(all.candidates.length);
  });
});

describe("unknown values", () => {
  test("inputs that a log leaves unknown do not hide the true fault, and errors are those of simulate", async () => {
    const random = new Random(6);
    for (let round = 0; round < 40; round++) {
      const { model, chip, faults } = brokenPair(random, SMALL, (netlist) => [random.pick(allFlips(netlist))]);
      const patterns = Array.from({ length: 40 }, () =>
        random.bits(4).replace(/./g, (bit) => (random.below(5) ? bit : "x")),
      );
      const found = await locate(model, await logOf(await simulate(chip, { patterns })), { errors: "macro" });
      expect(found.errors).toBe((await simulate(model, { against: chip, patterns })).errors);
      if (found.errors > 0) expect(listed(found)).toContain(textOf(faults));
      for (const candidate of found.candidates)
        expect((await simulate(applyFaults(model, candidate.faults), { against: chip, patterns })).errors).toBe(0);
    }
  });

  test("inputs that were blanked out after the measurement do not hide it either", async () => {
    const random = new Random(9);
    for (let round = 0; round < 30; round++) {
      const { model, chip, faults } = brokenPair(random, SMALL, (netlist) => [random.pick(allFlips(netlist))]);
      const { patterns, outputs } = truthOf(chip);
      const blanked = patterns.map((pattern) => pattern.replace(/./g, (bit) => (random.below(3) ? bit : "x")));
      const log = { patterns: [...blanked, ...patterns], outputs: [...outputs, ...outputs] };
      expect(listed(await locate(model, await logOf(log)))).toContain(textOf(faults));
    }
  });

  test("an output that a PLA leaves open is never an error", async () => {
    const spec = await read(".i 2\n.o 1\n11 1\n10 -\n", "spec.pla");
    const model = await read(".model m\n.inputs a b\n.outputs z\n.names a b z\n1- 1\n01 1\n", "m.blif");
    const found = await locate(model, spec, { errors: "macro" });
    expect([found.errors, listed(found), found.proved]).toEqual([1, ["flip z[01]"], true]);
  });
});

test("a model with any stuck stem, pin or output in it is put right", async () => {
  const good = await load("four-macros.blif");
  const mended = async (fault) => {
    const model = applyFaults(good, [fault]);
    const { best } = await locate(model, good);
    expect(sameFunction(applyFaults(model, best), good)).toBe(true);
    return textOf(best);
  };
  for (const fault of allWireFaults(good.netlist).filter(({ kind }) => kind === "stuck")) await mended(fault);
  expect(await mended({ kind: "stuck", net: "g3", sink: "g5", value: 0 })).toBe("rewire tie0->g5 to g3");
  expect(await mended({ kind: "stuck", net: "g6", output: true, value: 1 })).toBe("rewire tie1->output to g6");
});

test("the observed circuit's structure and list of faults play no part", async () => {
  const model = await load("four-macros.blif");
  const chip = applyFaults(model, [flip("g5", "010")]);
  const fromLog = await locate(model, await logOf(truthOf(chip)));
  expect(textOf(fromLog.best)).toBe("flip g3[110]");
  expect((await locate(model, chip)).candidates.map(({ faults }) => faults)).toEqual(
    fromLog.candidates.map(({ faults }) => faults),
  );
});

test("a stuck net of a gate-level netlist is found from its log", async (context) => {
  const model = await load(sharedPath(context, "data/iscas85/c1908.bench"));
  const random = new Random(7);
  for (let round = 0; round < 4; round++) {
    const chip = await inject(model, { kind: "random", of: "stuck" }, { random, observable: true });
    const found = await locate(model, await logOf(await simulate(chip, { patterns: 2000 })));
    expect(listed(found)).toContain(textOf(chip.faults));
  }
});

describe("what cannot be settled is unsolved", () => {
  const pair = async () => {
    const model = await load("four-macros.blif");
    return [model, applyFaults(model, [flip("g6", "011"), flip("g6", "100"), flip("g3", "001")])];
  };

  test.each([
    [{ budget: 0 }, true],
    [{ budget: 0, method: "paper" }, true],
    [{ limit: 2, errors: "macro" }, false],
  ])("%o", async (options, cutoff) => {
    const found = await locate(...(await pair()), options);
    expect(found).toMatchObject({ errors: 10, solved: false, proved: false, minimal: false, cutoff, best: [] });
  });

  test("a log that contradicts itself", async () => {
    const found = await locate((await pair())[0], await logOf({ patterns: ["00000", "00000"], outputs: ["00", "10"] }));
    expect([found.solved, found.cutoff]).toEqual([false, false]);
  });

  test("an interrupt rejects", async () => {
    await expect(locate(...(await pair()), { signal: AbortSignal.abort() })).rejects.toBeInstanceOf(Interrupted);
  });
});

test.for([
  [
    "a wire whose right source is itself wrong",
    "x9dn",
    [
      { kind: "rewire", net: "x16", sink: "new_n43_", to: "new_n55_" },
      flip("new_n56_", "0000"),
      flip("new_n56_", "1001"),
    ],
  ],
  [
    "rows that one stuck net nearly explains",
    "vg2",
    [
      flip("z7", "111"),
      flip("z7", "001"),
      flip("new_n61_", "0101"),
      flip("new_n55_", "10001"),
      flip("new_n37_", "011"),
    ],
  ],
])("the beam is not led astray by %s", async ([, name, faults], context) => {
  const model = await load(sharedPath(context, `data/lut5/${name}.blif`));
  const found = await locate(model, applyFaults(model, faults));
  expect(found.proved).toBe(true);
  expect(found.best.length).toBeLessThanOrEqual(faults.length);
});
