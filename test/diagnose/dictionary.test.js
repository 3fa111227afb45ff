import { describe, expect, onTestFinished, test, vi } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { collapsedFaults, stuckFaults } from "../../src/circuit/stuck-faults.js";
import { dictionary } from "../../src/diagnose/dictionary/dictionary.js";
import { simulateFaults } from "../../src/faultsim/simulate-faults.js";
import { simulate } from "../../src/simulate/simulate.js";
import { Random } from "../../src/support/random.js";
import { allFlips, allWireFaults, pickSeveral } from "../locate/support.js";
import { allBits } from "../support/brute-force.js";
import { randomCircuit, randomMachine } from "../support/random-circuits.js";
import { allBridges, allUpsets, failures, faultyResponse, randomRows, textsOf } from "./support.js";

const patternOf = (failure) => Number.parseInt(failure) + 1;

/** The groups of detected faults, and each fault's failing patterns, from the failures of each. */
function tabulated(faults, failuresOf, responses) {
  const [groups, failing] = [new Map(), []];
  for (const fault of faults) {
    const failed = failuresOf(fault);
    failing.push([...new Set(failed.map(patternOf))]);
    const key = String(responses === "full" ? failed : failing.at(-1));
    if (key !== "") groups.set(key, [...(groups.get(key) ?? []), fault]);
  }
  return { groups: [...groups.values()].map(textsOf), failing };
}

function bruteForce(circuit, faults, patterns, responses, state) {
  const good = faultyResponse(circuit, [], patterns, state);
  return tabulated(faults, (fault) => failures(good, faultyResponse(circuit, fault, patterns, state)), responses);
}

const contentsOf = ({ groups, faults }) => ({
  groups: groups.map(textsOf),
  failing: faults.map(({ failing }) => failing),
});

function mixedFaults(random, circuit) {
  const { netlist } = circuit;
  const stuck = stuckFaults(netlist, { collapsed: false });
  const kinds = [stuck, allFlips(netlist), allWireFaults(netlist).filter(({ output }) => !output), allBridges(circuit)];
  return [...kinds.flatMap((faults) => pickSeveral(random, faults, 10)), pickSeveral(random, stuck, 2), [stuck[0]]];
}

describe("groups and failing patterns equal brute force", () => {
  test.each(["full", "pass-fail"])("in combinational logic, on %s responses", async (responses) => {
    const random = new Random(1);
    for (let round = 0; round < 8; round++) {
      const circuit = randomCircuit(random, { inputs: 6, outputs: 3, gates: 9 });
      const faults = mixedFaults(random, circuit);
      // The first block of the long ones says little, so that later blocks must split.
      const dull = round < 2 ? Array(130).fill(random.bits(6)) : [];
      const patterns = [...dull, ...randomRows(random, 6, 6, round % 2 ? 20 : 0)];
      const made = await dictionary(circuit, { faults, patterns, responses });
      expect(contentsOf(made)).toEqual(bruteForce(circuit, faults, patterns, responses));
    }
  });

  test("in sequential circuits, from a known and an unknown state", async () => {
    const random = new Random(2);
    for (let round = 0; round < 6; round++) {
      const circuit = randomCircuit(random, { inputs: 3, outputs: 3, gates: 9, flipflops: 3 });
      const faults = [...mixedFaults(random, circuit), ...allUpsets(circuit, 2)];
      const [patterns, start] = [randomRows(random, round < 2 ? 140 : 8, 3), round % 2 ? "xxx" : "010"];
      const made = await dictionary(circuit, { faults, patterns, start });
      expect(contentsOf(made)).toEqual(bruteForce(circuit, faults, patterns, "full", start));
    }
  });

  test.each(["reset", "unknown"])("in a state table with open outputs, from %s", async (start) => {
    const random = new Random(3);
    const machine = randomMachine(random, { outputs: 2, gaps: 10 });
    const patterns = randomRows(random, 20, 1);
    const made = await dictionary(machine, { patterns, start });
    const outputsOf = async (faults) => (await simulate(applyFaults(machine, faults), { patterns, start })).outputs;
    const [good, failed] = [await outputsOf([]), new Map()];
    for (const { fault } of made.faults) failed.set(fault, failures(good, await outputsOf([fault])));
    expect(made.detected).toBeGreaterThan(0);
    expect(contentsOf(made)).toEqual(tabulated([...failed.keys()], (fault) => failed.get(fault), "full"));
  });
});

