import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { faultsOf } from "../../src/circuit/fault-models.js";
import { faultDomainsOf } from "../../src/statespace/model/mutants.js";
import { SatAttempts } from "../../src/statespace/sat/attempt.js";
import { Budget } from "../../src/support/budget.js";
import { Random } from "../../src/support/random.js";
import { classOf, exposedStates, netlistMachine } from "../support/definitions.js";
import { randomCircuit } from "../support/random-circuits.js";

test("whatever the SAT stage says agrees with the definitions", async () => {
  const [random, seen] = [new Random(1), new Set()];
  for (let trial = 0; trial < 36; trial++) {
    const circuit = randomCircuit(random, { inputs: 2, outputs: 1, gates: 8, flipflops: 3 });
    const [start, prefix] = [
      ["unknown", []],
      ["unknown", [random.bits(2)]],
      ["reset", []],
    ][trial % 3];
    const all = [...faultsOf(circuit, "stuck"), ...(start === "reset" ? faultsOf(circuit, "powerup") : [])];
    const faults = all.filter(({ kind }) => kind === "powerup" || random.below(6) === 0).map((fault) => [fault]);
    const [{ domain }] = faultDomainsOf(circuit, faults, start);
    const attempts = await SatAttempts.on(domain.good, { prefix }, Budget.of());
    const machineOf = (of) => netlistMachine(of, start === "reset" ? of.reset : undefined);
    for (const [place, mutant] of domain.mutants.entries()) {
      const [good, faulty] = [machineOf(circuit), machineOf(applyFaults(circuit, faults[place]))];
      const finding = { class: "unknown", settled: false };
      const candidate = await attempts.attempt(mutant, finding, 100);
      const truth = classOf(good, faulty, prefix);
      seen.add(`${start} ${candidate ? "candidate" : finding.class}`);
      if (candidate) expect(candidate.slice(0, prefix.length)).toEqual(prefix);
      if (finding.class !== "unknown") expect(finding.class).toBe(truth);
      if (finding.reason === "undetectable") expect(truth).not.toBe("detectable");
      if (finding.test) expect(exposedStates(good, faulty, finding.test)).toContain(finding.exposure.cubes[0]);
    }
  }
  const outcomes = ["unknown", "reset"].flatMap((start) =>
    ["candidate", "partial", "redundant"].map((outcome) => `${start} ${outcome}`),
  );
  expect([...seen]).toEqual(expect.arrayContaining(outcomes));
});
