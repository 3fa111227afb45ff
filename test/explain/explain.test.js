import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { NetlistBuilder } from "../../src/circuit/builder.js";
import { makeCircuit } from "../../src/circuit/circuit.js";
import { coverOfTable } from "../../src/circuit/cover.js";
import { faninsOf, Op } from "../../src/circuit/netlist.js";
import { stuckFaults } from "../../src/circuit/stuck-faults.js";
import { explainCollapsing } from "../../src/explain/collapsing.js";
import { plainGateOf } from "../../src/explain/gate-functions.js";
import { explainMacro } from "../../src/explain/macro.js";
import { explainNets } from "../../src/explain/nets.js";
import { explainSearch } from "../../src/explain/podem.js";
import { explainTestability } from "../../src/explain/testability.js";
import { Random } from "../../src/support/random.js";
import { allBits, functionOf, gateValue, step } from "../support/brute-force.js";
import { randomCircuit } from "../support/random-circuits.js";

function oneGate(gate, width) {
  const builder = new NetlistBuilder("one");
  const pins = Array.from({ length: width }, (_, pin) => builder.input(`i${pin}`));
  builder.output("y", builder.gate("y", gate, pins));
  return makeCircuit({ netlist: builder.build() });
}
const circuits = (seed, count) => {
  const random = new Random(seed);
  return Array.from({ length: count }, () => randomCircuit(random));
};
const fillings = (cube) =>
  allBits(cube.length).filter((bits) => [...cube].every((bit, i) => bit === "x" || bit === bits[i]));

test("every table of three inputs has a true formula, and a gate's symbol only if it is that gate", () => {
  let plain = 0;
  for (const bits of allBits(8)) {
    const circuit = oneGate(coverOfTable(Uint8Array.from(bits, Number)), 3);
    const { table, formula } = explainMacro(circuit, "y");
    expect(table.map(({ value }) => value).join("")).toBe(bits);
    const operators = { not: "!", and: "&&", or: "||", xor: "^" };
    const computed = Function(
      "i0",
      "i1",
      "i2",
      `return ${formula.replace(/not|and|x?or/g, (word) => operators[word])}`,
    );
    expect(table.map(({ i0, i1, i2 }) => Number(computed(i0, i1, i2))).join("")).toBe(bits);
    const { op, inverted = "000" } = plainGateOf(circuit.netlist, 3);
    if (op === Op.Cover) continue;
    plain++;
    const pinsOf = (row) => Array.from(row, (bit, pin) => bit ^ inverted[pin]);
    expect(table.map(({ row }) => Number(gateValue(op, undefined, pinsOf(row)))).join("")).toBe(bits);
  }
  // One row of eight that is 1 or that is 0, the two parities, and the two constants.
  expect(plain).toBe(20);
});

test("the values of nets are those of plain simulation", () => {
  for (const circuit of circuits(1, 10)) {
    const faults = [{ kind: "stuck", net: "g3", value: 1 }];
    const [good, bad] = [circuit, applyFaults(circuit, faults)].map(({ netlist }) => step(netlist, "0110"));
    const { nets, values, shows } = explainNets(circuit, { pattern: "0110", faults });
    expect(nets.map(({ value }) => value)).toEqual(good.values);
    expect([values.g9, nets.find(({ net }) => net === "g9").faulty]).toEqual([+good.output[1], +bad.output[1]]);
    expect(shows).toBe(good.output !== bad.output);
  }
});

test.for([
  [Op.And, 12, [2, 13, 12]],
  [Op.Nor, 3, [2, 4, 3]],
  [Op.Xor, 2, [3, 3, 2]],
  [Op.Not, 1, [2, 2, 1]],
])("gate %i of %i inputs has the textbook's SCOAP measures", async ([op, width, expected]) => {
  const { nets } = await explainTestability(oneGate(op, width));
  expect([nets.at(-1).cc0, nets.at(-1).cc1, nets[0].co]).toEqual(expected);
});

test("SCOAP finds the cheapest of all partial assignments to each gate", async () => {
  const cubes = (width) =>
    width === 0 ? [""] : cubes(width - 1).flatMap((cube) => [..."01x"].map((bit) => cube + bit));
  for (const circuit of circuits(2, 10)) {
    const { netlist } = circuit;
    const { nets, steps } = await explainTestability(circuit);
    const of = (net, measure) => nets[net][measure] ?? Infinity;
    const seen = nets.map((_, net) => (netlist.outputs.includes(net) ? 0 : Infinity));
    for (let net = 4; net < nets.length; net++) {
      const pins = [...faninsOf(netlist, net)];
      const cost = (cube) => pins.reduce((sum, pin, i) => sum + (cube[i] === "x" ? 0 : of(pin, `cc${cube[i]}`)), 1);
      const gives = (cube, value) =>
        fillings(cube).every(
          (row) => +gateValue(netlist.ops[net], netlist.covers[net], [...row].map(Number)) === value,
        );
      const least = (holds) => Math.min(...cubes(pins.length).filter(holds).map(cost));
      expect([0, 1].map((value) => least((cube) => gives(cube, value)))).toEqual([of(net, "cc0"), of(net, "cc1")]);
      pins.forEach((pin, i) => {
        const at = (cube, bit) => cube.slice(0, i) + bit + cube.slice(i + 1);
        const passes = (cube) =>
          cube[i] === "x" && [0, 1].some((v) => gives(at(cube, 0), v) && gives(at(cube, 1), 1 - v));
        seen[pin] = Math.min(seen[pin], of(net, "co") + least(passes));
      });
    }
    expect(nets.map((_, net) => of(net, "co"))).toEqual(seen);
    for (const { value, sum } of steps.filter(({ value }) => value !== null))
      expect(sum.split(" + ").reduce((total, term) => total + Number(term), 0)).toBe(value);
  }
});

test("each step of collapsing joins faults that give the same function", () => {
  for (const circuit of circuits(3, 8)) {
    const { total, left, steps } = explainCollapsing(circuit);
    const under = (fault) => functionOf(applyFaults(circuit, [fault]).netlist);
    expect([total, left]).toEqual([false, true].map((collapsed) => stuckFaults(circuit.netlist, { collapsed }).length));
    expect(steps.at(-1).left).toBe(left);
    for (const { dropped, into } of steps) for (const fault of dropped) expect(under(fault)).toEqual(under(into));
  }
});

test("the search finds a test exactly where there is one, and any value will do for an x", async () => {
  const seen = new Set();
  for (const circuit of circuits(4, 15)) {
    const good = functionOf(circuit.netlist);
    for (const fault of stuckFaults(circuit.netlist, { collapsed: false })) {
      const faulty = functionOf(applyFaults(circuit, [fault]).netlist);
      const tests = allBits(4).filter((_, row) => good[row] !== faulty[row]);
      const found = await explainSearch(circuit, fault);
      expect(found.class).toBe(tests.length > 0 ? "detectable" : "redundant");
      if (tests.length > 0) expect(tests).toEqual(expect.arrayContaining(fillings(found.test)));
      seen.add(`${found.class} ${found.backtracks > 0}`);
    }
  }
  expect(seen.size).toBe(4);
});

test("a search that is cut off gives no verdict", async () => {
  const found = await explainSearch(oneGate(Op.And, 2), { kind: "stuck", net: "y", value: 0 }, { budget: 0 });
  expect([found.class, found.test]).toEqual(["unknown", null]);
});
