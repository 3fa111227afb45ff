import { expect, test } from "vitest";
import { generateTests, REDUNDANT, UNKNOWN } from "../../src/atpg/generate.js";
import { editNetlist } from "../../src/circuit/apply.js";
import { stuckFaults } from "../../src/circuit/stuck-faults.js";
import { loadCircuit } from "../../src/host/load.js";
import { Budget } from "../../src/support/budget.js";
import { Random } from "../../src/support/random.js";
import { widened } from "../solve/circuits.js";
import { allBits, step } from "../support/brute-force.js";
import { sharedPath } from "../support/outside.js";
import { randomCircuit } from "../support/random-circuits.js";

/** What a tester with full scan sees, with `x` on open outputs. */
function seen(netlist, open, pattern) {
  const { output, next } = step(netlist, pattern);
  const isOpen = open ? step(open, pattern).output : "";
  return output.replace(/./g, (bit, i) => (isOpen[i] === "1" ? "x" : bit)) + next;
}

const detects = ({ netlist, open }, faulty, pattern) => seen(netlist, open, pattern) !== seen(faulty, open, pattern);
const singles = (netlist) => stuckFaults(netlist, { collapsed: true }).map((fault) => [fault]);

function mixedFaults(random, netlist) {
  const stuck = stuckFaults(netlist, { collapsed: false }).filter(({ net, sink }) => sink || !net.startsWith("i"));
  const width = netlist.faninStart.at(-1) - netlist.faninStart.at(-2);
  return [
    ...stuck.map((fault) => [fault]),
    ...Array.from({ length: 4 }, () => [random.pick(stuck), random.pick(stuck)]),
    [{ kind: "flip", macro: netlist.names.at(-1), row: random.bits(width) }],
    ...stuck
      .filter(({ sink }) => sink)
      .slice(-3)
      .map(({ net, sink, pin }) => [{ kind: "rewire", net, sink, pin, to: "i0" }]),
  ];
}

test("verdicts agree with brute force and tests replay, also where random patterns find next to nothing", async () => {
  const random = new Random(7);
  const counts = { detectable: 0, redundant: 0 };
  for (let round = 0; round < 8; round++) {
    const flipflops = round % 2 ? 2 : 0;
    const open = round % 4 > 1 ? randomCircuit(random, { inputs: 4 + flipflops }).netlist : undefined;
    const small = { ...randomCircuit(random, { inputs: 4, flipflops, gates: round < 4 ? 12 : 45 }), open };
    const faults = mixedFaults(random, small.netlist);
    const expected = faults.map((parts) => {
      const faulty = editNetlist(small.netlist, parts);
      return allBits(4 + flipflops).some((pattern) => detects(small, faulty, pattern));
    });
    for (const circuit of [small, widened(small, 12)]) {
      const { patterns, verdicts } = await generateTests(circuit.netlist, faults, Budget.of(), { open: circuit.open });
      faults.forEach((parts, i) => {
        counts[expected[i] ? "detectable" : "redundant"]++;
        if (expected[i])
          expect(detects(circuit, editNetlist(circuit.netlist, parts), patterns[verdicts[i]])).toBe(true);
        else expect(verdicts[i]).toBe(REDUNDANT);
      });
      expect(new Set(verdicts.filter((verdict) => verdict >= 0)).size).toBe(patterns.length);
    }
  }
  expect(Math.min(counts.detectable, counts.redundant)).toBeGreaterThan(500);
});

test.for([
  ["c432", 4, 60],
  ["c2670", 117, 130],
])("%s has %i redundant faults, and a test set of at most %i patterns", async ([name, redundant, most], context) => {
  const { netlist } = await loadCircuit(sharedPath(context, `data/iscas85/${name}.bench`));
  const { patterns, verdicts } = await generateTests(netlist, singles(netlist), Budget.of());
  expect(verdicts.filter((verdict) => verdict === REDUNDANT)).toHaveLength(redundant);
  expect(verdicts).not.toContain(UNKNOWN);
  expect(patterns.length).toBeLessThanOrEqual(most);
});

test("what the budget cuts off is unknown", async () => {
  const { netlist } = randomCircuit(new Random(8));
  const { patterns, verdicts } = await generateTests(netlist, singles(netlist), Budget.of({ budget: 0 }));
  expect([patterns, new Set(verdicts)]).toEqual([[], new Set([UNKNOWN])]);
});
