import { describe, expect, test } from "vitest";
import { stuckFaults } from "../../src/circuit/stuck-faults.js";
import { Source } from "../../src/formats/source.js";
import { readGateLevel } from "../../src/formats/verilog/read.js";
import { NotGateLevel } from "../../src/formats/verilog/tokens.js";
import { Random } from "../../src/support/random.js";
import { icarus, outputsOf, parsed, readAll, refusal, SERIAL_ADDER } from "./support.js";

const design = (body) => `module m(a, b, z);\ninput a, b;\noutput z;\n${body}\nendmodule\n`;
const gateLevel = (content) => readGateLevel(new Source({ file: "f.v", content }), { libraries: [] });

test.each([
  ["nand #(1, 2) g(z, a, b);", "1 1 1 0"],
  ["xor (strong0, weak1) (z, a, b, 1'b1);", "1 0 0 1"],
  ["not (x, y, a); and g1(w, x, y), g2(z, w, ~b);", "1 0 0 0"],
  ["(* keep *) wire \\w[0] = a /* and */ & b; assign #1 z = \\w[0] ;", "0 0 0 1"],
  ["wire [0:1] w = {a, b}; wire \\w[0] = b; assign z = w[0] & ~\\w[0] ;", "0 0 1 0"],
  ["wire \\w[0] = b; wire [0:1] w = {a, b}; assign z = w[0] & ~\\w[0] ;", "0 0 1 0"],
  ["supply1 one; supply0 zero; assign {x, z} = {zero, one & b};", "0 1 0 1"],
  ["`define PICK b\n`ifdef PICK\nbuf (z, `PICK);\n`else\n`ifndef X\nbuf (z, a);\n`endif\n`endif", "0 1 0 1"],
  ["// synopsys translate_off\ninitial $display(1);\n// synopsys translate_on\nor (z, a, b); FILL4 f();", "0 1 1 1"],
  ["\\$_MUX_ u(.A(a), .B(1'b0), .S(b), .Y(z));", "0 0 1 0"],
  ["wire [1:0] w; xor g[1:0] (w, {a, b}, a); assign z = w[0] | w[1];", "0 1 1 0"],
  ["wire [0:1] w; \\$_AND_ u[0:1] (.A({a, 1'b1}), .B(b), .Y(w)); assign z = w[1] & !w[0];", "0 1 0 0"],
  ["wire signed [0:-1] w = {a, b}; assign z = w[-1];", "0 1 0 1"],
  ["tri1 up; tri0 down; assign z = a & up | down;", "0 0 1 1"],
  ["wand z; buf (z, a); assign z = b;", "0 0 0 1"],
  ["wor w; not (w, a), (w, b); assign z = w;", "1 1 1 0"],
  ["nor (z, a, b), (z, a, b);", "1 0 0 0"],
  ["pulldown (z); notif0 (z, a, b);", "1 0 0 0"],
  ["tri1 z; assign z = a ? b : 1'bz;", "1 1 0 1"],
  ["\\$_MUX4_ u(.A(1'b0), .B(1'b1), .C(1'b0), .D(1'b0), .S(a), .T(b), .Y(z));", "0 0 1 0"],
  ["n u(a, z);\nendmodule\nmodule n(input i, output o, input e = 1); and (o, i, e);", "0 0 1 1"],
])("%j", async (body, outputs) => {
  expect(() => gateLevel(design(body))).not.toThrow();
  expect(await outputsOf(await parsed("f.v", design(body)))).toBe(outputs);
});

test.each(["altera translate_", "cadence translate_", "xilinx translate_", "pragma synthesis_"])(
  "an initial value under %soff is no power-up value, in a netlist as in RTL",
  async (words) => {
    const body = `reg z; always @(posedge a) z <= b;\n// ${words}off\ninitial z = 1;\n// ${words}on`;
    expect(gateLevel(design(body)).netlist.powerup).toBe("x");
  },
);

test("ports come in the order of their declarations, and a bus from left to right", async () => {
  const circuit = await parsed(
    "f.v",
    "module m(z, a, b); input [1:0] b; input [0:0] a; output [2:4] z; assign z = {a, b}; endmodule",
  );
  expect([circuit.inputs, circuit.outputs]).toEqual([
    ["b[1]", "b[0]", "a"],
    ["z[2]", "z[3]", "z[4]"],
  ]);
  expect(await outputsOf(circuit, ["100", "001"])).toBe("010 100");
});

test("a port may have another name than its nets", async () => {
  const text =
    "module m(.d({\\d[1] , low}), .y(out)); input \\d[1] , low; output out; assign out = \\d[1] & !low; endmodule";
  const circuit = await parsed("f.v", text);
  expect([circuit.inputs, circuit.outputs, await outputsOf(circuit)]).toEqual([["d[1]", "d[0]"], ["y"], "0 0 1 0"]);
});

