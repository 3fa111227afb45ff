import { describe, expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { NetlistBuilder } from "../../src/circuit/builder.js";
import { makeCircuit } from "../../src/circuit/circuit.js";
import { faultsOf, partsOf } from "../../src/circuit/fault-models.js";
import { Op } from "../../src/circuit/netlist.js";
import { simulateFaults } from "../../src/faultsim/simulate-faults.js";
import { ExplicitGrader } from "../../src/statespace/grade/explicit-grader.js";
import { SymbolicGrader } from "../../src/statespace/grade/symbolic-grader.js";
import { faultDomainsOf } from "../../src/statespace/model/mutants.js";
import { Random } from "../../src/support/random.js";
import { exposedStates, netlistMachine, showsAtOneTime, tableMachine } from "../support/definitions.js";
import { randomCircuit, randomMachine } from "../support/random-circuits.js";

/** The share of faulty initial states shown after each cycle. */
function gradedShares(Grader, circuit, faults, start, sequence, observe) {
  const [{ domain }] = faultDomainsOf(circuit, faults.map(partsOf), start);
  const shares = faults.map(() => sequence.map(() => 0));
  const exposed = (place, cycle, share) => shares[place].fill(share, cycle);
  Array.from(new Grader(domain).grade(sequence, [...faults.keys()], observe, { exposed }));
  return shares;
}

function plainShare(good, faulty, sequence, observe) {
  if (observe === "single") return Number(showsAtOneTime(good, faulty, sequence));
  return exposedStates(good, faulty, sequence).length / faulty.initial.length;
}

/** Flip-flops that each toggle on the input, behind one parity output. No sequence ever makes one known. */
function toggles(width) {
  const builder = new NetlistBuilder("toggles");
  const input = builder.input("t");
  const register = Array.from({ length: width }, (_, i) => builder.net(`q${i}`));
  register.forEach((net, i) => builder.flipflop(`q${i}`, builder.gate(`d${i}`, Op.Xor, [net, input])));
  builder.output("z", builder.gate("z", Op.Xor, register));
  return makeCircuit({ netlist: builder.build() });
}

describe.each([ExplicitGrader, SymbolicGrader])("%o", (Grader) => {
  test.each(["single", "multiple"])("agrees with every response from every state under %s observation", (observe) => {
    const random = new Random(1);
    for (let trial = 0; trial < 24; trial++) {
      const isTable = trial % 3 === 0;
      const flipflops = trial % 8 === 1 ? 6 : 3;
      const circuit = isTable
        ? randomMachine(random, { inputs: 2, outputs: 2, states: 5, gaps: 15 })
        : randomCircuit(random, { inputs: 2, flipflops });
      const start = trial % 3 === 2 ? "x1".padEnd(flipflops, "x") : "unknown";
      const machineOf = (parts) => {
        const faulty = applyFaults(circuit, parts);
        return isTable
          ? tableMachine(faulty, undefined, "x")
          : netlistMachine(faulty, start === "unknown" ? undefined : start);
      };
      const all = faultsOf(circuit);
      const faults = [...Array.from({ length: 8 }, () => [random.pick(all)]), [random.pick(all), random.pick(all)]];
      const sequence = Array.from({ length: 6 }, () => random.bits(2));
      const shares = gradedShares(Grader, circuit, faults, start, sequence, observe);
      const good = machineOf([]);
      faults.map(machineOf).forEach((faulty, place) => {
        sequence.forEach((_, cycle) =>
          expect(shares[place][cycle]).toBeCloseTo(plainShare(good, faulty, sequence.slice(0, cycle + 1), observe)),
        );
      });
    }
  });
});

describe("simulateFaults", () => {
  test("ternary detections are single ones, and single ones are multiple ones", async () => {
    const random = new Random(2);
    const totals = [0, 0, 0];
    for (let trial = 0; trial < 20; trial++) {
      const circuit = randomCircuit(random, { inputs: 2, gates: 14, flipflops: 4 });
      const runs = [];
      for (const observe of ["ternary", "single", "multiple"])
        runs.push(await simulateFaults(circuit, { patterns: 12, observe }));
      runs.forEach((run, i) => (totals[i] += run.detected));
      runs[0].faults.forEach((_, place) => {
        const firsts = runs.map((run) => run.faults[place].first ?? Infinity);
        expect(firsts).toEqual(firsts.toSorted((a, b) => (a === b ? 0 : b - a)));
      });
      const end = runs[2].curve.at(-1);
      expect([end.ternary, end.single, end.multiple]).toEqual(runs.map((run) => run.coverage));
      expect(end.coefficient).toBeCloseTo(runs[2].coefficient);
      expect(runs[1].coefficient).toBe(runs[1].coverage);
    }
    expect(totals[0]).toBeLessThan(totals[1]);
    expect(totals[1]).toBeLessThan(totals[2]);
  });

  test("is exact on far more states than can be listed, and three values say why they see nothing", async () => {
    const options = { faults: [{ kind: "stuck", net: "q7", value: 0 }], patterns: ["1", "1"] };
    const exact = await simulateFaults(toggles(101), { ...options, observe: "multiple" });
    expect(exact.faults[0]).toMatchObject({ detected: true, first: 2, share: 100 });
    const ternary = await simulateFaults(toggles(101), options);
    expect(ternary.detected).toBe(0);
    expect(ternary.notes[0]).toMatch(
      /^101 of 101 flip-flops never became known.*start = "reset".*observe = "multiple"/,
    );
  });

  test("says so where it cannot be exact", async () => {
    const options = { faults: [{ kind: "stuck", net: "q7", value: 0 }], patterns: ["1", "1"], observe: "multiple" };
    const wide = await simulateFaults(toggles(2001), options);
    expect([wide.unknown, wide.faults[0].detected]).toEqual([1, null]);
    expect(wide.notes[0]).toMatch(/cannot follow 1 fault/);
    const hurried = await simulateFaults(toggles(101), { ...options, budget: 0 });
    expect([hurried.unknown, hurried.notes[0]]).toEqual([1, expect.stringMatching(/budget ran out/)]);
  });

  test("starts each of several sequences from a fresh power-up", async () => {
    const options = { faults: [{ kind: "stuck", net: "d0", value: 0 }], start: "reset" };
    expect((await simulateFaults(toggles(1), { ...options, patterns: ["1", "0"] })).detected).toBe(1);
    expect((await simulateFaults(toggles(1), { ...options, patterns: [["1"], ["0"]] })).detected).toBe(0);
    expect((await simulateFaults(toggles(1), { ...options, patterns: [["1"], ["1", "0"]] })).faults[0].first).toBe(3);
  });

  test("refuses what exact observation has no meaning for", async () => {
    const observe = "multiple";
    await expect(simulateFaults(toggles(2), { patterns: ["x"], observe })).rejects.toThrow("needs patterns without x");
    const faults = [{ kind: "upset", flipflop: "q0", cycle: 1 }];
    await expect(simulateFaults(toggles(2), { faults, observe })).rejects.toThrow("upset q0 at 1 acts once");
    await expect(simulateFaults(toggles(2), { observe: "exact" })).rejects.toThrow('observe is "ternary"');
  });
});
