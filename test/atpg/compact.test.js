import { expect, test } from "vitest";
import { Compactor } from "../../src/atpg/compact/compactor.js";
import { Coverage } from "../../src/atpg/compact/coverage.js";
import { faultGraph } from "../../src/atpg/compact/fault-graph.js";
import { PatternEditor } from "../../src/atpg/compact/pattern-editor.js";
import { editNetlist } from "../../src/circuit/apply.js";
import { faultsOf } from "../../src/circuit/fault-models.js";
import { stuckFaults } from "../../src/circuit/stuck-faults.js";
import { classify } from "../../src/classify/classify.js";
import { simulateFaults } from "../../src/faultsim/simulate-faults.js";
import { loadCircuit } from "../../src/host/load.js";
import { Random } from "../../src/support/random.js";
import { finish } from "../../src/support/steps.js";
import { allBits, step } from "../support/brute-force.js";
import { sharedPath } from "../support/outside.js";
import { randomCircuit } from "../support/random-circuits.js";

const INPUTS = 5;
const PATTERNS = allBits(INPUTS);

/** A random circuit, with the targets of its stuck-at faults and flips and, by brute force, the patterns that detect each. */
function sample(random, round) {
  const open = round % 3 === 0 ? randomCircuit(random, { inputs: INPUTS, outputs: 4 }).netlist : undefined;
  const circuit = { ...randomCircuit(random, { inputs: INPUTS, outputs: 4, gates: 22 }), open };
  const { netlist } = circuit;
  const masks = PATTERNS.map((pattern) => (open ? step(open, pattern).output : ""));
  const seen = (logic) =>
    PATTERNS.map((pattern, p) =>
      step(logic, pattern).output.replace(/./g, (bit, i) => (masks[p][i] === "1" ? "x" : bit)),
    );
  const good = seen(netlist);
  const graph = faultGraph(circuit);
  const faults = [
    ...stuckFaults(netlist, { collapsed: false }),
    ...faultsOf(circuit, "flip").filter((_, i) => i % 5 === 0),
  ];
  const rows = faults.map((fault) => {
    const bad = seen(editNetlist(netlist, [fault]));
    return { target: graph.targetOf([fault]), tests: PATTERNS.filter((_, p) => bad[p] !== good[p]) };
  });
  return { graph, rows };
}

const random = new Random(16);
const samples = Array.from({ length: 8 }, (_, round) => sample(random, round));

test("a pattern's targets are those that it detects by brute force", () => {
  for (const { graph, rows } of samples) {
    const { valuation } = new PatternEditor(graph, random, { ticks: 0 });
    const coverage = new Coverage(
      graph,
      rows.map(({ target }) => target),
      { ticks: 0 },
    );
    for (const pattern of PATTERNS) {
      valuation.apply(pattern);
      expect([...coverage.testOf(valuation).detected]).toEqual(
        [...rows.keys()].filter((i) => rows[i].tests.includes(pattern)),
      );
    }
  }
});

test("an edited pattern detects every fault that was added, and is not changed by one that was refused", () => {
  const counts = { changed: 0, testable: 0, alone: 0 };
  for (const { graph, rows } of samples) {
    const editor = new PatternEditor(graph, random, { ticks: 0 });
    for (const row of rows) {
      editor.open(random.pick(PATTERNS));
      const added = [];
      for (const next of [row, ...Array.from({ length: 12 }, () => random.pick(rows))]) {
        const before = editor.valuation.pattern;
        if (editor.add(next.target)) added.push(next);
        else expect(editor.valuation.pattern).toBe(before);
        counts.changed += Number(added.length > 1 && editor.valuation.pattern !== before);
      }
      const { pattern } = editor.valuation;
      expect(added.filter(({ tests }) => !tests.includes(pattern))).toEqual([]);
      counts.testable += Number(row.tests.length > 0);
      counts.alone += Number(added[0] === row);
    }
  }
  expect(counts.changed).toBeGreaterThan(200);
  expect(counts.alone / counts.testable).toBeGreaterThan(0.9);
});

/** Whether `count` patterns can meet every list of tests. */
function coverable(lists, count) {
  if (lists.length === 0 || count === 0) return lists.length === 0;
  const fewest = lists.reduce((a, b) => (b.length < a.length ? b : a));
  return fewest.some((pattern) =>
    coverable(
      lists.filter((tests) => !tests.includes(pattern)),
      count - 1,
    ),
  );
}

test("a compacted set is complete, and within one pattern of the smallest that there is", () => {
  for (const { graph, rows } of samples) {
    const testable = rows.filter(({ tests }) => tests.length > 0);
    const compactor = new Compactor(
      graph,
      testable.map(({ target }) => target),
      testable.map(({ tests }) => tests[0]),
    );
    finish(compactor.run());
    const { best } = compactor;
    expect(testable.filter(({ tests }) => !best.some((pattern) => tests.includes(pattern)))).toEqual([]);
    expect(
      coverable(
        testable.map(({ tests }) => tests),
        best.length - 2,
      ),
    ).toBe(false);
  }
});

test("faults that cannot be packed keep their tests", async () => {
  const circuit = await loadCircuit("adder");
  const stuck = stuckFaults(circuit.netlist, { collapsed: true });
  const faults = [...stuck, ...stuck.slice(1).map((fault, i) => [fault, stuck[(7 * i) % stuck.length]])];
  const classes = await classify(circuit, { faults });
  expect((await simulateFaults(circuit, { faults, patterns: classes.tests })).detected).toBe(classes.detectable);
});

test("c432 gets at most 28 patterns, whatever the threads", async (context) => {
  const circuit = await loadCircuit(sharedPath(context, "data/iscas85/c432.bench"));
  const { tests } = await classify(circuit, { threads: 1 });
  expect(tests.length).toBeLessThanOrEqual(28);
  expect((await simulateFaults(circuit, { faults: "stuck", patterns: tests })).detected).toBe(520);
  expect((await classify(circuit, { threads: 2 })).tests).toEqual(tests);
});
