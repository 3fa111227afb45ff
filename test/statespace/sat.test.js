// On small circuits an engine settles everything first, so the SAT stages are held to the definitions alone.
import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { faultsOf } from "../../src/circuit/fault-models.js";
import { faultDomainsOf } from "../../src/statespace/model/mutants.js";
import { openingOf } from "../../src/statespace/sat/opening.js";
import { TaskHandler } from "../../src/statespace/search/task-handler.js";
import { Budget } from "../../src/support/budget.js";
import { Random } from "../../src/support/random.js";
import { finish } from "../../src/support/steps.js";
import { classOf, exposedStates, netlistMachine, showsAtOneTime } from "../support/definitions.js";
import { randomCircuit } from "../support/random-circuits.js";

test("whatever the SAT stages say agrees with the definitions", async () => {
  const [random, seen] = [new Random(1), new Set()];
  for (let trial = 0; trial < 60; trial++) {
    const circuit = randomCircuit(random, { inputs: 2, outputs: 1, gates: 8, flipflops: 3 });
    const [start, prefix] = [
      ["unknown", []],
      ["unknown", [random.bits(2)]],
      ["reset", []],
    ][trial % 3];
    const stuck = faultsOf(circuit, "stuck");
    const faults = [
      ...stuck.filter(() => random.below(6) === 0).map((fault) => [fault]),
      ...(start === "reset" ? faultsOf(circuit, "powerup").map((fault) => [fault]) : []),
      [random.pick(stuck), random.pick(stuck)],
    ];
    const [{ domain }] = faultDomainsOf(circuit, faults, start);
    const { perform } = new TaskHandler(domain, { goal: { prefix, single: true }, explicit: false });
    // Without an opening, more faults take several pairs.
    const opening = start === "reset" || trial % 2 === 0 ? prefix : finish(openingOf(domain.good, prefix));
    const machineOf = (of) => netlistMachine(of, start === "reset" ? of.reset : undefined);
    for (const place of faults.keys()) {
      const [good, faulty] = [machineOf(circuit), machineOf(applyFaults(circuit, faults[place]))];
      const attempt = async (kind, finding) =>
        (await perform({ kind, opening, lemmas: [], place, finding, effort: 100 }, Budget.of())).finding;
      let finding = await attempt("separation", { class: "unknown", settled: false });
      const truth = classOf(good, faulty, prefix);
      if (start === "unknown") expect(finding.reason === "undetectable").toBe(truth !== "detectable");
      if (finding.reason) expect(truth).not.toBe("detectable");
      if (finding.reason) finding = await attempt("partial test", finding);
      seen.add(`${start} ${finding.class}`).add(`${finding.class} ${finding.single}`);
      if (finding.class !== "unknown") expect(finding.class).toBe(truth);
      if (!finding.test) continue;
      expect(finding.test.slice(0, prefix.length)).toEqual(prefix);
      const exposed = exposedStates(good, faulty, finding.test);
      if (finding.class === "partial") expect(exposed).toContain(finding.exposure.cubes[0]);
      else expect(exposed).toEqual(faulty.initial);
      if (finding.single) expect(showsAtOneTime(good, faulty, finding.test)).toBe(true);
    }
  }
  const outcomes = ["unknown", "reset"].flatMap((start) =>
    ["detectable", "partial", "redundant"].map((outcome) => `${start} ${outcome}`),
  );
  expect([...seen]).toEqual(expect.arrayContaining([...outcomes, "detectable true", "detectable undefined"]));
});
