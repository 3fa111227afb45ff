import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { faninsOf, netNamed } from "../../src/circuit/netlist.js";
import { compare } from "../../src/compare/compare.js";
import { scratchFolder } from "../support/outside.js";
import { BLIF_CELLS, GENLIB_CELLS, LIBERTY_CELLS, VERILOG_CELLS } from "./libraries.js";
import { outputsOf, parsed, readAll, refusal, yosys } from "./support.js";

const LIBRARIES = {
  "cells.v": VERILOG_CELLS,
  "cells.lib": LIBERTY_CELLS,
  "cells.genlib": GENLIB_CELLS,
  "cells.blif": BLIF_CELLS,
};
const using = (name) => ({ libraries: { [name]: LIBRARIES[name] } });
const pinsOf = ({ netlist }, net) => Array.from(faninsOf(netlist, netNamed(netlist, net)), (pin) => netlist.names[pin]);

const NETLISTS = {
  "f.v": `module f(input a, b, c, output y, z); ND2 u1(.Y(n), .A(a), .B(b));
    AOI u2(.A(n), .B(c), .C(b), .Y(y)); MX u3(.A(a), .B(c), .S(b), .Y(z)); endmodule`,
  "f.blif": ".inputs a b c\n.outputs y z\n.gate ND2 A=a B=b Y=n\n.gate AOI A=n B=c C=b Y=y\n.subckt MX A=a B=c S=b Y=z",
};

describe.each(Object.keys(LIBRARIES))("with %s", (library) => {
  test.each(Object.entries(NETLISTS))("each cell of %s is one macro", async (file, text) => {
    const circuit = await parsed(file, text, using(library));
    expect([circuit.macros, pinsOf(circuit, "y")]).toEqual([
      ["n", "y", "z"],
      ["n", "c", "b"],
    ]);
    expect(await outputsOf(circuit)).toBe("10 00 00 01 11 01 00 01");
  });
});

describe.each(["cells.v", "cells.lib"])("the storage of %s", (library) => {
  test("is one flip-flop a cell, named by its net", async () => {
    const text = `module f(input clk, rn, sn, d, output q, rbar);
      ND2 tree(.A(clk), .B(clk), .Y(low)); not (k, low); wire spare;
      FF u1(.D(d), .CK(k), .RN(rn), .SN(sn), .Q(q), .QN(spare));
      FF u2(.D(q), .CK(clk), .RN(1'b1), .SN(1'b1), .Q(), .QN(rbar)); endmodule`;
    const circuit = await parsed("f.v", text, using(library));
    expect([circuit.inputs, circuit.flipflops]).toEqual([
      ["rn", "sn", "d"],
      ["q", "u2.Q"],
    ]);
    expect(circuit.macros).not.toContain("spare");
    expect(await outputsOf(circuit, ["111", "011", "100", "110", "110"], "reset")).toBe("01 01 11 10 00");
  });

  test("is refused by name where it is a latch", async () => {
    const text = "module f(input d, g, output q); LAT u(.D(d), .G(g), .Q(q)); endmodule";
    expect(await refusal("f.v", text, using(library))).toMatch(/^1: q is a latch/);
  });
});

test("a cell of two independent flip-flops keeps both", async () => {
  const cell = `module TWO(input k, r, a, b, output reg p, q);
    always @(posedge k or posedge r) if (r) {p, q} <= 0; else {p, q} <= {a, b}; endmodule`;
  const text = "module f(input k, r, a, b, output p, q); TWO u(k, r, a, b, p, q); endmodule";
  expect(await outputsOf(await parsed("f.v", text, { libraries: { "c.v": cell } }), ["010", "000"])).toBe("xx 10");
});

test("a library defines what the design has only as a black box", async () => {
  const text =
    "module ND2(input A, B, output Y); endmodule module f(input a, output z); ND2 u(.A(a), .B(a), .Y(z)); endmodule";
  expect(await refusal("f.v", text)).toMatch(/ND2 is a black box/);
  expect(await outputsOf(await parsed("f.v", text, using("cells.genlib")))).toBe("1 0");
});

test("a primitive's gaps are warned of only where they can reach an output", async () => {
  const library = `primitive gate(y, a, e); output y; input a, e; table 0 1 : 0; 1 1 : 1; endtable endprimitive
    module USED(input A, E, output Y); gate (Y, A, E); endmodule
    module UNUSED(input A, E, output Y); gate (checked, A, E); buf (copy, A); gate (A, copy, 1'b1); and (Y, A, E); endmodule`;
  const using = (cell) =>
    readAll("f.v", `module f(input a, b, output z); ${cell} u(a, b, z); endmodule`, { libraries: { "c.v": library } });
  expect((await using("USED")).warnings).toEqual([expect.stringMatching(/gate leaves its output unknown/)]);
  expect(await using("UNUSED")).toMatchObject({ warnings: [], value: { macros: ["z"] } });
});

