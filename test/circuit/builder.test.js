import { expect, test } from "vitest";
import { NetlistBuilder } from "../../src/circuit/builder.js";
import { makeCircuit } from "../../src/circuit/circuit.js";
import { Op } from "../../src/circuit/netlist.js";

function netlist(gates, output) {
  const builder = new NetlistBuilder("n", (line) => ({ file: "n.bench", line }));
  builder.input("a");
  gates.forEach(([name, ...pins], i) =>
    builder.gate(
      name,
      Op.And,
      pins.map((pin) => builder.net(pin, i + 1)),
      i + 1,
    ),
  );
  builder.output(output);
  return { ...builder.build(), warnings: builder.warnings };
}

test("a chain written backwards is sorted without recursion", () => {
  const gates = Array.from({ length: 100_000 }, (_, i) => [`g${i}`, i === 99_999 ? "a" : `g${i + 1}`]);
  expect(makeCircuit({ netlist: netlist(gates, "g0") }).depth).toBe(100_000);
});

test("a loop, a second driver and a missing one are refused with their line", () => {
  const refusal = (message, line) => expect.objectContaining({ message, place: { file: "n.bench", line } });
  expect(() =>
    netlist(
      [
        ["y", "a", "z"],
        ["z", "y"],
      ],
      "y",
    ),
  ).toThrow(refusal("combinational loop through z and y", 2));
  expect(() =>
    netlist(
      [
        ["y", "a"],
        ["y", "a"],
      ],
      "y",
    ),
  ).toThrow(refusal("net y has two drivers", 2));
  expect(() => netlist([["y", "a", "b"]], "y")).toThrow(refusal("nothing drives net b", 1));
});

test("an undriven net that feeds only dead logic is a warning", () => {
  expect(
    netlist(
      [
        ["y", "a"],
        ["dead", "b"],
      ],
      "y",
    ).warnings,
  ).toEqual([expect.stringContaining("nothing drives net b (line 2)")]);
});
