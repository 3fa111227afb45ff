import { describe, expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { faultsOf } from "../../src/circuit/fault-models.js";
import { stuckFaults } from "../../src/circuit/stuck-faults.js";
import { load } from "../../src/host/load.js";
import { locate } from "../../src/locate/locate.js";
import { simulate } from "../../src/simulate/simulate.js";
import { Random } from "../../src/support/random.js";
import { allFlips, logOf, pickSeveral, sameFunction } from "../locate/support.js";
import { allBits } from "../support/brute-force.js";
import { randomCircuit, randomMachine } from "../support/random-circuits.js";
import {
  allBridges,
  allUpsets,
  blurred,
  contradicts,
  failures,
  faultyResponse,
  randomRows,
  textsOf,
} from "./support.js";

const allStuck = ({ netlist }) => stuckFaults(netlist, { collapsed: false });
const EVERY = { stuck: allStuck, bridge: allBridges, upset: allUpsets, macro: ({ netlist }) => allFlips(netlist) };
const listed = ({ candidates }) => textsOf(candidates.map(({ faults }) => faults)).sort();
const COMBINATIONAL = { inputs: 5, outputs: 3, gates: 8 };
const SEQUENTIAL = { inputs: 2, outputs: 2, gates: 7, flipflops: 3 };

/** A model, and the outputs of a chip with one of its faults, of which some fail. The chip starts in `state`. */
function failingChip(random, shape, errors, cycles, state = "", known = state) {
  for (;;) {
    const model = randomCircuit(random, shape);
    const faults = EVERY[errors](model, cycles);
    const [fault, patterns] = [random.pick(faults), randomRows(random, cycles, shape.inputs)];
    const outputs = faultyResponse(model, fault, patterns, state);
    if (contradicts(faultyResponse(model, [], patterns, known), outputs))
      return { model, faults, fault, patterns, outputs };
  }
}

describe("candidates equal brute force", () => {
  test.each([
    ["stuck", COMBINATIONAL],
    ["bridge", COMBINATIONAL],
    ["stuck", SEQUENTIAL],
    ["macro", SEQUENTIAL],
    ["upset", SEQUENTIAL],
    ["bridge", SEQUENTIAL],
  ])("%s in %o, with and without unknown values", async (errors, shape) => {
    const random = new Random(1);
    let failed = 0;
    for (let round = 0; round < (errors === "bridge" ? 4 : 10); round++) {
      const [state, blur] = [random.bits(shape.flipflops ?? 0), round % 2 ? 10 : 0];
      const start = blurred(random, state, 7 * blur);
      const { model, faults, fault, ...whole } = failingChip(random, shape, errors, 12, state, start);
      const [patterns, outputs] = [whole.patterns, whole.outputs].map((rows) =>
        rows.map((row) => blurred(random, row, blur)),
      );
      const found = await locate(model, await logOf({ patterns, outputs }), { errors, ...(state && { start }) });
      if (found.errors === 0) continue;
      failed++;
      const fitting = faults.filter((other) => !contradicts(faultyResponse(model, other, patterns, start), outputs));
      expect(listed(found)).toEqual(textsOf(fitting).sort());
      expect(fitting).toContain(fault);
    }
    expect(failed).toBeGreaterThan(2);
  });

  test("where upsets fill several groups of lanes, and stuck-at faults several prefixes", async () => {
    const random = new Random(2);
    const shape = { inputs: 3, outputs: 1, gates: 45, flipflops: 14, luts: 0 };
    for (const errors of ["upset", "stuck"]) {
      const { model, faults, patterns, outputs } = failingChip(random, shape, errors, 24, "0".repeat(14));
      const found = await locate(model, await logOf({ patterns, outputs }), { errors, start: "reset" });
      const fits = (fault) => !contradicts(faultyResponse(model, fault, patterns, model.reset), outputs);
      expect(listed(found)).toEqual(textsOf(faults.filter(fits)).sort());
    }
  });

  test.each(["reset", "unknown"])("for the transitions of a state table, from %s", async (start) => {
    const random = new Random(3);
    let failed = 0;
    for (let round = 0; round < 6; round++) {
      const [model, patterns] = [randomMachine(random), randomRows(random, 16, 1)];
      const faults = faultsOf(model, "transition");
      const seen = await simulate(applyFaults(model, [random.pick(faults)]), { patterns, start: "reset" });
      const found = await locate(model, seen, { errors: "transition", start });
      if (found.errors === 0) continue;
      failed++;
      const fitting = [];
      for (const fault of faults)
        if ((await simulate(applyFaults(model, [fault]), { against: seen, start })).errors === 0) fitting.push(fault);
      expect(listed(found)).toEqual(textsOf(fitting).sort());
    }
    expect(failed).toBeGreaterThan(1);
  });
});

test.each(["netlist", "table"])("a %s that stays unknown in three values is tried from each state", async (form) => {
  const random = new Random(9);
  const model = await load(form === "table" ? "five-states" : "counter");
  const errors = form === "table" ? "transition" : "stuck";
  const faults = form === "table" ? faultsOf(model, errors) : allStuck(model);
  const starts = model.table?.states ?? allBits(model.flipflops.length);
  // A counter that is never cleared.
  const options = { patterns: 12, random, ...(form === "netlist" && { hold: { clear: 0 } }) };
  const fits = async (circuit, against) => {
    for (const start of starts) if ((await simulate(circuit, { against, start })).errors === 0) return true;
    return false;
  };
  let failed = 0;
  for (const fault of [[], ...pickSeveral(random, faults, 3)]) {
    const seen = await simulate(applyFaults(model, [fault].flat()), { ...options, start: random.pick(starts) });
    const found = await locate(model, seen, { errors, start: "unknown" });
    expect(found.errors === 0).toBe(await fits(model, seen));
    if (found.errors === 0) continue;
    failed++;
    const fitting = [];
    for (const other of faults) if (await fits(applyFaults(model, [other]), seen)) fitting.push(other);
    expect(listed(found)).toEqual(textsOf(fitting).sort());
  }
  expect(failed).toBeGreaterThan(0);
});

test.each(["stuck", "bridge"])(
  "against a chip, the %s candidates that are left are those equivalent to it",
  async (errors) => {
    const random = new Random(4);
    for (let round = 0; round < 4; round++) {
      const { model, faults, fault } = failingChip(random, COMBINATIONAL, errors, 8);
      const chip = applyFaults(model, [fault]);
      const found = await locate(model, chip, { errors, patterns: 1, random });
      expect(listed(found)).toEqual(
        textsOf(faults.filter((other) => sameFunction(applyFaults(model, [other]), chip))).sort(),
      );
      expect(found.candidates.every(({ proved }) => proved)).toBe(true);
      expect(found.next).toBe(null);
    }
  },
);

test("the suspects of two defects have the counts of brute force, and none that is left out scores higher", async () => {
  const random = new Random(5);
  let unsolved = 0;
  for (let round = 0; round < 12; round++) {
    const model = randomCircuit(random, round % 2 ? SEQUENTIAL : COMBINATIONAL);
    const patterns = randomRows(random, 20, model.inputs.length);
    const run = (faults) => faultyResponse(model, faults, patterns, model.reset);
    const [good, outputs] = [
      run([]),
      run(pickSeveral(random, allStuck(model), 3)).map((row) => blurred(random, row, 10)),
    ];
    const found = await locate(model, await logOf({ patterns, outputs }), { errors: "stuck", start: "reset" });
    if (found.solved) continue;
    unsolved++;
    const failed = failures(good, outputs);
    const countsOf = (fault) => {
      const own = failures(good, run(fault));
      const explained = own.filter((bit) => failed.includes(bit)).length;
      const mispredicted = failures(run(fault), outputs).filter((bit) => own.includes(bit)).length;
      return { explained, missed: failed.length - explained, mispredicted };
    };
    for (const suspect of found.suspects) expect(suspect).toMatchObject(countsOf(suspect.fault));
    const scores = found.suspects.map(({ score }) => score);
    expect(scores).toEqual(scores.toSorted((a, b) => b - a));
    expect(textsOf(found.suspects.flatMap(({ fault, equivalents }) => [fault, ...equivalents])).sort()).toEqual(
      textsOf(allStuck(model).filter((fault) => countsOf(fault).explained > 0)).sort(),
    );
  }
  expect(unsolved).toBeGreaterThan(2);
});

describe("what to measure next", () => {
  const outcomesOf = (model, { candidates }, patterns) =>
    new Set(candidates.map(({ faults }) => String(faultyResponse(model, faults, patterns, model.reset)))).size;

  test.each(["stuck", "any"])(
    'with errors = "%s" a pattern is offered exactly if one splits the candidates',
    async (errors) => {
      const random = new Random(6);
      for (let round = 0; round < 8; round++) {
        const { model, ...log } = failingChip(random, { ...COMBINATIONAL, gates: 6 }, "stuck", 6);
        const found = await locate(model, await logOf(log), { errors });
        expect(found.next !== null).toBe(outcomesOf(model, found, allBits(5)) > 1);
        if (found.next && errors === "stuck")
          expect(outcomesOf(model, found, found.next.patterns)).toBe(found.next.outcomes);
      }
    },
  );

  test("the cycles offered go on from the log, and split the candidates as promised", async () => {
    const random = new Random(7);
    let offered = 0;
    for (let round = 0; round < 8; round++) {
      const { model, ...log } = failingChip(random, SEQUENTIAL, "stuck", 3, "000");
      const found = await locate(model, await logOf(log), { errors: "stuck", start: "reset" });
      if (!found.next) continue;
      offered++;
      expect(outcomesOf(model, found, [...log.patterns, ...found.next.patterns])).toBe(found.next.outcomes);
    }
    expect(offered).toBeGreaterThan(2);
  });

  test.each([
    ["stuck", COMBINATIONAL],
    ["bridge", COMBINATIONAL],
    ["stuck", SEQUENTIAL],
    ["upset", SEQUENTIAL],
  ])("each probe offered rules out candidates, but never the true one (%s in %o)", async (errors, shape) => {
    const random = new Random(8);
    let probes = 0;
    for (let round = 0; round < 6; round++) {
      const { model, fault, patterns } = failingChip(random, shape, errors, 8, "0".repeat(shape.flipflops ?? 0));
      const [chip, probe] = [applyFaults(model, [fault]), []];
      for (let before = Infinity; ; probes++) {
        const found = await locate(model, await simulate(chip, { patterns, probe, start: "reset" }), {
          errors,
          start: "reset",
        });
        expect(listed(found)).toContain(textsOf([fault])[0]);
        // A probe makes a stem and its only branch two sites.
        const known = found.candidates.filter(({ faults: [{ sink, output }] }) => !sink && !output).length;
        expect(known).toBeLessThanOrEqual(before);
        before = known;
        if (!found.probe) break;
        expect(probe).not.toContain(found.probe.net);
        probe.push(found.probe.net);
      }
    }
    expect(probes).toBeGreaterThan(0);
  });
});
