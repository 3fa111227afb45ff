import { expect, test } from "vitest";
import { applyFaults, editNetlist } from "../../src/circuit/apply.js";
import { makeCircuit } from "../../src/circuit/circuit.js";
import { faultText } from "../../src/circuit/fault.js";
import { faultsOf } from "../../src/circuit/fault-models.js";
import { stuckFaults } from "../../src/circuit/stuck-faults.js";
import { redesign } from "../../src/redesign/redesign.js";
import { Random } from "../../src/support/random.js";
import { allBits, functionOf } from "../support/brute-force.js";
import { classOf, netlistMachine, tableMachine } from "../support/definitions.js";
import { randomCircuit, randomMachine } from "../support/random-circuits.js";

/** By the definitions: each stuck-at fault with its class. */
function stuckClasses(circuit, { start, powerup } = {}) {
  const bits = start && circuit.reset;
  const good = netlistMachine(circuit, bits);
  return stuckFaults(circuit.netlist, { collapsed: true }).map((fault) => {
    const faulty = netlistMachine({ ...circuit, netlist: editNetlist(circuit.netlist, [fault]) }, bits);
    return { fault: faultText(fault), class: classOf(good, faulty, powerup) };
  });
}

function transitionClasses(circuit) {
  const good = tableMachine(circuit);
  return faultsOf(circuit, "transition").map((fault) => ({
    class: classOf(good, tableMachine(applyFaults(circuit, [fault]))),
  }));
}

const having = (rows, name) => rows.filter((row) => row.class === name);

/** With the added inputs at 0, every state does what it did. */
function expectIdle(original, changed, machineOf) {
  const [before, after] = [original, changed].map((circuit) => machineOf(circuit));
  const moves = (machine, width) =>
    before.initial.flatMap((state) =>
      before.inputs.map((input) => {
        const { next, output } = machine.move(state, input.padEnd(width, "0"));
        return `${next} ${output.slice(0, original.outputs.length)}`;
      }),
    );
  expect(moves(after, changed.inputs.length)).toEqual(moves(before, 0));
  const ports = ({ inputs, outputs }, from = { inputs: [], outputs: [] }) => [
    ...inputs.slice(from.inputs.length),
    ...outputs.slice(from.outputs.length),
  ];
  expect(changed.added).toEqual(ports(changed, original));
}

test("a random netlist is changed only if it has a partial fault, and then has none", async () => {
  const random = new Random(3);
  const counts = { changed: 0, small: 0 };
  for (let round = 0; round < 16; round++) {
    const circuit = randomCircuit(random, { inputs: 1, outputs: 2, flipflops: 2 + (round % 2), gates: 7 });
    const better = await redesign(circuit);
    expect(better.proved).toBe(true);
    expect(better.changes.length > 0).toBe(having(stuckClasses(circuit), "partial").length > 0);
    if (better.changes.length === 0) continue;
    expectIdle(circuit, better, netlistMachine);
    expect(having(stuckClasses(better), "partial")).toEqual([]);
    counts.changed++;
    counts.small += Number(better.changes.length < circuit.flipflops.length);
  }
  expect(counts.changed).toBeGreaterThan(5);
  expect(counts.small).toBeGreaterThan(counts.changed / 2);
});

test("a scan chain leaves no fault partial, as Theorem 6 says", async () => {
  const random = new Random(4);
  for (let round = 0; round < 3; round++) {
    const circuit = randomCircuit(random, { inputs: 1, outputs: 1, flipflops: 2, gates: 5 });
    const scanned = await redesign(circuit, { goal: "scan" });
    expect(scanned.added).toEqual(["scan_enable", "scan_in", "scan_out"]);
    expectIdle(circuit, scanned, netlistMachine);
    expect(having(stuckClasses(scanned), "partial")).toEqual([]);
  }
});

test("a random state table stays one, and has no partial transition fault", async () => {
  const random = new Random(5);
  let changed = 0;
  for (let round = 0; round < 20; round++) {
    const circuit = randomMachine(random, { states: 3 + (round % 2), gaps: round % 3 === 0 ? 40 : 0 });
    const better = await redesign(circuit);
    expect(better.states).toEqual(circuit.states);
    expectIdle(circuit, better, tableMachine);
    expect(having(transitionClasses(better), "partial")).toEqual([]);
    changed += Number(better.changes.length > 0);
  }
  expect(changed).toBeGreaterThan(5);
});

/** Whether some state of `changed` can give a response that no state of `original` gives. */
const strays = (original, changed, { start, powerup } = {}) =>
  classOf(...[original, changed].map((each) => netlistMachine(each, start && each.reset)), powerup) !== "redundant";

test.for([{}, { start: "reset" }, { powerup: ["10", "01"] }])(
  "with %j, removal adds no response, and leaves no redundant fault but on unread inputs",
  async (mode) => {
    const random = new Random(6);
    let removed = 0;
    for (let round = 0; round < 10; round++) {
      const circuit = randomCircuit(random, { inputs: 2, flipflops: 2 + (round % 2), gates: 9 });
      const lean = await redesign(circuit, { goal: "redundant", ...mode });
      expect([lean.added, lean.proved, lean.inputs, lean.outputs]).toEqual([[], true, circuit.inputs, circuit.outputs]);
      expect(strays(circuit, lean, mode)).toBe(false);
      const kept = lean.kept.map(({ fault }) => faultText(fault));
      expect(
        having(stuckClasses(lean, mode), "redundant")
          .map(({ fault }) => fault)
          .sort(),
      ).toEqual(kept.sort());
      expect(lean.kept.filter(({ fault }) => !lean.inputs.includes(fault.net))).toEqual([]);
      removed += lean.changes.length;
    }
    expect(removed).toBeGreaterThan(15);
  },
);

test("removal keeps the function of a combinational circuit, also where faults are removed in groups", async () => {
  const random = new Random(7);
  for (const gates of [10, 20, 40, 150]) {
    const circuit = randomCircuit(random, { inputs: 4, outputs: 6, gates });
    const lean = await redesign(circuit, { goal: "redundant" });
    expect(functionOf(lean.netlist)).toEqual(functionOf(circuit.netlist));
    expect(having(stuckClasses(lean), "redundant")).toHaveLength(lean.kept.length);
  }
});

test("in free mode, removal keeps what a circuit does from its declared power-up values", async () => {
  const random = new Random(8);
  const reasons = new Set();
  for (let round = 0; round < 25; round++) {
    const { netlist } = randomCircuit(random, { inputs: 1, outputs: 1, flipflops: 2, gates: 4 });
    const circuit = makeCircuit({ netlist: { ...netlist, powerup: random.pick(allBits(2)) } });
    const lean = await redesign(circuit, { goal: "redundant" });
    expect(strays(circuit, lean, { start: "reset" })).toBe(false);
    for (const { reason } of lean.kept) reasons.add(reason);
  }
  expect(reasons).toContain("needed from the declared power-up values");
});