test("power pins are taken to be powered, and a pull resistor is a constant", async () => {
  const library = `primitive keep(q, d, k, up, down); output q; reg q; input d, k, up, down;
      table 0 r 1 0 : ? : 0; 1 r 1 0 : ? : 1; ? f 1 0 : ? : -; ? ? * ? : ? : x; endtable
    endprimitive
    module FF(input D, K, output Q); supply1 up; supply0 down; 
      \`ifdef FUNCTIONAL keep \`UNIT_DELAY (Q, D, K, up, down); \`endif endmodule
    module TIE(output HI, LO); pullup p(HI); pulldown (LO); endmodule`;
  const text = `module f(inout VPWR, input k, a, output q, one);
    FF u(.VPWR(VPWR), .D(a), .K(k), .Q(q)); TIE t(.HI(one), .LO()); endmodule`;
  const circuit = await parsed("f.v", text, { libraries: { "c.v": library } });
  expect([circuit.inputs, circuit.macros, await outputsOf(circuit, ["1", "0", "0"])]).toEqual([
    ["a"],
    ["one"],
    "x1 11 01",
  ]);
});

test("a table that is unknown only without power is one macro", async () => {
  const library = `primitive good(y, a, VPWR, VGND); output y; input a, VPWR, VGND; table 0 1 0 : 0; 1 1 0 : 1; endtable endprimitive
    module INV(input A, VPWR, VGND, output Y); not (n, A); good (Y, n, VPWR, VGND); endmodule`;
  const text =
    "module f(input vccd1, vssd1, a, output z); INV u(a, vccd1, vssd1, z); TAP t(.P(vccd1), .G(vssd1)); endmodule";
  const { value, warnings } = await readAll("f.v", text, { libraries: { "c.v": library } });
  expect([value.inputs, value.macros, warnings]).toEqual([["a"], ["z"], []]);
});

test("a pin that the library lacks is a power pin only on an inout port, and where no other is missing", async () => {
  const text = (port, pins) => `module f(input a, ${port} up, output z); ND2 u(${pins}, .HIGH(up), .Y(z)); endmodule`;
  expect((await parsed("f.v", text("inout", ".A(a), .B(a)"), using("cells.lib"))).inputs).toEqual(["a"]);
  for (const wrong of [text("input", ".A(a), .B(a)"), text("inout", ".A(a)")])
    expect(await refusal("f.v", wrong, using("cells.lib"))).toMatch(/ND2 has no port HIGH/);
});

test("only a Verilog library tells in which order to connect ports", async () => {
  const text = "module f(input a, output z); ND2 u(a, a, z); endmodule";
  expect(await outputsOf(await parsed("f.v", text, using("cells.v")))).toBe("1 0");
  expect(await refusal("f.v", text, using("cells.lib"))).toMatch(/^1: the ports of ND2 are connected in order/);
});

test("of Yosys's set and reset, the reset wins", async () => {
  const text = ".inputs k s r d\n.outputs q\n.subckt $_DFFSR_PNP_ C=k S=s R=r D=d Q=q";
  expect(await outputsOf(await parsed("f.blif", text), ["100", "000", "011", "101", "111", "101", "100"])).toBe(
    "x 1 0 0 0 0 1",
  );
});

test.each([
  ["hello", /c.lib defines no cells/],
  ["library (x) {\ncell (ND2) {\n", /^2: the file ends inside "cell"/],
  [
    'library (x) { cell (ND2) {\npin (Y) { direction : output; function : "A +"; } } }',
    /^2: cannot read the function "A \+"/,
  ],
  ["library (x) { cell (ND2) {\npin (Y) { direction : output; } } }", /^2: cell ND2 gives no function for Y/],
  ["GATE ND2 1 Y !A;", /^1: a gate is written/],
])("the library %j is refused", async (library, error) => {
  const text = "module f(input a, output z); ND2 u(a, a, z); endmodule";
  expect(await refusal("f.v", text, { libraries: { "c.lib": library } })).toMatch(error);
});

test("Yosys's own cells have the function that Yosys gives them", async (context) => {
  const gates =
    "BUF:A NOT:A AND:AB NAND:AB OR:AB NOR:AB XOR:AB XNOR:AB ANDNOT:AB ORNOT:AB MUX:ABS NMUX:ABS AOI3:ABC OAI3:ABC AOI4:ABCD OAI4:ABCD";
  const flipflops = "DFF_P: DFF_PN1:R DFFE_PN:E DFFE_PP0N:RE SDFF_PP1:R SDFFE_PN0P:RE SDFFCE_PP1N:RE";
  const cells = `${gates} ${flipflops}`.split(" ").map((cell, i) => {
    const [type, pins] = cell.split(":");
    const ends = type.includes("DFF") ? `C=clk D=D Q=z${i}` : `Y=z${i}`;
    return `.subckt $_${type}_ ${Array.from(pins, (pin) => `${pin}=${pin}`).join(" ")} ${ends}`;
  });
  const text = `.model m\n.inputs clk A B C D E R S\n.outputs ${cells.map((_, i) => `z${i}`).join(" ")}\n${cells.join("\n")}\n.end\n`;
  const cwd = scratchFolder(context);
  writeFileSync(join(cwd, "cells.blif"), text);
  yosys(context, ["read_blif cells.blif", "async2sync", "techmap", "dffunmap", "write_blif plain.blif"], cwd);
  const [ours, theirs] = [await parsed("f.blif", text), await parsed("f.blif", readFileSync(join(cwd, "plain.blif")))];
  expect(await compare(ours, theirs, { start: "reset" })).toMatchObject({ verdict: "equivalent" });
});