test("an attribute gives power-up values, also through a wire", async () => {
  const text = `module m(k, d, q); input k, d; (* keep, init = 3'b1x0 *) output [2:0] q; assign q[2] = r;
    \\$_DFF_P_ u[2:0](.C(k), .D(d), .Q({r, q[1:0]})); endmodule`;
  expect(await outputsOf(await parsed("f.v", text), ["1", "1"])).toBe("1x0 111");
});

test("a module may be defined again in the same way, or as a black box", async () => {
  const inner = (body) => `module n(input i, output o); ${body} endmodule\n`;
  const text = inner("") + design("n u(a, z);") + inner("not (o, i);");
  expect(await outputsOf(await parsed("f.v", text + inner("not (o, i);") + inner("")))).toBe("1 1 0 0");
  expect(await refusal("f.v", text + inner("buf (o, i);"))).toMatch(/^8: n is already defined on line 7/);
});

test("an assignment is one macro, an x is warned of, and unused wiring goes", async () => {
  const { value, warnings } = await readAll(
    "f.v",
    design("assign z = a & ~b | b & 1'bx;\nassign alias = a, nothing = 1'b0;"),
  );
  expect([value.macros, warnings]).toEqual([["undefined", "z"], ["f.v: the undefined value x is taken as 0 (line 4)"]]);
});

describe("the ISCAS form", () => {
  const BEHAVIOURAL = "reg Q; always @ (posedge CK) Q <= D;";
  const TRANSISTORS = "trireg S, M; nmos (M, D, LOW); not (H, M); nmos (S, H, CK); not (Q, S); not (LOW, CK);";
  const adder = (dff) => `module dff(CK, Q, D); input CK, D; output Q; ${dff} endmodule
    module adder(GND, VDD, CK, b, a, sum); input GND, VDD, CK, a, b; output sum;
    dff F(CK, carry, next);
    xor X0(half, a, b); xor X1(sum, half, carry);
    and A0(both, a, b); and A1(passed, half, carry); or O0(next, both, passed);
    endmodule`;

  test.each([BEHAVIOURAL, TRANSISTORS])("is the .bench form gate for gate, with %s", async (dff) => {
    const [{ netlist }, bench] = [await parsed("f.v", adder(dff)), await parsed("adder.bench", SERIAL_ADDER)];
    expect(netlist).toEqual(bench.netlist);
    expect(stuckFaults(netlist, { collapsed: true })).toEqual(stuckFaults(bench.netlist, { collapsed: true }));
  });

  test("is refused with transistors that do something else", async () => {
    for (const changed of [TRANSISTORS.replace("not (H", "buf (H"), TRANSISTORS.replace("H, CK", "H, LOW")])
      expect(await refusal("f.v", adder(changed))).toMatch(/^1: dff is made of transistors that form no flip-flop/);
  });
});

test("registers keep their names and initial values, and an asynchronous reset acts at once", async () => {
  const text = `module m(input clk, rst_n, en, output reg [1:0] q = 2'b10, output reg p);
    initial p = 1;
    always @(posedge clk or negedge rst_n) if (!rst_n) q <= 0; else if (en) begin q[0] <= q[1]; q[1] <= ~q[0]; end
    always @(posedge clk) p = en;
  endmodule`;
  gateLevel(text);
  const circuit = await parsed("f.v", text);
  expect([circuit.inputs, circuit.flipflops.toSorted()]).toEqual([
    ["rst_n", "en"],
    ["p", "q[0]", "q[1]"],
  ]);
  expect(await outputsOf(circuit, ["11", "10", "01", "11"])).toBe("101 111 000 001");
});

describe("the top module", () => {
  const inverter = (name) => `module ${name}(input a, output z); not (z, a); endmodule\n`;

  test("is the one that no other uses, test benches aside", async () => {
    const text = `${inverter("inv")}${design("inv u(.z(z), .a(b));")}module tb; m dut(x, y, z); initial #5 $finish; endmodule`;
    expect((await parsed("f.v", text)).name).toBe("m");
    expect((await parsed("f.v", text, { top: "inv" })).name).toBe("inv");
  });

  test("has the file's name, or must be chosen", async () => {
    expect((await parsed("q.v", inverter("p") + inverter("q"))).name).toBe("q");
    expect(await refusal("f.v", inverter("p") + inverter("q"))).toMatch(/could be p or q = choose one: with top = "p"/);
  });

  test("is the one that a test bench runs, and stays a netlist beside spare RTL", () => {
    const spare = "module sum(input a, b, output z); assign z = a + b; endmodule\n";
    const bench = "module tb; integer i; initial #5 $finish; q dut(x, y); endmodule";
    expect(gateLevel(inverter("p") + inverter("q") + spare + bench).netlist.name).toBe("q");
  });

  test("may include files", async () => {
    const text = `\`include "inv.v"\n${design("inv u(a, z);")}`;
    expect(await outputsOf(await parsed("f.v", text, { files: { "inv.v": inverter("inv") } }))).toBe("1 1 0 0");
    expect(await refusal("f.v", text)).toMatch(/^1: cannot find the file that this includes/);
  });
});

