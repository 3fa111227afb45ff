import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { completed, makeCircuit } from "../../src/circuit/circuit.js";
import { stuckFaults } from "../../src/circuit/stuck-faults.js";
import { write } from "../../src/formats/write.js";
import { simulate } from "../../src/simulate/simulate.js";
import { Random } from "../../src/support/random.js";
import { withEncoding } from "../../src/synthesize/encodings.js";
import { scratchFolder } from "../support/outside.js";
import { randomCircuit, randomMachine } from "../support/random-circuits.js";
import { abc, outputsOf, parsed, SERIAL_ADDER } from "./support.js";

const NETLIST_FORMATS = [".blif", ".bench", ".aig", ".aag"];
const AWKWARD = [
  "a b",
  "1GAT(0)",
  "x=y,z",
  "#",
  "tail\\",
  ".e",
  "*",
  "ANY",
  "__u28__",
  "é→",
  "two\nlines",
  "a->b",
  "/0",
  "gnd",
  "$undef",
];

const reloaded = async (value, extension) => parsed(`f${extension}`, await write(value, `f${extension}`));

async function warningsOf(value, file) {
  const warnings = [];
  await write(value, file, { onWarning: (message) => warnings.push(message) });
  return warnings.join("\n");
}

const edited = (circuit, changes) => makeCircuit({ netlist: { ...circuit.netlist, ...changes } });
const sequence = (random, { inputs }) => Array.from({ length: 40 }, () => random.bits(inputs.length));

describe.each([...NETLIST_FORMATS, ".kiss2"])("%s", (extension) => {
  test("keeps the behaviour of random circuits with random faults", async () => {
    const random = new Random(11);
    for (let round = 0; round < 60; round++) {
      const flipflops = round % 4;
      const plain = randomCircuit(random, { flipflops, gates: 12, outputs: 3 });
      const good = edited(plain, { powerup: extension === ".bench" ? plain.netlist.powerup : random.bits(flipflops) });
      const circuit = applyFaults(good, [random.pick(stuckFaults(good.netlist, { collapsed: false }))]);
      const [copy, patterns] = [await reloaded(circuit, extension), sequence(random, circuit)];
      expect([copy.inputs, copy.outputs]).toEqual([circuit.inputs, circuit.outputs]);
      expect(await outputsOf(copy, patterns, "reset")).toBe(await outputsOf(circuit, patterns, "reset"));
      expect(await outputsOf(copy, patterns)).toBe(await outputsOf(circuit, patterns));
    }
  });

  test("keeps any name", async () => {
    const plain = randomCircuit(new Random(2), { inputs: AWKWARD.length - 2, gates: 2, outputs: 2 });
    const circuit = edited(plain, { names: AWKWARD, outputNames: AWKWARD.slice(-2) });
    const copy = await reloaded(circuit, extension);
    expect([...copy.inputs, ...copy.outputs]).toEqual(AWKWARD);
    expect((await simulate(circuit, { against: copy, patterns: 200 })).errors).toBe(0);
  });
});

test("Verilog keeps the function of combinational circuits", async () => {
  const random = new Random(12);
  for (let round = 0; round < 30; round++) {
    const circuit = randomCircuit(random, { gates: 12, outputs: 3 });
    expect(await outputsOf(await reloaded(circuit, ".v"))).toBe(await outputsOf(circuit));
  }
});

test("Verilog keeps the behaviour of a machine while the added reset is low", async () => {
  const circuit = await parsed("adder.bench", SERIAL_ADDER);
  const [copy, patterns] = [await reloaded(circuit, ".v"), sequence(new Random(1), circuit)];
  expect(copy.inputs).toEqual(["rst", "a", "b"]);
  expect(
    await outputsOf(
      copy,
      patterns.map((bits) => `0${bits}`),
      "reset",
    ),
  ).toBe(await outputsOf(circuit, patterns, "reset"));
});

test("a .bench netlist comes back gate for gate, and a BLIF one with its faults", async () => {
  const circuit = await parsed("f.bench", SERIAL_ADDER);
  expect((await reloaded(circuit, ".bench")).netlist).toEqual(circuit.netlist);
  const [ours, theirs] = [circuit, await reloaded(circuit, ".blif")].map(({ netlist }) =>
    stuckFaults(netlist, { collapsed: true }),
  );
  expect(theirs).toEqual(ours);
});

describe.each(NETLIST_FORMATS)("%s", (extension) => {
  test("takes a parity of 40 inputs", async () => {
    const inputs = Array.from({ length: 40 }, (_, i) => `i${i}`).join(", ");
    const circuit = await parsed("f.bench", `INPUT(${inputs})\nOUTPUT(z)\nz = XNOR(${inputs})`);
    expect((await simulate(circuit, { against: await reloaded(circuit, extension), patterns: 500 })).errors).toBe(0);
  });

  test("takes outputs that repeat, that are inputs, and that have another net's name", async () => {
    const plain = await parsed("f.bench", "INPUT(a, b)\nOUTPUT(a, y, y, z)\ny = AND(a, b)\nn = NOT(y)\nz = OR(a, n)");
    const circuit = edited(plain, { outputNames: ["a", "n", "n", "y"] });
    const copy = await reloaded(circuit, extension);
    expect([copy.outputs, await outputsOf(copy)]).toEqual([circuit.outputs, await outputsOf(circuit)]);
  });
});

