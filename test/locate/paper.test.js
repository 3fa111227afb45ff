import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { faultText } from "../../src/circuit/fault.js";
import { read } from "../../src/formats/read.js";
import { load } from "../../src/host/load.js";
import { locate } from "../../src/locate/locate.js";
import { Random } from "../../src/support/random.js";
import { functionOf } from "../support/brute-force.js";
import {
  allFlips,
  allWireFaults,
  brokenPair,
  flipsOf,
  macrosOf,
  pickSeveral,
  sameFunction,
  textOf,
} from "./support.js";

const SMALL = { inputs: 5, outputs: 3, gates: 7, luts: 60 };
const byPaper = (model, chip, errors, more) => locate(model, chip, { method: "paper", errors, ...more });
const rewire = (net, sink, to) => ({ kind: "rewire", net, sink, to });

function failing(a, b) {
  const theirs = functionOf(b.netlist);
  return functionOf(a.netlist).filter((outputs, i) => outputs !== theirs[i]).length;
}

test("the rules for one macro never miss, and verified says which matches are real", async () => {
  const random = new Random(1);
  const rules = new Set();
  let unreal = 0;
  for (let round = 0; round < 90; round++) {
    const draws = [
      (netlist) => [random.pick(allFlips(netlist))],
      (netlist) => pickSeveral(random, flipsOf(netlist, random.pick(macrosOf(netlist))), 3),
      (netlist) => [random.pick(allWireFaults(netlist).filter(({ kind, sink }) => kind === "rewire" && sink))],
    ];
    const { model, chip } = brokenPair(random, SMALL, draws[round % 3]);
    const found = await byPaper(model, chip, round % 3 === 2 ? "wire" : "macro");
    expect(found.solved).toBe(true);
    rules.add(found.candidates[0].rule);
    for (const { faults, verified } of found.candidates) {
      expect(verified).toBe(sameFunction(applyFaults(model, faults), chip));
      unreal += !verified;
    }
  }
  expect([...rules].sort()).toEqual(["3.2", "3.3", "4.2"]);
  expect(unreal).toBeGreaterThan(0);
});

test("each round of the greedy procedure takes the best row by the counts of that moment", async () => {
  const random = new Random(2);
  let rounds = 0;
  for (let trial = 0; trial < 25; trial++) {
    const { model, chip } = brokenPair(random, SMALL, (netlist) => pickSeveral(random, allFlips(netlist), 6));
    const found = await byPaper(model, chip, "macro");
    if (found.solved && found.candidates[0].rule !== "3.4") continue;
    const chosen = [];
    let now = model;
    for (const { fault, es, eu, os, ou, errors } of found.steps) {
      const open = (await byPaper(now, chip, "macro")).counts.filter(
        (row) => row.es > 0 && chosen.filter((text) => text === `flip ${row.macro}[${row.minterm}]`).length < 2,
      );
      const [best] = open.sort((a, b) => a.eu + a.os - b.eu - b.os || b.es - a.es);
      expect({ macro: fault.macro, minterm: fault.row, es, eu, os, ou }).toEqual(best);
      chosen.push(faultText(fault));
      now = applyFaults(now, [fault]);
      expect(errors).toBe(failing(now, chip));
      rounds++;
    }
    expect(found.solved).toBe(sameFunction(now, chip));
  }
  expect(rounds).toBeGreaterThan(30);
});

test("a pin rule names the pin, and its fault is the rewire that leaves the fewest failing patterns", async () => {
  const random = new Random(3);
  for (let trial = 0; trial < 15; trial++) {
    const onPins = (netlist) => allWireFaults(netlist).filter(({ sink }) => sink !== undefined);
    const { model, chip } = brokenPair(random, SMALL, (netlist) => [random.pick(onPins(netlist))]);
    for (const { faults, pins } of (await byPaper(model, chip, "wire")).candidates) {
      const others = onPins(model.netlist).filter((fault) => faultText(fault).split(" ")[1] === pins[0]);
      const left = (fault) => failing(applyFaults(model, [fault]), chip);
      expect(left(faults[0])).toBe(Math.min(...others.map(left)));
    }
  }
});

test("swapped pins are found by the rule for several pins", async () => {
  const model = await read(".model mux\n.inputs s a b\n.outputs z\n.names s a b z\n01- 1\n1-1 1\n", "mux.blif");
  const swap = [rewire("a", "z", "b"), rewire("b", "z", "a")];
  const found = await byPaper(model, applyFaults(model, swap), "wire");
  const match = found.candidates.find(({ rule }) => rule === "4.3");
  expect(match).toMatchObject({ faults: swap, pins: ["a->z", "b->z"], verified: true });
});

test("mixed errors go to the greedy procedure over rows and pins, which stops at the limit", async () => {
  const model = await load("four-macros.blif");
  const faults = [rewire("g3", "g5", "g2"), { kind: "flip", macro: "g6", row: "000" }];
  const chip = applyFaults(model, faults);
  const found = await byPaper(model, chip, "any");
  expect(found.candidates[0]).toMatchObject({ rule: "4.4", kind: "mixed", verified: true });
  expect(sameFunction(applyFaults(model, found.best), chip)).toBe(true);
  const cut = await byPaper(model, chip, "any", { limit: 1 });
  expect([cut.solved, cut.steps.length]).toEqual([false, 1]);
});

test("with no failing pattern there is no candidate, however many rows were never exercised", async () => {
  const model = await load("four-macros.blif");
  const found = await byPaper(model, model, "any", { patterns: ["00000"] });
  expect([found.errors, found.solved, found.proved, textOf(found.best), found.candidates]).toEqual([
    0,
    true,
    false,
    "",
    [],
  ]);
  expect(found.counts.length).toBe(28);
});
