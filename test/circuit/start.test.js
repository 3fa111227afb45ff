import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { makeCircuit, tableParts } from "../../src/circuit/circuit.js";
import { matchPorts } from "../../src/circuit/ports.js";
import { startState, stateText } from "../../src/circuit/start.js";
import { classify } from "../../src/classify/classify.js";
import { compare } from "../../src/compare/compare.js";
import { simulateFaults } from "../../src/faultsim/simulate-faults.js";
import { adapt } from "../../src/formats/adapt.js";
import { harden } from "../../src/harden/harden.js";
import { simulate } from "../../src/simulate/simulate.js";
import { Random } from "../../src/support/random.js";
import { allBits } from "../support/brute-force.js";
import { classOf, netlistMachine } from "../support/definitions.js";
import { randomCircuit, randomMachine } from "../support/random-circuits.js";

const renamed = ({ table }, states) => makeCircuit(tableParts({ ...table, states }));

test("every state prints as a text that starts the circuit there", () => {
  const names = ["111", "unknown", "reset", "code 111", "1x0"];
  const circuit = renamed(randomMachine(new Random(1), { states: 5 }), names);
  for (const bits of [...allBits(3), "1x0"]) expect(startState(circuit, stateText(circuit, bits))).toBe(bits);
  expect([stateText(circuit, "000"), stateText(circuit, "111")]).toEqual(["111", "code 111"]);
});

test("classes and verdicts do not depend on what the states are called, and witnesses replay", async () => {
  const random = new Random(2);
  for (let trial = 0; trial < 6; trial++) {
    const plain = randomMachine(random, { states: 3 });
    const odd = renamed(plain, ["11", "00", "01"]);
    const [expected, found] = [await classify(plain, { faults: "stuck" }), await classify(odd, { faults: "stuck" })];
    expect(found.faults.map((row) => row.class)).toEqual(expected.faults.map((row) => row.class));
    for (const row of found.faults.filter((row) => row.class === "partial").slice(0, 4)) {
      const response = async (circuit, start) => (await simulate(circuit, { start, patterns: row.test })).outputs;
      const good = await Promise.all(allBits(2).map((bits) => response(odd, `code ${bits}`)));
      const faulty = applyFaults(odd, [row.fault]);
      for (const state of row.states) expect(good).not.toContainEqual(await response(faulty, state));
      expect((await compare(odd, faulty)).verdict).toBe("different");
    }
  }
});

test("power-up faults act on a known start however it is spelt, and never on an unknown one", async () => {
  const random = new Random(3);
  for (let trial = 0; trial < 8; trial++) {
    const circuit =
      trial % 2 ? randomMachine(random, { states: 3 }) : randomCircuit(random, { inputs: 2, flipflops: 2 });
    const known = [["reset", "00"], ["00", "00"], ["01", "01"], ...(circuit.table ? [["S1", "01"]] : [])];
    for (const [start, bits] of known) {
      const result = await classify(circuit, { faults: "powerup", start });
      for (const { fault, class: found, test } of result.faults) {
        const woken = [...bits].with(circuit.flipflops.indexOf(fault.flipflop), fault.value).join("");
        expect(woken).not.toBe(bits);
        expect(found).toBe(classOf(netlistMachine(circuit, bits), netlistMachine(circuit, woken)));
        const faulty = applyFaults(circuit, [fault]);
        expect((await classify(circuit, { against: faulty, start })).class).toBe(found);
        expect((await compare(circuit, faulty, { start })).verdict === "equivalent").toBe(found === "redundant");
        if (found === "detectable")
          expect((await simulateFaults(circuit, { faults: [fault], start, patterns: test })).detected).toBe(1);
      }
    }
    const fault = { kind: "powerup", flipflop: circuit.flipflops[0], value: "1" };
    const others = (await classify(circuit)).faults.slice(0, 8);
    for (const start of ["unknown", "xx", undefined]) {
      expect((await compare(circuit, applyFaults(circuit, [fault]), { start })).verdict).toBe("equivalent");
      const both = await classify(circuit, { faults: others.map((row) => [row.fault, fault]), start });
      expect(both.faults.map((row) => row.class)).toEqual(others.map((row) => row.class));
    }
  }
});

test("an alarm is matched where both have it, and a like name is no alarm", async () => {
  const plain = randomCircuit(new Random(4), { flipflops: 2 });
  const hard = await harden(plain, { scheme: "secded" });
  const matched = (a, b) => matchPorts(a, b).outputs.length;
  expect([matched(hard, hard), matched(hard, plain), matched(plain, hard)]).toEqual([3, 2, 2]);
  const loaded = ({ netlist }, last, options = {}) =>
    adapt(makeCircuit({ netlist: { ...netlist, outputNames: netlist.outputNames.with(-1, last) } }), options);
  expect((await loaded(plain, "error_2")).alarms).toBeUndefined();
  expect(matched(await loaded(hard, "error_2"), plain)).toBe(2);
  const none = await loaded(hard, "error", { alarms: [] });
  expect(() => matched(none, plain)).toThrow("the ports do not match");
  await expect(loaded(hard, "error", { alarms: ["eror"] })).rejects.toThrow("has no output eror");
});
