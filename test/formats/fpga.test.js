import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { Random } from "../../src/support/random.js";
import { need, program } from "../support/outside.js";
import { icarus, outputsOf, parsed, readAll, refusal } from "./support.js";

/** A cell, its outputs, its inputs and its parameters. `A:3` has three bits, and `INIT:8` is eight random ones. */
const XILINX = [
  ...[1, 2, 3, 4, 5, 6].map((n) => [`LUT${n}`, "O", "I0 I1 I2 I3 I4 I5".slice(0, 3 * n - 1), `INIT:${2 ** n}`]),
  ["LUT6_2", "O5 O6", "I0 I1 I2 I3 I4 I5", "INIT:64"],
  ["CARRY4", "O:4 CO:4", "CI CYINIT DI:4 S:4"],
  ["CARRY8", "O:8 CO:8", "CI CI_TOP DI:8 S:8"],
  ["MUXF7", "O", "I0 I1 S"],
  ["MUXCY", "O", "CI DI S"],
  ["XORCY", "O", "CI LI"],
  ["INV", "O", "I"],
  ...["R:R", "S:S", "C:CLR", "P:PRE"].flatMap((kind) => {
    const [letter, pin] = kind.split(":");
    const cell = [`FD${letter}E`, "Q", `C CE D ${pin}`];
    return [
      [...cell, "INIT:1"],
      [...cell, `INIT:1 IS_D_INVERTED=1 IS_${pin}_INVERTED=1`],
    ];
  }),
  ["SRL16E", "Q", "CLK CE D A0 A1 A2 A3", "INIT:16"],
  ["SRLC32E", "Q Q31", "CLK CE D A:5", "INIT:32"],
  ["RAM32X1S", "O", "WCLK WE D A0 A1 A2 A3 A4", "INIT:32"],
  ["RAM128X1D", "SPO DPO", "WCLK WE D A:7 DPRA:7", "INIT:128"],
  ["RAM32M", "DOA:2 DOD:2", "WCLK WE DIA:2 DID:2 ADDRA:5 ADDRD:5", "INIT_A:64 INIT_D:64"],
  ["RAM64M8", "DOB DOH", "WCLK WE DIB DIH ADDRB:6 ADDRH:6", "INIT_B:64 INIT_H:64"],
];
const ICE40 = [
  ["SB_LUT4", "O", "I0 I1 I2 I3", "LUT_INIT:16"],
  ["SB_CARRY", "CO", "I0 I1 CI"],
  ...["", "E"].flatMap((enable) =>
    ["", "R", "S", "SR", "SS"].map((force) => [`SB_DFF${enable}${force}`, "Q", `C D ${enable} ${force.slice(-1)}`]),
  ),
  ...["011001", "010100", "011101"].map((type) => [
    "SB_IO",
    "PACKAGE_PIN D_IN_0",
    "INPUT_CLK OUTPUT_CLK CLOCK_ENABLE D_OUT_0",
    `PIN_TYPE=6'b${type}`,
  ]),
];
const WIDTH = 24;

test.for([
  ["xilinx", XILINX],
  ["ice40", ICE40],
])("the primitives of %s behave as Yosys's models do in Icarus Verilog", async ([family, cells], context) => {
  const models = join(dirname(realpathSync(program(context, "yosys"))), "..", "share", "yosys", family, "cells_sim.v");
  need(context, existsSync(models), "Yosys's models of FPGA cells");
  const random = new Random(5);
  const bits = (count) => Array.from({ length: count }, () => random.below(2)).join("");
  const each = (list, text) => (list.match(/\S+/g) ?? []).map((word) => text(...word.split(/[:=]/), word));
  let outputs = 0;
  const instances = cells.map(([name, outs, ins, parameters = ""], i) => {
    const size = (width) => Number(width) || 1;
    const values = each(
      parameters,
      (key, value, word) => `.${key}(${word.includes("=") ? value : `${value}'b${bits(+value)}`})`,
    );
    const some = (width) => `{${Array.from({ length: size(width) }, () => `x[${random.below(WIDTH)}]`)}}`;
    const pins = [
      ...each(
        outs,
        (pin, width) => `.${pin}(y[${outputs + size(width) - 1}:${(outputs += size(width)) - size(width)}])`,
      ),
      ...each(ins, (pin, width) => `.${pin}(${/^C$|CLK$/.test(pin) ? "k" : some(width)})`),
    ];
    return `${name} ${values.length > 0 ? `#(${values})` : ""} u${i}(${pins});`;
  });
  const text = `module m(input k, input [${WIDTH - 1}:0] x, output [${outputs - 1}:0] y); ${instances.join("\n")} endmodule\n`;
  const patterns = Array.from({ length: 300 }, () => bits(WIDTH));
  const steps = patterns.map((pattern) => `x = ${WIDTH}'b${pattern}; #1 $display("%b", y); k = 1; #1 k = 0;`);
  const bench = `module tb; reg k = 0; reg [${WIDTH - 1}:0] x; wire [${outputs - 1}:0] y; m u(k, x, y);
    initial begin #1 ${steps.join("\n")} end endmodule`;
  const expected = icarus(context, text + bench, "-DNO_ICE40_DEFAULT_ASSIGNMENTS", models);
  expect((await outputsOf(await parsed("f.v", text), patterns)).split(" ")).toEqual(expected);
  expect(expected.at(-1)).toMatch(/^[01]+$/);
});

