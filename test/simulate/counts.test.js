import { describe, expect, test } from "vitest";
import { editNetlist } from "../../src/circuit/apply.js";
import { NetlistBuilder } from "../../src/circuit/builder.js";
import { faninsOf, isMacro, Op } from "../../src/circuit/netlist.js";
import { randomVectors } from "../../src/circuit/patterns.js";
import { packVectors, unpackVectors } from "../../src/circuit/vectors.js";
import { countOnThreads, countSteps } from "../../src/simulate/sensitize/counts.js";
import { Budget } from "../../src/support/budget.js";
import { Random } from "../../src/support/random.js";
import { finish } from "../../src/support/steps.js";
import { allBits, step } from "../support/brute-force.js";
import { randomCircuit } from "../support/random-circuits.js";

/** The netlist with a NOT on one pin of `net`, or after it. */
function complemented(netlist, net, position) {
  const builder = new NetlistBuilder("complemented");
  const handles = [];
  netlist.names.forEach((name, other) => {
    if (other < netlist.inputCount) return handles.push(builder.input(name));
    const invert = (handle, here) => (other === net && here ? builder.gate("inverter", Op.Not, [handle]) : handle);
    const pins = Array.from(faninsOf(netlist, other), (fanin, i) => invert(handles[fanin], i === position));
    return handles.push(
      invert(builder.gate(name, netlist.covers[other] ?? netlist.ops[other], pins), position === undefined),
    );
  });
  netlist.outputs.forEach((output, i) => builder.output(netlist.outputNames[i], handles[output]));
  return builder.build();
}

function countsByDefinition(netlist, inputs, expected) {
  const good = inputs.map((input) => step(netlist, input));
  const differ = (a, b, pattern) => [...a].some((bit, i) => expected[pattern][i] !== "x" && bit !== b[i]);
  const failing = good.map(({ output }, pattern) => differ(output, expected[pattern], pattern));
  const kinds = (changed) =>
    inputs.map((input, i) => (failing[i] ? 0 : 2) + (differ(step(changed, input).output, good[i].output, i) ? 0 : 1));
  const four = (list) => [0, 1, 2, 3].map((kind) => list.filter((other) => other === kind).length);
  const [rows, pins] = [[], []];
  netlist.names.forEach((_, net) => {
    if (!isMacro(netlist, net)) return;
    const fanins = Array.from(faninsOf(netlist, net));
    const applied = good.map(({ values }) => fanins.map((fanin) => values[fanin]).join(""));
    const own = kinds(complemented(netlist, net));
    for (const row of fanins.length > 8 ? [...new Set(applied)].sort() : allBits(fanins.length))
      rows.push([net, row, ...four(own.filter((_, i) => applied[i] === row))]);
    fanins.forEach((_, position) => pins.push(...four(kinds(complemented(netlist, net, position)))));
  });
  return { errors: failing.filter(Boolean).length, rows, pins };
}

function listed(netlist, { errors, rows: { start, counts, minterm }, pins }) {
  const rows = netlist.names.flatMap((_, net) =>
    Array.from({ length: start[net + 1] - start[net] }, (_, i) => start[net] + i).map((row) => [
      net,
      minterm(net, row),
      ...counts.subarray(4 * row, 4 * row + 4),
    ]),
  );
  return { errors, rows, pins: Array.from(pins) };
}

async function check(netlist, random, patterns, unknowns) {
  const inputs = randomVectors(netlist.inputCount, patterns, random);
  const spoil = (bit) => (unknowns && random.below(4) === 0 ? "x" : random.below(8) === 0 ? 1 - bit : bit);
  const expected = unpackVectors(inputs).map((input) => step(netlist, input).output.replace(/./g, spoil));
  const packed = packVectors(expected, netlist.outputs.length);
  const wanted = countsByDefinition(netlist, unpackVectors(inputs), expected);
  expect(listed(netlist, finish(countSteps(netlist, inputs, packed)))).toEqual(wanted);
  expect(listed(netlist, await countOnThreads(netlist, inputs, packed, Budget.of({ threads: 1 })))).toEqual(wanted);
}

describe("the four counts", () => {
  test("follow their definition on random netlists, with and without unknown responses", async () => {
    const random = new Random(1);
    for (let trial = 0; trial < 40; trial++) {
      const { netlist } = randomCircuit(random, { inputs: 5, outputs: 1 + random.below(5), gates: 16, luts: 50 });
      await check(netlist, random, trial === 1 ? 1100 : random.below(50), trial % 2 === 1);
    }
  });

  test("hold for wide gates, a net that enters twice, ties, and a net behind two outputs", async () => {
    const random = new Random(2);
    const builder = new NetlistBuilder("wide");
    const inputs = Array.from({ length: 9 }, (_, i) => builder.input(`i${i}`));
    const cube = (width) => Array.from({ length: width }, () => random.pick("01---")).join("");
    const cover = (width, value) => ({ width, value, cubes: Array.from({ length: 6 }, () => cube(width)) });
    const sum = builder.gate("sum", cover(10, 1), [...inputs, inputs[0]]);
    const parity = builder.gate("parity", Op.Xnor, [...inputs, sum]);
    const lut = builder.gate("lut", cover(6, 0), [...inputs.slice(4), parity]);
    const last = builder.gate("last", { width: 9, value: 0, cubes: ["--------1"] }, [...inputs.slice(1), lut]);
    [last, last, builder.gate("any", Op.Or, [sum, lut]), inputs[2]].forEach((net, i) => builder.output(`o${i}`, net));
    const netlist = builder.build();
    await check(netlist, random, 1030, true);
    await check(editNetlist(netlist, [{ kind: "stuck", net: "i5", sink: "lut", value: 1 }]), random, 50, false);
  });

  test("are not given when the budget runs out", async () => {
    const { netlist } = randomCircuit(new Random(3));
    const [inputs, expected] = [4, 2].map((width) => randomVectors(width, 10, new Random()));
    expect(await countOnThreads(netlist, inputs, expected, Budget.of({ budget: 0 }))).toBeUndefined();
  });
});
