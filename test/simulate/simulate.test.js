import { describe, expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { completed, makeCircuit, tableParts } from "../../src/circuit/circuit.js";
import { stepTable } from "../../src/circuit/state-table.js";
import { read } from "../../src/formats/read.js";
import { simulate } from "../../src/simulate/simulate.js";
import { Interrupted } from "../../src/support/errors.js";
import { Random } from "../../src/support/random.js";
import { allBits } from "../support/brute-force.js";
import { randomMachine } from "../support/random-circuits.js";

const bench = (...lines) => read(lines.join("\n"), "circuit.bench");
const shifter = await bench("INPUT(a)", "OUTPUT(r)", "q = DFF(a)", "r = DFF(q)");

describe("simulate", () => {
  test("a state is that during its cycle, and starts unknown unless told otherwise", async () => {
    const patterns = ["1", "0", "x", "0"];
    expect({ ...(await simulate(shifter, { patterns })) }).toMatchObject({
      patterns,
      outputs: ["x", "x", "1", "0"],
      states: ["xx", "1x", "01", "x0"],
    });
    expect((await simulate(shifter, { patterns, start: "reset" })).outputs).toEqual(["0", "0", "1", "0"]);
    expect((await simulate(shifter, { patterns, start: "1x" })).outputs).toEqual(["x", "1", "1", "0"]);
    expect(Object.keys(await simulate(shifter, { patterns: 0 }))).toEqual([
      "patterns",
      "outputs",
      "states",
      "rows",
      "notes",
    ]);
    await expect(simulate(shifter, { start: "101" })).rejects.toThrow('cannot start in "101"');
  });

  test("an upset acts at the start of its cycle, and an unknown output is no error", async () => {
    const upsets = [1, 3].map((cycle) => ({ kind: "upset", flipflop: "q", cycle }));
    const run = await simulate(shifter, { patterns: ["0", "0", "0", "0", "0"], against: applyFaults(shifter, upsets) });
    expect(run).toMatchObject({ errors: 1, failing: [4], otherStates: ["xx", "0x", "10", "01", "00"] });
  });

  test("ports are matched by name", async () => {
    const gates = ["n = NOT(b)", "y = AND(a, n)", "z = OR(b, c)"];
    const one = await bench("INPUT(a)", "INPUT(b)", "INPUT(c)", "OUTPUT(y)", "OUTPUT(z)", ...gates);
    const other = await bench("INPUT(b)", "INPUT(c)", "INPUT(a)", "OUTPUT(z)", "OUTPUT(y)", ...gates);
    const run = await simulate(one, { against: other });
    expect(run).toMatchObject({ errors: 0, patterns: allBits(3), otherOutputs: run.outputs });
    await expect(simulate(one, { against: shifter })).rejects.toThrow("the ports do not match");
  });

  test("bits that spell a state start the other circuit in that state, whatever its code", async () => {
    const machine = randomMachine(new Random(1));
    const against = makeCircuit(tableParts(machine.table, ["11", "10", "01", "00"]));
    const run = await simulate(machine, { against, start: "01", patterns: 50 });
    expect([run.errors, run.states[0], run.otherStates[0]]).toEqual([0, "S1", "S1"]);
  });

  test("a state table loses nothing to unknown states and inputs", async () => {
    const random = new Random(2);
    const agreed = (rows) =>
      Array.from(rows[0], (bit, i) => (rows.every((row) => row[i] === bit) ? bit : "x")).join("");
    for (let trial = 0; trial < 100; trial++) {
      const gapped = randomMachine(random, { inputs: 2, outputs: 2, states: 2 + random.below(5), gaps: 15 });
      const machine = trial % 2 ? gapped : completed(gapped);
      const patterns = Array.from({ length: 12 }, () =>
        "..".replace(/./g, () => random.pick(trial % 3 ? "01" : "0101x")),
      );
      const start = random.pick(["unknown", "reset"]);
      const run = await simulate(machine, { patterns, start });
      let states = start === "reset" ? [0] : [...machine.states.keys()];
      patterns.forEach((pattern, cycle) => {
        const inputs = allBits(2).filter((bits) => new RegExp(pattern.replaceAll("x", ".")).test(bits));
        const steps = states.flatMap((state) => inputs.map((input) => stepTable(machine.table, state, input)));
        expect(run.outputs[cycle]).toBe(agreed(steps.map(({ output }) => output)).replaceAll("-", "x"));
        expect(run.states[cycle]).toBe(
          states.length > 1 ? agreed(states.map((i) => machine.codes[i].code)) : `S${states[0]}`,
        );
        states = [...new Set(steps.map(({ to }) => to))];
      });
    }
  });

  test("a long run reports progress and can be interrupted", async () => {
    const controller = new AbortController();
    const reports = [];
    const onProgress = (progress) => controller.abort(reports.push(progress));
    await expect(simulate(shifter, { patterns: 2 ** 24, signal: controller.signal, onProgress })).rejects.toThrow(
      Interrupted,
    );
    expect(reports).toMatchObject([{ task: "simulating", total: 2 ** 24 }]);
  });
});