describe("a netlist from Quartus", () => {
  const hidden = (name, values) =>
    `// synopsys translate_off\n${Object.entries(values)
      .map(([key, value]) => `defparam \\${name} .${key} = ${value};`)
      .join("\n")}\n// synopsys translate_on`;
  const head = `wire gnd, vcc, unknown; assign gnd = 1'b0; assign vcc = 1'b1; assign unknown = 1'bx;
    tri1 devclrn; tri1 devpor; tri1 devoe; initial $sdf_annotate("m.sdo");`;

  test("has its truth tables where synthesis does not look", async () => {
    const text = `module m(clk, rn, a, b, c, sum, q); input clk, rn, a, b, c; output sum, q; ${head}
      hard_block spare(.devpor(devpor));
      cycloneive_io_ibuf \\clk~input (.i(clk), .ibar(gnd), .o(k));
      cycloneive_clkctrl tree(.ena(vcc), .inclk({vcc, vcc, vcc, k}), .clkselect(2'b00), .devpor(devpor), .outclk(g));
      ${hidden("tree", { ena_register_mode: '"none"' })}
      cycloneive_lcell_comb \\add~0 (.dataa(a), .datab(b), .datac(gnd), .datad(vcc), .cin(c), .combout(s), .cout(carry));
      ${hidden("add~0", { lut_mask: "16'h96E8", sum_lutc_input: '"cin"' })}
      cycloneive_io_obuf out(.i(!s), .oe(vcc), .seriesterminationcontrol(16'b0), .devoe(devoe), .o(sum), .obar());
      dffeas r(.clk(g), .d(carry), .asdata(vcc), .clrn(rn), .aload(gnd), .ena(vcc), .devclrn(devclrn), .q(q), .prn(vcc));
      ${hidden("r", { power_up: '"high"' })}
      endmodule
      module hard_block(devpor); input devpor; wire gnd; assign gnd = 1'b0; endmodule`;
    const { value, warnings } = await readAll("m.vo", text);
    expect([value.inputs, value.flipflops, warnings]).toEqual([["rn", "a", "b", "c"], ["q"], []]);
    expect(await outputsOf(value, ["1100", "1011", "1111", "0110", "1000"])).toBe("01 10 01 10 10");
    expect(value.notes.join()).toMatch(/primitives of Altera \(Intel\): cycloneive_clkctrl, /);
  });

  test("adds in an adaptive module, and has a pad", async () => {
    const text = `module m(input a, b, c, inout p, output [1:0] s); ${head}
      cyclonev_lcell_comb u(.dataa(a), .datab(b), .cin(c), .sumout(s[0]), .cout(s[1]));
      ${hidden("u", { lut_mask: "64'h000033330000AAAA" })}
      cyclonev_io_obuf o(.i(a), .oe(b), .o(line)); assign p = line; endmodule`;
    const circuit = await parsed("m.vo", text);
    expect(circuit.outputs).toEqual(["p_out", "p_enable", "s[1]", "s[0]"]);
    expect(await outputsOf(circuit, ["0000", "1000", "0110", "1110"])).toBe("0000 1001 0110 1111");
  });
});

const design = (body) => `module m(input a, b, c, output y);\n${body}\nendmodule\n`;
const LUT = design("LUT3 #(.INIT(8'hca)) u(.I0(a), .I1(b), .I2(c), .O(y));");
const PICKS = "0 0 0 1 1 0 1 1";
const model = (body) =>
  `module LUT3(O, I0, I1, I2); output O; input I0, I1, I2; parameter [7:0] INIT = 0; ${body} endmodule`;

