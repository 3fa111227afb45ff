import { describe, expect, test } from "vitest";
import { completed, startState } from "../../src/circuit/circuit.js";
import { faninsOf, findNet } from "../../src/circuit/netlist.js";
import { randomVectors, resolvePatterns } from "../../src/circuit/patterns.js";
import { stuckFaults } from "../../src/circuit/stuck-faults.js";
import { load } from "../../src/host/load.js";
import { FaultSimulator } from "../../src/simulate/fault-simulator.js";
import { plainDetections } from "../../src/simulate/plain/faults.js";
import { neverKnown } from "../../src/simulate/trace.js";
import { Budget } from "../../src/support/budget.js";
import { Random } from "../../src/support/random.js";
import { finish } from "../../src/support/steps.js";
import { sharedPath } from "../support/outside.js";
import { randomMachine } from "../support/random-circuits.js";
import { anyCircuit, awkwardNetlist, oneByOne, somePatterns, traceOf } from "./circuits.js";

const allStuck = (circuit) => stuckFaults(circuit.netlist, { collapsed: false });

describe("fault simulation", () => {
  test("the plain engine equals injecting each fault", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 32; trial++) {
      const circuit = anyCircuit(random, trial);
      const faults = allStuck(circuit).filter(() => random.below(3) === 0);
      const [patterns, start] = [somePatterns(random, circuit, 45, trial % 3), random.pick(["reset", "unknown"])];
      const found = finish(plainDetections(circuit, faults, patterns, startState(circuit, start)));
      expect(found).toEqual(oneByOne(circuit, faults, patterns, start));
    }
  });

  test("the kernels equal the plain engine, on all faults and on some", () => {
    const random = new Random(2);
    let late = 0;
    for (let trial = 0; trial < 120; trial++) {
      const circuit =
        trial % 20 === 1 ? awkwardNetlist(random, { flipflops: 30, gates: 200 }) : anyCircuit(random, trial);
      const faults = allStuck(circuit).filter(() => trial % 3 > 0 || random.below(4) === 0);
      const simulator = new FaultSimulator(circuit, faults);
      for (const start of [random.pick([undefined, "unknown"]), "reset"]) {
        const patterns = somePatterns(random, circuit, random.pick([0, 1, 100, 300, 800]), random.pick([0, 0, 5]));
        const first = finish(plainDetections(circuit, faults, patterns, startState(circuit, start)));
        const unknown = neverKnown(traceOf(circuit, patterns, start).states);
        const found = simulator.detect(patterns, { start });
        expect(found.first).toEqual(first);
        if (patterns.count > 0) expect(found.neverKnown).toBe(unknown);
        const only = [...faults.keys()].filter((place) => place % 3 === 0).reverse();
        expect(simulator.detect(patterns, { start, only }).first).toEqual(
          first.map((at, place) => (place % 3 ? -1 : at)),
        );
        late += first.filter((at) => at >= 128).length;
      }
    }
    expect(late).toBeGreaterThan(10);
  });

  // Only in circuits of some size does a group's region leave most nodes out, and grow from frame to frame.
  test.for(["iscas89/s1423", "iscas89/s5378", "iscas89/s9234", "iscas85/c2670"])(
    "the kernels equal the plain engine on %s",
    async (name, context) => {
      const circuit = await load(sharedPath(context, `data/${name}.bench`));
      const random = new Random(5);
      const faults = allStuck(circuit).filter(() => random.below(circuit.macros.length) < 200);
      for (const start of ["reset", "unknown"]) {
        const patterns =
          start === "reset" ? randomVectors(circuit.inputs.length, 900, random) : somePatterns(random, circuit, 500, 2);
        const first = finish(plainDetections(circuit, faults, patterns, startState(circuit, start)));
        expect(new FaultSimulator(circuit, faults).detect(patterns, { start }).first).toEqual(first);
      }
    },
  );

  test("counts on s5378 are HOPE's, at any thread count", async (context) => {
    const circuit = await load(sharedPath(context, "data/iscas89/s5378.bench"));
    const simulator = new FaultSimulator(circuit, stuckFaults(circuit.netlist, { collapsed: true }));
    // HOPE 2.0 was given these vectors in a file.
    const patterns = resolvePatterns(circuit, { patterns: 10_000 });
    for (const [start, detected] of [
      ["unknown", 3042],
      ["reset", 3107],
    ]) {
      const alone = simulator.detect(patterns, { start });
      expect(alone.first.filter((at) => at >= 0).length).toBe(detected);
      for (const threads of [2, 5])
        expect(await simulator.run(patterns, Budget.of({ threads }), { start })).toEqual(alone);
    }
  });

  test("a combinational circuit gives the same at any thread count", async (context) => {
    const circuit = await load(sharedPath(context, "data/iscas85/c7552.bench"));
    const simulator = new FaultSimulator(circuit, stuckFaults(circuit.netlist, { collapsed: true }));
    const patterns = resolvePatterns(circuit, { patterns: 100_000 });
    const alone = simulator.detect(patterns);
    expect(alone.first.filter((at) => at >= 0).length).toBe(7256);
    expect(await simulator.run(patterns, Budget.of({ threads: 3 }))).toEqual(alone);
  });

  test("faults of every other kind, and multiple faults", async () => {
    const random = new Random(3);
    for (let trial = 0; trial < 24; trial++) {
      const circuit = anyCircuit(random, trial);
      const { netlist, flipflops, states } = circuit;
      const stuck = allStuck(circuit);
      const macro = random.pick(circuit.macros);
      const { net, sink, pin } = stuck.find((fault) => fault.sink) ?? {};
      const faults = [
        [],
        [random.pick(stuck)],
        [random.pick(stuck), random.pick(stuck)],
        { kind: "flip", macro, row: random.bits(faninsOf(netlist, findNet(netlist, macro)).length) },
        ...(sink ? [{ kind: "rewire", net, sink, pin, to: circuit.inputs[0] }] : []),
        ...flipflops.map((flipflop) => ({ kind: "upset", flipflop, cycle: 1 + random.below(200) })),
        ...flipflops.map((flipflop) => ({ kind: "powerup", flipflop, value: random.pick("01x") })),
        ...(states ?? []).map((state) => ({ kind: "transition", state, input: "01", to: states[0] })),
      ];
      const [patterns, start] = [somePatterns(random, circuit, 300, 0), random.pick([undefined, "reset"])];
      const simulator = new FaultSimulator(circuit, faults);
      const found = simulator.detect(patterns, { start });
      expect(found.first).toEqual(oneByOne(circuit, faults, patterns, start));
      expect(await simulator.run(patterns, Budget.of({ threads: 1 }), { start })).toEqual(found);
    }
  });

  test("transition faults, alone and in pairs, on tables with gaps", () => {
    const random = new Random(6);
    for (let trial = 0; trial < 30; trial++) {
      const gapped = randomMachine(random, { inputs: 2, outputs: 2, states: 2 + random.below(5), gaps: 20 });
      const circuit = trial % 2 ? gapped : completed(gapped);
      const some = (letters) => random.pick(letters) + random.pick(letters);
      const fault = () => ({
        kind: "transition",
        state: random.pick(circuit.states),
        input: some("0101-x"),
        ...(random.below(2) ? { to: random.pick(circuit.states) } : { gives: some("0101x") }),
      });
      const faults = Array.from({ length: 12 }, (_, i) => (i % 3 ? fault() : [fault(), fault()]));
      const [patterns, start] = [somePatterns(random, circuit, 60, 0), random.pick(["reset", "S1", "unknown"])];
      expect(new FaultSimulator(circuit, faults).detect(patterns, { start }).first).toEqual(
        oneByOne(circuit, faults, patterns, start),
      );
      const misfit = new FaultSimulator(circuit, [{ ...fault(), input: "1" }]);
      expect(() => misfit.detect(patterns, { start })).toThrow('so "1" does not fit');
    }
  });

  test("a simulator that was interrupted half way gives the right answer next time", async (context) => {
    const circuit = await load(sharedPath(context, "data/iscas85/c6288.bench"));
    const [faults, patterns] = [allStuck(circuit), randomVectors(32, 20, new Random())];
    const simulator = new FaultSimulator(circuit, faults);
    let checks = 0;
    const runsOut = Budget.of({ threads: 1 });
    runsOut.run = async (steps) => {
      while (++checks <= 5) {
        const { done, value } = steps.next();
        if (done) return value;
      }
    };
    expect((await simulator.run(randomVectors(32, 128, new Random(2)), runsOut)).complete).toBe(false);
    expect(simulator.detect(patterns)).toEqual(new FaultSimulator(circuit, faults).detect(patterns));
  });

  test("a spent budget is reported, and a net that does not exist is refused", async () => {
    const random = new Random(4);
    const circuit = awkwardNetlist(random, { flipflops: 2 });
    const patterns = somePatterns(random, circuit, 10, 0);
    const cut = await new FaultSimulator(circuit, allStuck(circuit)).run(patterns, Budget.of({ budget: 0 }), {
      start: "reset",
    });
    expect(cut.complete).toBe(false);
    expect(() => new FaultSimulator(circuit, [{ kind: "stuck", net: "nowhere", value: 0 }])).toThrow(
      "has no net nowhere",
    );
  });
});
