import { expect, test } from "vitest";
import { alignPorts, matchPorts } from "../../src/circuit/ports.js";
import { read } from "../../src/formats/read.js";
import { functionOf } from "../support/brute-force.js";

const GATES = "n = NOT(b)\ny = AND(a, n)\nz = OR(a, b)\n";
const bench = (inputs, outputs) =>
  read(
    [...inputs.map((name) => `INPUT(${name})`), ...outputs.map((name) => `OUTPUT(${name})`), GATES].join("\n"),
    "c.bench",
  );

test("ports are matched by name", async () => {
  const [first, second] = alignPorts(await bench(["a", "b"], ["y", "z"]), await bench(["b", "a"], ["z", "y"]));
  expect([second.inputs, second.outputs, functionOf(second.netlist)]).toEqual([
    first.inputs,
    first.outputs,
    functionOf(first.netlist),
  ]);
});

test("ports are matched by position where a file names none", async () => {
  const pla = await read(".i 2\n.o 2\n11 01\n", "c.pla");
  expect(matchPorts(await bench(["b", "a"], ["z", "y"]), pla)).toEqual({ inputs: [0, 1], outputs: [0, 1] });
  const narrow = await bench(["a", "b"], ["y"]);
  expect(() => matchPorts(narrow, pla)).toThrow("the first c has 1 output and the second has 2");
});

test("ports that do not match are named", async () => {
  const [first, second] = [await bench(["a", "b"], ["y"]), await bench(["a", "b"], ["z"])];
  expect(() => matchPorts(first, second)).toThrow("only the first c has output y; only the second has output z");
});