test("with several groups of lanes, the first failing pattern of each fault is that of fault simulation", async () => {
  const random = new Random(4);
  const circuit = randomCircuit(random, { inputs: 8, outputs: 12, gates: 120, flipflops: 10 });
  const options = { patterns: randomRows(random, 200, 8), start: "reset", faults: "stuck" };
  const [made, graded] = [await dictionary(circuit, options), await simulateFaults(circuit, options)];
  expect(made.detected).toBeGreaterThan(128);
  expect(made.faults.map(({ failing }) => failing[0] ?? null)).toEqual(graded.faults.map(({ first }) => first));
});

test.each(["full", "pass-fail"])(
  "generated tests split as all patterns do, and none can go (%s)",
  async (responses) => {
    const random = new Random(5);
    for (let round = 0; round < 6; round++) {
      const circuit = randomCircuit(random, { inputs: 5, outputs: 3, gates: round < 2 ? 30 : 10 });
      const faults = round < 2 ? stuckFaults(circuit.netlist, { collapsed: true }) : mixedFaults(random, circuit);
      const made = await dictionary(circuit, { faults, generate: true, responses });
      expect(contentsOf(made).groups).toEqual(bruteForce(circuit, faults, allBits(5), responses).groups);
      expect([made.unknown, made.cutoff]).toEqual([0, false]);
      for (const dropped of made.tests) {
        const less = await dictionary(circuit, {
          faults,
          responses,
          patterns: made.tests.filter((one) => one !== dropped),
        });
        expect(less.detected < made.detected || less.pairs > made.pairs).toBe(true);
      }
    }
  },
);

test("given patterns stay in front of generated ones, and a spent budget proves nothing", async () => {
  const circuit = randomCircuit(new Random(6), { inputs: 5, gates: 12 });
  const patterns = ["00000", "00000"];
  expect((await dictionary(circuit, { patterns, generate: true })).tests.slice(0, 2)).toEqual(patterns);
  expect(await dictionary(circuit, { generate: true, budget: 0 })).toMatchObject({
    cutoff: true,
    detected: 0,
    tests: [],
  });
});

test.each([
  [1, false],
  [100, true],
])("wherever a budget ends, a detectable fault is detected or accounted for (%i ms a step)", async (tick, isSlow) => {
  const circuit = randomCircuit(new Random(8), { inputs: 8, outputs: 6, gates: 60 });
  const whole = await dictionary(circuit, { generate: true });
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += tick));
  onTestFinished(() => clock.mockRestore());
  const cut = [];
  for (let steps = 4; cut.at(-1)?.cutoff !== false; steps *= 1.3)
    cut.push(await dictionary(circuit, { generate: true, budget: (steps * tick) / 1000 }));
  clock.mockRestore();
  for (const { detected, notes, tests, groups } of cut) {
    const open = notes.reduce((sum, note) => sum + Number(/(\d+) (more )?fault/.exec(note)[1]), 0);
    expect(detected + open).toBeGreaterThanOrEqual(whole.detected);
    expect(groups).toEqual((await dictionary(circuit, { patterns: tests })).groups);
  }
  expect(cut.some(({ cutoff, detected }) => cutoff && detected > 0)).toBe(true);
  expect(cut.some(({ notes }) => notes.join().includes("before it was tabulated"))).toBe(isSlow);
});

test("each stuck-at fault belongs to one collapsed fault, and behaves like it", () => {
  const random = new Random(7);
  for (let round = 0; round < 10; round++) {
    const circuit = randomCircuit(random, { inputs: 3, gates: 8, flipflops: round % 2 });
    const [classes, patterns] = [collapsedFaults(circuit.netlist), [...allBits(3), ...randomRows(random, 6, 3, 20)]];
    const all = (collapsed) => textsOf(stuckFaults(circuit.netlist, { collapsed }));
    expect(textsOf(classes.map(({ fault }) => fault))).toEqual(all(true));
    expect(textsOf(classes.flatMap(({ fault, equivalents }) => [fault, ...equivalents])).sort()).toEqual(
      all(false).sort(),
    );
    const responseTo = (fault) => faultyResponse(circuit, fault, patterns, circuit.reset);
    for (const { fault, equivalents } of classes)
      for (const other of equivalents) expect(responseTo(other)).toEqual(responseTo(fault));
  }
});
