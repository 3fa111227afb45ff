import { expect, test } from "vitest";
import { makeCircuit } from "../../src/circuit/circuit.js";
import { faultsOf } from "../../src/circuit/fault-models.js";
import { faultDomainsOf } from "../../src/statespace/model/mutants.js";
import { PairLanes } from "../../src/statespace/model/pair-lanes.js";
import { Random } from "../../src/support/random.js";
import { finish } from "../../src/support/steps.js";
import { randomMachine } from "../support/random-circuits.js";

test("open outputs leave the states of both circuits as they are", () => {
  const random = new Random(2);
  const machine = randomMachine(random, { states: 7, gaps: 30 });
  expect(machine.open).toBeDefined();
  const faults = faultsOf(machine, "stuck").map((fault) => [fault]);
  const sequence = Array.from({ length: 12 }, () => random.bits(machine.inputs.length));
  const runs = (circuit) => {
    const [{ domain }] = faultDomainsOf(circuit, faults, "000");
    return domain.mutants.map((mutant) => {
      const lanes = new PairLanes(domain.good, mutant);
      return [finish(lanes.run(sequence))[0], ...lanes.statesIn(0)];
    });
  };
  expect(runs(machine)).toEqual(runs(makeCircuit({ netlist: machine.netlist })));
});