test("ABC reads the same function from each format", async (context) => {
  const [cwd, random] = [scratchFolder(context), new Random(4)];
  const commands = [];
  for (let round = 0; round < 10; round++) {
    const good = randomCircuit(random, { gates: 20, outputs: 4 });
    const circuit = applyFaults(good, [random.pick(stuckFaults(good.netlist, { collapsed: false }))]);
    for (const file of [`${round}.blif`, `${round}.bench`, `${round}.aig`])
      writeFileSync(join(cwd, file), await write(circuit, file));
    commands.push(`cec ${round}.blif ${round}.bench`, `cec ${round}.blif ${round}.aig`);
  }
  expect(abc(context, commands, cwd).match(/Networks are equivalent/g)).toHaveLength(20);
});

test("a state table keeps its states, codes and open outputs, complete or not", async () => {
  const random = new Random(13);
  for (let round = 0; round < 60; round++) {
    const machine = withEncoding(
      randomMachine(random, { inputs: 2, outputs: 2, states: 5, gaps: 45 }),
      random.pick(["binary", "gray", "onehot"]),
    );
    const circuit = round % 2 ? completed(machine) : machine;
    const [copy, patterns] = [await reloaded(circuit, ".kiss2"), sequence(random, circuit)];
    expect(new Set(copy.codes)).toEqual(new Set(circuit.codes));
    for (const start of ["reset", ...circuit.states])
      expect(await outputsOf(copy, patterns, start)).toBe(await outputsOf(circuit, patterns, start));
  }
});

test("a netlist that is too large for a state table is refused", async () => {
  await expect(write(randomCircuit(new Random(1), { inputs: 20, flipflops: 10 }), "f.kiss2")).rejects.toThrow(
    /too large for a state table/,
  );
});

test("what a format loses is warned of, and nothing else", async () => {
  const adder = await parsed("f.bench", SERIAL_ADDER);
  const [started, open] = [edited(adder, { powerup: "1" }), await parsed("f.pla", ".i 1\n.o 1\n0 -")];
  expect(await warningsOf(started, "f.bench")).toMatch(/^f.bench: .* no power-up values/);
  for (const file of ["f.blif", "f.aig", "f.kiss2", "f.v"]) expect(await warningsOf(started, file)).toBe("");
  for (const file of ["f.blif", "f.bench", "f.aig", "f.v", "f.vhd"])
    expect(await warningsOf(open, file)).toMatch(/open outputs/);
  expect([await warningsOf(open, "f.kiss2"), await outputsOf(await reloaded(open, ".kiss2"))]).toEqual(["", "x 0"]);
  const struck = applyFaults(adder, [{ kind: "upset", flipflop: "carry", cycle: 2 }]);
  expect(await warningsOf(struck, "f.blif")).toMatch(/not saved: upset carry at 2/);
  const through = await parsed("f.bench", "INPUT(a)\nOUTPUT(a)");
  const cut = applyFaults(through, [{ kind: "stuck", net: "a", value: 1 }]);
  expect([await warningsOf(cut, "f.blif"), await outputsOf(await reloaded(cut, ".blif"))]).toEqual([
    expect.stringMatching(/a is saved as a_out/),
    "1 1",
  ]);
});

describe("patterns", () => {
  test("are plain rows in .vec and .log, and numbered with the ports in .test", async () => {
    const run = await simulate(await parsed("f.bench", SERIAL_ADDER), { patterns: ["11", "0x"] });
    expect(await write(run, "f.vec")).toBe("11\n0x\n");
    expect(await write(run, "f.log")).toBe("11 x\n0x x\n");
    expect(await write(run, "f.test")).toBe("* Primary inputs: a b\n* Primary outputs: sum\n1: 11 x\n2: 0x x\n");
  });

  test.each([".vec", ".test"])("keep their sequences in %s", async (extension) => {
    const sequences = [["00", "01"], [], ["1x"]];
    expect(await reloaded({ tests: sequences }, extension)).toMatchObject({ patterns: ["00", "01", "1x"], sequences });
    expect((await reloaded(["", ""], extension)).patterns).toEqual(["", ""]);
  });

  test("must be bits of one width", async () => {
    await expect(write(["01", "0"], "f.vec")).rejects.toThrow("pattern 2 has 1 bit, and the first has 2");
    await expect(write(["ab"], "f.vec")).rejects.toThrow("may hold only 0, 1 and x");
  });
});

test("every stuck-at fault comes back from a .flt file, under any name", async () => {
  const names = [...AWKWARD, "n", "n_PO"];
  const faults = names.flatMap((net) => [
    { kind: "stuck", net, value: 0 },
    { kind: "stuck", net, output: true, pin: 3, value: 1 },
    ...names.map((sink) => ({ kind: "stuck", net, sink, value: 1 })),
  ]);
  expect(await reloaded(faults, ".flt")).toEqual(faults);
  expect(await write(faults, "f.flt")).toMatch(/^(?:\w+(?:->\w+)? \/[01](?:\[3\])?\n)+$/);
  await expect(write([{ kind: "flip", macro: "g", row: "0" }], "f.flt")).rejects.toThrow(
    "only stuck-at faults, not flip g[0]",
  );
});

test("a value change dump has each change at its cycle", async () => {
  const run = await simulate(await parsed("my adder.bench", SERIAL_ADDER), { patterns: ["11", "10"] });
  expect((await write(run, "f.vcd")).replaceAll("\n", " ")).toBe(
    "$version faultlab $end $timescale 1ns $end $scope module my_adder $end " +
      '$var wire 1 " a $end $var wire 1 # b $end $var wire 1 $ sum $end $var reg 1 % carry $end $var wire 1 ! clk $end ' +
      '$upscope $end $enddefinitions $end #0 $dumpvars 1! 1" 1# x$ x% $end #5 0! #10 1! 0# 0$ 1% #15 0! #20 ',
  );
});
