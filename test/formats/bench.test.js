import { expect, test } from "vitest";
import { outputsOf, parsed, readAll, refusal, SERIAL_ADDER } from "./support.js";

const gate = (text) => `INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(z)\nz = ${text}\n`;

test.each([
  ["nand(a, b)", "11111100"],
  ["NAND3(a, b, c)", "11111110"],
  ["Xor ( a,b ,c )", "01101001"],
  ["XNOR(a, b)", "11000011"],
  ["NOR(a,\n  c)", "10100000"],
  ["BUF(c)", "01010101"],
  ["BUFF(b);", "00110011"],
  ["INV(a)", "11110000"],
  ["AND(a, a)", "00001111"],
  ["MUX(a, b, c)", "01010011"],
  ["LUT 0x2 (a, b)", "00001100"],
  ["LUT 0xD8 (a, b, c)", "01010011"],
  ["LUT 0x1 (c)", "10101010"],
  ["GT(a, c)", "00001010"],
  ["vdd", "11111111"],
  ["gnd", "00000000"],
  ["CONST1()", "11111111"],
  ["AND(b, vdd)", "00110011"],
])("z = %s", async (text, column) => {
  expect((await outputsOf(await parsed("f.bench", gate(text)))).replaceAll(" ", "")).toBe(column);
});

test("nets may be used before they are defined, and ports declared last", async () => {
  const circuit = await parsed("f.bench", "z = NOT(y)\ny = OR(b, a)\noutput(z)\ninput(b)\ninput(a)");
  expect([circuit.inputs, circuit.macros, await outputsOf(circuit)]).toEqual([["b", "a"], ["y", "z"], "1 0 0 0"]);
});

test("names are kept as they are, and case tells them apart", async () => {
  const names = ["10", "P.0", "a'", "busB<31>", "A", "a", "1GAT(0)", "gnd", "__proto__"];
  const text = `${names.map((name) => `INPUT(${name})\n`).join("")}OUTPUT(z)\nz = AND(${names.join(", ")})`;
  expect((await parsed("f.bench", text)).inputs).toEqual(names);
});

test("a repeated OUTPUT is a column of its own, and an input may be an output", async () => {
  const circuit = await parsed("f.bench", "INPUT(a)\nOUTPUT(z)\nOUTPUT(a)\nOUTPUT(z)\nz = NOT(a)");
  expect([circuit.outputs, await outputsOf(circuit)]).toEqual([["z", "a", "z"], "101 010"]);
});

test("a flip-flop has no power-up value unless ABC's spelling gives one", async () => {
  expect(await outputsOf(await parsed("f.bench", SERIAL_ADDER), ["11", "00", "10"])).toBe("x 1 1");
  const text = "INPUT(a)\nOUTPUT(r)\np = DFF0(a)\nq = DFF1(p)\nr = DFFRSE(q, gnd, gnd, gnd, gnd)";
  expect((await parsed("f.bench", text)).netlist.powerup).toBe("01x");
});

test("an undriven net that feeds only dead logic gives a warning", async () => {
  const { value, warnings } = await readAll("f.bench", gate("BUF(a)\ndead = NOT(loose)"));
  expect(warnings).toEqual([expect.stringMatching(/^f.bench: nothing drives net loose \(line 6\)/)]);
  expect(value.notes).toHaveLength(1);
});

test("the order of a MUX's pins is never assumed in silence", async () => {
  expect((await readAll("f.bench", gate("MUX(a, b, c)"))).warnings).toEqual([expect.stringMatching(/a where s is 1/)]);
});

test.each([
  ["NAMD(a, b)", /^5: there is no gate called "NAMD" = did you mean NAND/],
  ["NOT(a, b)", /^5: NOT takes 1 input, not 2/],
  ["NAND3(a, b)", /^5: NAND3 takes 3 inputs, not 2/],
  ["AND()", /^5: AND takes at least 1 input/],
  ["DFF(a, b)", /^5: DFF takes 1 input/],
  ["AND(a b)", /^5: "a b" is not one net's name/],
  ["AND(a,, b)", /^5: a net's name is missing/],
  ["AND(a, b", /^5: this \( is never closed/],
  ["AND(a,", /^5: the file ends inside this gate/],
  ["AND(a, b) c", /^5: unexpected "c"/],
  ["LUT 0x1F (a, b)", /^5: this table is too long/],
  ["AND(a, d)", /^5: nothing drives net d/],
  ["NOT(a)\nz = NOT(b)", /^6: net z has two drivers/],
  ["NOT(y)\ny = NOT(z)", /combinational loop through y and z/],
  ["NOT(a)\nINPT(d)", /^6: cannot read .* did you mean INPUT/],
])("z = %s is refused", async (text, error) => {
  expect(await refusal("f.bench", gate(text))).toMatch(error);
});
