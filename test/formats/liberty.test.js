import { expect, test } from "vitest";
import { outputsOf, parsed, refusal } from "./support.js";

const TYPES = "type (two) { base_type : array; bit_width : 2; bit_from : 1; bit_to : 0; }";
const using = (cells, other) => ({ libraries: { "c.lib": `library (l) { ${TYPES}\n${cells} }`, ...other } });
const inputs = (names) => `pin (${names}) { direction : input; }`;
const GATE = "module m(input a, b, c, output y); G u(.A(a), .B(b), .C(c), .Y(y)); endmodule";

test.each([
  ['"A ^ B * C";', "0 0 0 1 0 1 0 0"],
  ['"A B + C\'";', "1 0 1 0 1 0 1 1"],
  ["A + B & !C ;", "0 0 1 0 1 1 1 1"],
  ["(A | B) (C)\n timing () { related_pin : A }", "0 0 0 1 0 1 0 1"],
  ["!(A B)' \n max_capacitance : 1", "0 0 0 0 0 0 1 1"],
  ["A/* or */+\n (C) // the end\n", "0 1 0 1 1 1 1 1"],
  ['"A & \\\n B";', "0 0 0 0 0 0 1 1"],
  ['"\\"A\\" + \\"C\\"";', "0 1 0 1 1 1 1 1"],
])("Liberty's function : %j", async (logic, outputs) => {
  const cell = `cell (G) { ${inputs("A, B, C")} pin (Y) { direction : output\n function : ${logic} } }`;
  expect(await outputsOf(await parsed("f.v", GATE, using(cell)))).toBe(outputs);
});

test.each([
  ["Y=A^B*C", "0 0 0 1 1 1 1 0"],
  ["Y=A+B^C", "0 1 1 0 1 1 1 1"],
  ['"Y" = "A" !B\' ^ C', "0 1 0 1 0 1 1 0"],
])("genlib's %s", async (logic, outputs) => {
  expect(await outputsOf(await parsed("f.v", GATE, { libraries: { "c.genlib": `GATE G 1 ${logic};` } }))).toBe(outputs);
});

const STORAGE = "module m(input k, d, r, s, output q, n); F u(.K(k), .D(d), .R(r), .S(s), .Q(q), .QN(n)); endmodule";

test.each([
  ["L", "L", "00"],
  ["H", "H", "11"],
  ["H", "L", "10"],
  ["L", "H", "01"],
  ["N", "N", "10"],
  ["X", "X", "01"],
])("a set and a clear together, with the variables %s and %s, give %s", async (first, second, both) => {
  const cell = `cell (F) { ff (I, J) { clocked_on : K; next_state : D; clear : R; preset : S;
    clear_preset_var1 : ${first}; clear_preset_var2 : "${second}"; } ${inputs("K, D, R, S")}
    pin (Q) { direction : output; function : I; } pin (QN) { direction : output; function : J; } }`;
  const circuit = await parsed("f.v", STORAGE, using(cell));
  expect(await outputsOf(circuit, ["010", "001", "011"])).toBe(`01 10 ${both}`);
  expect(/the clear wins/.test(circuit.notes.join())).toBe(first === "X");
});

test("a statetable may be a flip-flop, with a node for each output", async () => {
  const cell = `cell (F) { ${inputs("K, D, R, S")}
    statetable ("D K R", "I J") { table : "- - H : - - : L H, H/L R L : - - : H/L L/H, - ~R L : - - : N N"; }
    pin (Q) { direction : output; internal_node : I; } pin (QN) { direction : output; internal_node : J; } }`;
  const circuit = await parsed("f.v", STORAGE, using(cell));
  expect([circuit.flipflops, await outputsOf(circuit, ["100", "000", "100", "110"])]).toEqual([["q"], "xx 10 01 01"]);
});

test("a bank has a flip-flop for each bit of its buses and bundles", async () => {
  const cell = `cell (B) { ff_bank (I, J, 2) { clocked_on : K; next_state : "D ^ E"; } ${inputs("K, E")}
    bus (D) { bus_type : two; direction : input; pin (D[1:0]) { capacitance : 1; } }
    bundle (Q) { members (Q1, Q0); direction : output; function : I; pin (Q0) { function : J; } } }`;
  const text = "module m(input k, e, input [1:0] d, output p, q); B u(.K(k), .E(e), .D(d), .Q1(p), .Q0(q)); endmodule";
  expect(await outputsOf(await parsed("f.v", text, using(cell)), ["010", "111", "000"])).toBe("xx 11 01");
});

test("a clock gate may be described by its attributes alone", async () => {
  const cell = `cell (G) { clock_gating_integrated_cell : latch_posedge_precontrol;
    ${["A:clock", "B:enable", "C:test"].map((pin) => `pin (${pin[0]}) { direction : input; clock_gate_${pin.slice(2)}_pin : true; }`).join(" ")}
    pin (Y) { direction : output; clock_gate_out_pin : true; } }`;
  const text = `module m(input k, e, t, output reg q = 0); G u(.A(k), .B(e), .C(t), .Y(g));
    always @(posedge g) q <= !q; endmodule`;
  expect(await outputsOf(await parsed("f.v", text, using(cell)), ["00", "10", "01", "00"])).toBe("0 0 1 0");
});

test("a cell without a function gives way to a model in another file", async () => {
  const cell = `cell (G) { ${inputs("A, B, C")} pin (Y) { direction : output; } }`;
  const model = { "g.v": "module G(input A, B, C, output Y); and (Y, A, B, C); endmodule" };
  expect(await outputsOf(await parsed("f.v", GATE, using(cell, model)))).toBe("0 0 0 0 0 0 0 1");
});

test.each([
  ["bus (A) { bus_type : none; }", /^2: the bus A of cell G has no type/],
  ['statetable ("A B", "I") { table : "L : - : H"; }', /^2: the statetable of G has a row that does not fit/],
  ["ff (I, J) { clocked_on : A; clocked_on_also : B; next_state : C; }", /^2: G is not a flip-flop on one clock edge/],
  ["ff_bank (I, J, 99999999) { }", /^2: cannot read the variables/],
])("%j is refused", async (group, error) => {
  expect(await refusal("f.v", GATE, using(`cell (G) { ${group} }`))).toMatch(error);
});