test.each([
  ["NAND2 u1(y, a, b);\nINV u2(z, y);", /^4: cells INV and NAND2 are not defined/],
  ["nor (z, a, y);\nnor (y, b, z);", /combinational loop through y and z/],
  ["not (z, a);\nassign z = b;", /^5: net z has two drivers = the other is on line 4/],
  ["bufif1 (z, a, b);", /^4: the output z has a three-state driver = declare it inout/],
  ["wire [3:0] w; assign z = w[4];", /^4: w has only the bits \[3:0\]/],
  ["wire [2:0] w; not g[1:0] (w, a);", /^4: a pin of 2 gates takes 1 or 2 bits, not 3/],
  ["wire [2:0] w; \\$_NOT_ u[1:0] (.A(a), .Y(w));", /^4: port Y of 2 instances of \$_NOT_ takes 1 or 2 bits, not 3/],
  ["pmos (z, a, b);", /^4: m has a pmos, and transistors are not read/],
  ["and (z, a, c);", /^4: nothing drives net c/],
  ["m u(a, b, z);", /^4: m instantiates itself/],
  ["n u(a, z, b);\nendmodule\nmodule n(input i, output o); not (o, i);", /^4: n has 2 ports, not 3/],
  ["", /^1: m is a black box/],
  ["/* open", /^4: this \/\* is never closed/],
  ["`define A `A\nbuf (z, `A);", /^5: the limit is 1,000 levels of nesting/],
])("%j is refused", async (body, error) => {
  expect(await refusal("f.v", design(body))).toMatch(error);
});

test("a file that is cut short says so", async () => {
  expect(await refusal("f.v", "module m(input a, output z);\nnot (z,")).toMatch(/^2: the file ends inside a module/);
});

test.each([
  "assign z = a + b;",
  "wire signed w = a; wire [1:0] v = w; assign z = v[1];",
  "parameter P = 1; assign z = P;",
  "reg z; always @* z = a;",
  "reg y, z; always @(posedge a) begin y = b; z = y; end",
  "reg z = 1;",
  "assign z = 1'bz;",
  "assign z = a === 1'bx;",
  "assign z = a & 1'bz;",
  "\\$not #(.A_WIDTH(1)) u(.A(a), .Y(z));",
  "n #(2) u(a, z);\nendmodule\nmodule n(input i, output o); parameter P = 1; not (o, i);",
])("%j is left to Yosys", (body) => {
  expect(() => gateLevel(design(body))).toThrow(NotGateLevel);
});

test("random expressions have the value that Icarus Verilog gives them", async (context) => {
  const random = new Random(3);
  const LEAVES = ["a", "b", "c", "a[2]", "a[1:0]", "b[1]", "1'b1", "3'd5", "2'h2", "0", "1", "'b10"];
  const expression = (depth, sized) => {
    if (depth === 0) return random.pick(sized ? LEAVES.slice(0, -3) : LEAVES);
    const part = (inBraces = sized) => expression(random.below(depth), inBraces);
    const operator = () => random.pick(["&", "|", "^", "~^", "&&", "||"]);
    return random.pick([
      () => `(${random.pick(["~", "!", "&", "|", "^", "~&", "~|", "~^"])}${part()})`,
      () => `(${part()} ${operator()} ${part()} ${operator()} ${part()})`,
      () => `(${part()} ${random.pick(["==", "!=", "===", "!=="])} ${part()} ${operator()} ~${part()})`,
      () => `(${part()} ? ${part()} : ${part()} ? ${part()} : ${part()})`,
      () => `{${part(true)}, {2{${part(true)}}}}`,
    ])();
  };
  const widths = Array.from({ length: 120 }, () => 1 + random.below(6));
  const names = widths.map((_, i) => `z${i}`);
  const text = `module m(input [3:0] a, input [0:3] b, input c, ${widths.map((width, i) => `output [${width - 1}:0] z${i}`)});
    ${names.map((name) => `assign ${name} = ${expression(4)};`).join("\n")}\nendmodule\n`;
  const bench = `module tb; reg [8:0] v; integer i; ${widths.map((width, i) => `wire [${width - 1}:0] z${i};`).join(" ")}
    m dut(v[8:5], v[4:1], v[0], ${names});
    initial for (i = 0; i < 512; i = i + 1) begin v = i; #1 $display("%b", {${names}}); end endmodule`;
  const expected = icarus(context, text + bench);
  gateLevel(text);
  expect((await outputsOf(await parsed("m.v", text))).split(" ")).toEqual(expected);
});
