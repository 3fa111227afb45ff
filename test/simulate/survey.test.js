import { expect, test } from "vitest";
import { startState } from "../../src/circuit/circuit.js";
import { faultText } from "../../src/circuit/fault.js";
import { stuckFaults } from "../../src/circuit/stuck-faults.js";
import { packVectors } from "../../src/circuit/vectors.js";
import { read } from "../../src/formats/read.js";
import { compileFaults, stuckLines } from "../../src/simulate/faults/fault-program.js";
import { FaultMachine } from "../../src/simulate/faults/machine.js";
import { survey } from "../../src/simulate/faults/survey.js";
import { plainDetections } from "../../src/simulate/plain/faults.js";
import { Random } from "../../src/support/random.js";
import { finish } from "../../src/support/steps.js";
import { awkwardNetlist, somePatterns } from "./circuits.js";

function ruledOut(circuit, patterns, start, hasTime) {
  const faults = stuckFaults(circuit.netlist, { collapsed: false });
  const { ranks, ...program } = compileFaults(circuit, stuckLines(circuit.netlist, faults), true);
  const all = Int32Array.from(program.sites.keys());
  const { open } = finish(survey(new FaultMachine(program), all, patterns, start, hasTime));
  return faults.filter((_, place) => ranks[place] >= 0 && !open.includes(ranks[place]));
}

test("a survey rules out no fault that the patterns detect", () => {
  const random = new Random(1);
  let total = 0;
  for (let trial = 0; trial < 60; trial++) {
    const circuit = awkwardNetlist(random, { flipflops: 1 + random.below(8) });
    const patterns = somePatterns(random, circuit, 520, random.pick([0, 0, 5]));
    const start = startState(circuit, random.pick(["reset", "reset", "unknown"]));
    const faults = ruledOut(circuit, patterns, start);
    expect(finish(plainDetections(circuit, faults, patterns, start))).toEqual(new Int32Array(faults.length).fill(-1));
    total += faults.length;
  }
  expect(total).toBeGreaterThan(1000);
});

test("it rules out what lies behind a gate that stays shut, unless time is short", async () => {
  const circuit = await read("INPUT(a)\nINPUT(open)\nOUTPUT(y)\nq = DFF(a)\ny = AND(open, q)\n", "gate.bench");
  const rows = Array.from({ length: 600 }, (_, i) => `${i & 1}0`);
  const names = (last, hasTime) => ruledOut(circuit, packVectors([...rows, last], 2), "0", hasTime).map(faultText);
  expect(names("00")).toEqual(expect.arrayContaining(["stuck a at 0", "stuck a at 1", "stuck q at 1"]));
  expect(names("00")).not.toContain("stuck open at 1");
  expect(names("01")).not.toContain("stuck a at 0");
  expect(names("00", () => false)).toEqual([]);
});
