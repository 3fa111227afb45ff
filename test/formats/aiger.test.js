import { expect, test } from "vitest";
import { outputsOf, parsed, readAll, refusal } from "./support.js";

const binary = (text) => Buffer.from(text, "latin1");

test("each AND is one macro, in any order, and an output may be a complement, an input or a constant", async () => {
  const circuit = await parsed("f.aag", "aag 7 2 0 5 2\n2\n4\n14\n7\n3\n4\n1\n14 7 2\n6 2 5\n");
  expect(await outputsOf(circuit)).toBe("01101 01111 00001 11011");
  expect([circuit.inputs, circuit.namedInputs, circuit.macros.includes("n3")]).toEqual([["i0", "i1"], false, true]);
});

test("latches start at 0 unless they say 1 or unknown", async () => {
  const circuit = await parsed(
    "f.aag",
    "aag 5 1 4 1 0\n2\n4 2\n6 4 0\n8 7 1\n10 8 10\n10\nl0 first\nc\ni0 not a symbol\n",
  );
  expect([circuit.flipflops, circuit.netlist.powerup]).toEqual([["first", "l1", "l2", "l3"], "001x"]);
  expect(await outputsOf(circuit, ["1", "0", "0", "0", "0"])).toBe("x 1 1 1 0");
});

test("the binary form has packed gates, and then symbols and a comment of any bytes", async () => {
  const file = binary("aig 70 69 0 1 1\n140\n\x02\x87\x01i0 with blank\no0 z\nc\0\xff");
  const circuit = await parsed("f.aig", file);
  expect([circuit.inputs[0], circuit.macros]).toEqual(["with blank", ["z"]]);
  const ends = (first, last) => first + "0".repeat(67) + last;
  expect(await outputsOf(circuit, [ends(0, 1), ends(1, 1), ends(0, 0)])).toBe("1 0 0");
});

test("bad states become outputs, and other properties are left out with a warning", async () => {
  const { value, warnings } = await readAll(
    "f.aag",
    "aag 1 1 0 1 0 1 1 1 1\n2\n2\n3\n2\n2\n2\n3\n2\nb0 bad\nc0 assumed\n",
  );
  expect([value.outputs, await outputsOf(value)]).toEqual([["o0", "bad"], "01 10"]);
  expect(warnings).toEqual(["f.aag: left out 3 constraints and liveness properties"]);
});

test("symbols that repeat, or look like made-up names, join no nets", async () => {
  const circuit = await parsed("f.aag", "aag 4 2 0 1 2\n2\n4\n8\n6 2 5\n8 7 2\ni0 n3\ni1 n3\no0 n3\n");
  expect(await outputsOf(circuit)).toBe("0 0 0 1");
});

test.each([
  ["aag 1 1 0", /^1: an AIGER file begins with/],
  ["aag 1 2 0 0 0\n2\n4", /^1: the header's largest variable/],
  ["aag 1 1 0 1 0\n2", /the file ends where an output should be/],
  ["aag 1 1 0 1 0\n2\n4", /^3: .* no literal above 3/],
  ["aag 1 1 0 1 0\n3\n2", /^2: 3 is not the literal of a new variable/],
  ["aag 2 1 0 1 0\n2\n4", /^3: nothing drives net/],
  ["aag 2 1 1 1 0\n2\n4 2 2\n4", /^3: a latch starts at 0, at 1/],
  ["aag 3 1 0 1 2\n2\n4\n4 6 2\n6 4 2", /combinational loop/],
  ["aag 3 1 0 1 1\n2\n4\n4 2 2\n6 4 2", /^5: cannot read "6 4 2" as a symbol/],
  ["aag 1 1 0 1 0\n2\n2\ni1 x", /^4: the header announces no i1/],
  ["aig 3 2 0 1 1\n6\n\x02", /ends inside its gates/],
  ["aig 3 2 0 1 1\n6\n\x02\x09", /gate 6 has an input that cannot be/],
])("%j is refused", async (text, error) => {
  expect(await refusal("f.aig", binary(text))).toMatch(error);
});