test.each([
  "assign O = INIT[{I2, I1, I0}];",
  "assign O = INIT >> {I2, I1, I0};",
  "localparam N = 2 ** 2; wire [N-1:0] h = I2 ? INIT[2*N-1:N] : INIT[N-1:0]; reg O; always @* O = h[{I1, I0}];",
  "assign O = I0 === 1'bx ? 1'bx : INIT[{I2, I1, I0}];",
  "reg O; always @* case ({I2, I1}) 0: O = INIT[I0]; 2'b01: O = I0; 2, 3: O = I1; default: O = 1'bx; endcase",
  "function f(input [2:0] i); f = INIT[i]; endfunction assign O = f({I2, I1, I0});",
])("a look-up table is one macro with the model %j", async (body) => {
  const circuit = await parsed("f.v", LUT, { libraries: { "c.v": model(body) } });
  expect([circuit.macros, await outputsOf(circuit)]).toEqual([["y"], PICKS]);
  expect(/built-in/.test(circuit.notes.join())).toBe(body.startsWith("function"));
});

test.each([
  ["f.v", design("LUT3 u(.I0(a), .I1(b), .I2(c), .O(y)); defparam u.INIT = 202;")],
  ["f.v", design("LUT3 #({4'hc, 4'ha}) u(y, a, b, c);") + model("assign O = INIT[{I2, I1, I0}];")],
  ["f.v", design("\\$lut #(.WIDTH(32'sd3), .LUT(8'hca)) u(.A({c, b, a}), .Y(y));")],
  ["f.v", design("SB_LUT4 #(.LUT_INIT(16'hcaca)) u(.I0(a), .I1(b), .I2(c), .O(y));")],
  ["f.v", `${LUT}module glbl(); tri1 up; wire GSR; assign (weak1, weak0) GSR = up; initial #9 $finish; endmodule`],
  [
    "f.blif",
    ".inputs a b c\n.outputs y\n.subckt $lut A[0]=a A[1]=b A[2]=c Y=y\n.cname u\n.param LUT 11001010\n.param WIDTH 011",
  ],
])("and with its table given as in %s %j", async (file, text) => {
  const circuit = await parsed(file, text);
  expect([circuit.macros, await outputsOf(circuit)]).toEqual([["y"], PICKS]);
});

test("a library's own model wins over the built-in one, and a parameter that it lacks is warned of", async () => {
  const libraries = { "c.v": model("assign O = INIT[{I0, I1, I2}];") };
  const { value, warnings } = await readAll("f.v", LUT.replace("#(", '#(.LOC("A1"), '), { libraries });
  expect([await outputsOf(value), warnings]).toEqual(["0 1 0 1 0 0 1 1", [expect.stringMatching(/no parameter LOC/)]]);
});

test("a clock buffer's enable, an inverted clock and a pad keep their meaning", async () => {
  const text = `module m(input k, e, t, inout p, output q); BUFGCE g(.I(k), .CE(e), .O(gated));
    IOBUF io(.IO(p), .I(q), .T(t), .O(d)); FDRE r(.C(gated), .D(d), .Q(q)); endmodule`;
  expect(await outputsOf(await parsed("f.v", text), ["001", "111", "000", "100", "000"])).toBe("010 000 111 111 010");
  const falling = await parsed("f.v", design("FDRE #(.IS_C_INVERTED(1'b1)) r(.C(a), .D(b), .Q(y));"));
  expect(falling.design.edges).toEqual([{ clock: "a", falling: true }]);
});

test.each([
  ["LUT1 u(.I0(a), .O(y));", /^2: u, a LUT1, has no INIT/],
  [
    "SB_IO #(.PIN_TYPE(6'b010000)) u(.PACKAGE_PIN(y));",
    /^2: u, a SB_IO, has parameters that its built-in model does not/,
  ],
  ["INV u(.A(a), .Y(y));", /^2: cell INV is not defined/],
  ['RAMB18E1 #(.T(-1.5), .MODE("TDP")) u(.CLK(a), .DO(y));', /^2: cell RAMB18E1 is not defined/],
  ["`pragma protect begin_protected", /^2: this part of the file is encrypted/],
])("%j is refused", async (body, error) => {
  expect(await refusal("f.v", design(body))).toMatch(error);
});
