import { describe, expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { NetlistBuilder } from "../../src/circuit/builder.js";
import { makeCircuit } from "../../src/circuit/circuit.js";
import { faultsOf } from "../../src/circuit/fault-models.js";
import { Op } from "../../src/circuit/netlist.js";
import { stuckFaults } from "../../src/circuit/stuck-faults.js";
import { classify } from "../../src/classify/classify.js";
import { foreignResponse } from "../../src/compare/foreign-response.js";
import { Budget } from "../../src/support/budget.js";
import { Random } from "../../src/support/random.js";
import {
  classOf,
  exposedStates,
  hasSingleTest,
  netlistMachine,
  shortestTestLength,
  showsAtOneTime,
  tableMachine,
} from "../support/definitions.js";
import { randomCircuit, randomMachine } from "../support/random-circuits.js";

/** Holds a row to the definitions, and replays its evidence. */
function check(row, good, faulty, prefix = []) {
  expect(row.class).toBe(classOf(good, faulty, prefix));
  if (row.class === "redundant") {
    expect(row.test).toBeNull();
    if (prefix.length > 0) expect(row.freeTest !== null).toBe(classOf(good, faulty) === "partial");
    if (row.freeTest) expect(exposedStates(good, faulty, row.freeTest)).not.toEqual([]);
    return;
  }
  expect(row.test.slice(0, prefix.length)).toEqual(prefix);
  const exposed = exposedStates(good, faulty, row.test);
  expect(row.states).toEqual(exposed);
  expect(exposed.length === faulty.initial.length).toBe(row.class === "detectable");
  expect(exposed.length).toBeGreaterThan(0);
  expect(row.share).toBeCloseTo((100 * exposed.length) / faulty.initial.length);
}

function checkAll(result, good, faultyOf, prefix, seen) {
  for (const row of result.faults) {
    const faulty = faultyOf([row.fault].flat());
    check(row, good, faulty, prefix);
    seen.add(row.reason ?? row.class);
    const best = Math.max(0, ...result.tests.map((sequence) => exposedStates(good, faulty, sequence).length));
    expect(best).toBeGreaterThanOrEqual(row.states.length);
  }
}

const smallNetlist = (random, flipflops = 3) =>
  randomCircuit(random, { inputs: 2, outputs: 1 + random.below(2), gates: 8, flipflops });
const sample = (random, items, count) => Array.from({ length: count }, () => random.pick(items));
const sequence = (random, width, length) => Array.from({ length }, () => random.bits(width));

describe.each(["explicit", "symbolic"])("the %s engine agrees with the definitions", (engine) => {
  test("on stuck-at faults, single and multiple, in all three modes", async () => {
    const [random, seen] = [new Random(1), new Set()];
    for (let trial = 0; trial < 30; trial++) {
      const circuit = smallNetlist(random);
      const stuck = stuckFaults(circuit.netlist, { collapsed: false });
      // A long list goes through random simulation first, and a short one does not.
      const faults = [...sample(random, stuck, trial % 10 === 0 ? 130 : 12), sample(random, stuck, 2)];
      const options = [{}, { powerup: sequence(random, 2, 1 + random.below(2)) }, { start: "reset" }][trial % 3];
      const machineOf = (parts) => netlistMachine(applyFaults(circuit, parts), options.start && circuit.reset);
      checkAll(
        await classify(circuit, { ...options, faults, engine }),
        machineOf([]),
        machineOf,
        options.powerup ?? [],
        seen,
      );
    }
    expect([...seen].sort()).toEqual([
      "all states equivalent",
      "combinational",
      "detectable",
      "partial",
      "search exhausted",
    ]);
  });

  test("on transition faults of incomplete tables", async () => {
    const [random, seen] = [new Random(2), new Set()];
    for (let trial = 0; trial < 24; trial++) {
      const circuit = randomMachine(random, { states: 3 + random.below(3), inputs: 1 + (trial % 2), gaps: 15 });
      const options = [{}, { powerup: sequence(random, circuit.inputs.length, 2) }, { start: "reset" }][trial % 3];
      const all = faultsOf(circuit, "transition");
      const faults = [...sample(random, all, 12), sample(random, all, 2)];
      const machineOf = (parts) => tableMachine(applyFaults(circuit, parts), options.start && ["S0"]);
      checkAll(
        await classify(circuit, { ...options, faults, engine }),
        machineOf([]),
        machineOf,
        options.powerup ?? [],
        seen,
      );
    }
    expect([...seen]).toEqual(expect.arrayContaining(["detectable", "partial", "search exhausted"]));
  });

  test("on faults that leave several initial states after a power-up reset", async () => {
    const [random, seen] = [new Random(3), new Set()];
    for (let trial = 0; trial < 25; trial++) {
      const circuit = smallNetlist(random);
      const powerup = faultsOf(circuit, "powerup");
      const mixed = sample(random, faultsOf(circuit, "stuck"), 8).map((stuck) => [
        stuck,
        ...sample(random, powerup, 2),
      ]);
      const machineOf = (parts) => ((faulty) => netlistMachine(faulty, faulty.reset))(applyFaults(circuit, parts));
      checkAll(
        await classify(circuit, { start: "reset", faults: [...powerup, ...mixed], engine }),
        machineOf([]),
        machineOf,
        [],
        seen,
      );
    }
    expect([...seen]).toEqual(expect.arrayContaining(["detectable", "partial", "all states equivalent"]));
  });

  test("on unrelated machines of different sizes, with shortest tests", async () => {
    const random = new Random(4);
    for (let trial = 0; trial < 80; trial++) {
      const [a, b] = [0, 1].map(() => randomMachine(random, { states: 2 + random.below(4) }));
      const [good, faulty] = [tableMachine(a), tableMachine(b)];
      const row = await classify(a, { against: b, engine });
      check(row, good, faulty);
      if (row.class === "detectable") expect(row.test.length).toBe(shortestTestLength(good, faulty));
    }
  });

  test("on tests under a single observation time", async () => {
    const [random, seen] = [new Random(5), new Set()];
    for (let trial = 0; trial < 20; trial++) {
      const circuit = smallNetlist(random);
      const faults = sample(random, faultsOf(circuit, "stuck"), trial % 10 === 0 ? 130 : 10);
      const result = await classify(circuit, { faults, observe: "single", engine });
      for (const row of result.faults.filter((row) => row.class === "detectable")) {
        const [good, faulty] = [netlistMachine(circuit), netlistMachine(applyFaults(circuit, [row.fault]))];
        check(row, good, faulty);
        expect(row.single).toBe(hasSingleTest(good, faulty));
        expect(showsAtOneTime(good, faulty, row.test)).toBe(row.single);
        expect(result.tests.some((test) => showsAtOneTime(good, faulty, test))).toBe(row.single);
        seen.add(row.single);
      }
    }
    expect(seen.size).toBe(2);
  });
});

test("a foreign response is found exactly where there is one, from sets of initial states", async () => {
  const [random, seen] = [new Random(6), new Set()];
  for (let trial = 0; trial < 80; trial++) {
    const first = smallNetlist(random);
    const second = applyFaults(first, sample(random, faultsOf(first, "stuck"), 1));
    const [a, b] = [0, 1].map(() => sample(random, "01xx", 3).join(""));
    const [good, faulty] = [netlistMachine(first, a), netlistMachine(second, b)];
    const found = await foreignResponse(first, second, { a, b }, Budget.of());
    expect(found.verdict).toBe(classOf(good, faulty) === "redundant" ? "none" : "found");
    if (found.test) expect(found.states).toEqual(exposedStates(good, faulty, found.test));
    seen.add(found.verdict);
  }
  expect(seen.size).toBe(2);
});

test.each([1, 10])("a power-up sequence counts against a good circuit with no state: %i flip-flops", async (count) => {
  // The flip-flops show on `y` while `b` is 1, and are all 0 after one cycle.
  const build = (flipflops) => {
    const builder = new NetlistBuilder("wire");
    const [a, b, zero] = [builder.input("a"), builder.input("b"), builder.gate("zero", Op.Tie0, [])];
    const state = Array.from({ length: flipflops }, (_, i) => builder.flipflop(`q${i}`, zero, "x"));
    const shown = builder.gate("shown", Op.And, [b, builder.gate("any", Op.Or, [zero, zero, ...state])]);
    builder.output("y", builder.gate("y", Op.Xor, [a, shown]));
    return makeCircuit({ netlist: builder.build() });
  };
  const [good, against] = [build(0), build(count)];
  expect((await classify(good, { against })).class).toBe("partial");
  const hidden = await classify(good, { against, powerup: ["00"] });
  expect(hidden).toMatchObject({ class: "redundant", test: null, freeTest: expect.any(Array) });
});
