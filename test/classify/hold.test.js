import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { faultsOf } from "../../src/circuit/fault-models.js";
import { classify } from "../../src/classify/classify.js";
import { compare } from "../../src/compare/compare.js";
import { adapt } from "../../src/formats/adapt.js";
import { faultDomainsOf } from "../../src/statespace/model/mutants.js";
import { Random } from "../../src/support/random.js";
import { classifyUpsets } from "../../src/upsets/classify-upsets.js";
import { allBits, step } from "../support/brute-force.js";
import { classOf, exposedStates, netlistMachine, tableMachine } from "../support/definitions.js";
import { randomCircuit, randomMachine } from "../support/random-circuits.js";

const firstAtOne = (machine) => ({ ...machine, inputs: machine.inputs.filter((input) => input[0] === "1") });

test("with a held input, classes and verdicts follow the definitions, for bridges and flips too", async () => {
  const [random, seen] = [new Random(1), new Set()];
  for (let trial = 0; trial < 12; trial++) {
    const circuit =
      trial % 3 === 2
        ? randomMachine(random, { inputs: 2, states: 3 })
        : randomCircuit(random, { inputs: 3, gates: 8, flipflops: 3 * (trial % 3) });
    const bridges = ["and", "or", "over"].flatMap((mode) =>
      ["i1", ...circuit.flipflops].map((other) => ({ kind: "bridge", net: "i0", mode, other })),
    );
    const faults = circuit.table
      ? faultsOf(circuit)
      : [...faultsOf(circuit, "stuck"), ...faultsOf(circuit, "flip").slice(0, 12), ...bridges];
    const machineOf = (own) => firstAtOne(circuit.table ? tableMachine(own) : netlistMachine(own));
    const hold = { [circuit.inputs[0]]: 1 };
    const engine = circuit.flipflops.length > 0 && trial > 5 ? "symbolic" : undefined;
    const result = await classify(circuit, { faults, hold, engine });
    expect(result.notes.join()).toContain("Held in every cycle");
    for (const pattern of result.tests.flat()) expect(pattern[0]).toBe("1");
    for (const [place, row] of result.faults.entries()) {
      const faulty = applyFaults(circuit, [row.fault]);
      expect(row.class).toBe(classOf(machineOf(circuit), machineOf(faulty)));
      seen.add(row.class);
      for (const pattern of row.test ?? []) expect(pattern[0]).toBe("1");
      if (row.test) expect(exposedStates(machineOf(circuit), machineOf(faulty), row.test)).not.toEqual([]);
      if (place % 8 > 0) continue;
      const fromReset = [circuit, faulty].map((own) => firstAtOne(netlistMachine(own, own.reset)));
      const { verdict, counterexample } = await compare(circuit, faulty, { hold, start: "reset" });
      expect(verdict).toBe(classOf(...fromReset) === "redundant" ? "equivalent" : "different");
      for (const pattern of counterexample) expect(pattern[0]).toBe("1");
    }
  }
  expect([...seen].sort()).toEqual(["detectable", "partial", "redundant"]);
});

test("a declared reset leads where the reset state says, and upsets are followed with it inactive", async () => {
  const [random, seen] = [new Random(2), new Set()];
  for (let trial = 0; trial < 60; trial++) {
    const loaded = randomCircuit(random, { inputs: 2, outputs: 3, gates: 7, flipflops: 3 });
    const circuit = await adapt(loaded, { reset: "i0", alarms: ["g4", "g5"] }).catch((error) => {
      expect(error.message).toContain("is no reset");
    });
    if (!circuit) continue;
    const { active } = circuit.resets[0];
    const inputsAt = (level) => allBits(1).map((bit) => level + bit);
    const move = (input, state) => step(circuit.netlist, input, state);
    let states = allBits(3);
    for (let cycle = 0; cycle < 8; cycle++)
      states = [...new Set(states.flatMap((state) => inputsAt(active).map((input) => move(input, state).next)))];
    [...circuit.reset].forEach((value, bit) => value === "1" && states.forEach((to) => expect(to[bit]).toBe("1")));
    const result = await classifyUpsets(circuit, { engine: trial % 2 ? "symbolic" : "explicit" });
    for (const row of result.faults) for (const pattern of row.test) expect(Number(pattern[0])).toBe(1 - active);
    if (result.notes.join().includes("Raised at 0") || trial % 2) continue;
    for (const { state, bits, class: found } of result.faults) {
      const bit = circuit.flipflops.indexOf(bits[0]);
      const pairs = new Set([`${state} ${[...state].with(bit, 1 - state[bit]).join("")}`]);
      const shown = new Set();
      for (const pair of pairs) {
        for (const input of inputsAt(1 - active)) {
          const [good, struck] = pair.split(" ").map((from) => move(input, from));
          if ([0, 1].some((alarm) => good.output[alarm] < struck.output[alarm])) shown.add("flagged");
          else if (good.output !== struck.output) shown.add("silent");
          else pairs.add(`${good.next} ${struck.next}`);
        }
      }
      expect(found).toBe(["silent", "flagged"].find((worst) => shown.has(worst)) ?? "masked");
      seen.add(found);
    }
  }
  expect(seen.size).toBe(3);
});

test("a fault's copy of the circuit is not built before it is read", () => {
  const circuit = randomCircuit(new Random(3), { flipflops: 2 });
  const [{ domain }] = faultDomainsOf(circuit, [[{ kind: "flip", macro: "absent", row: "0" }]], "unknown");
  expect(() => domain.mutants[0].graph).toThrow("no net absent");
});
