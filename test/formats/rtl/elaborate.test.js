import { expect, test } from "vitest";
import { allBits, response, step } from "../../support/brute-force.js";
import { elaborated as load, loadFiles, refusal as refused } from "./support.js";

const refusal = (text, options) => refused(load(text, options));

test("registers keep their names, order, encoding and initial values, and the clock is no input", async () => {
  const circuit = await load(`
    module light(input clk, input go, output [1:0] lamp, output busy);
      localparam RED = 4'b0001, GREEN = 4'b0010, AMBER = 4'b0100;
      reg [3:0] state = RED;
      reg twin_b, twin_a;
      wire [3:0] alias_of_state = state;
      always @(posedge clk) begin
        case (state) RED: if (go) state <= GREEN; GREEN: state <= AMBER; default: state <= RED; endcase
        twin_a <= go; twin_b <= go;
      end
      assign lamp = alias_of_state[2:1];
      assign busy = twin_a & twin_b;
    endmodule`);
  expect(circuit).toMatchObject({
    name: "light",
    inputs: ["go"],
    outputs: ["lamp[1]", "lamp[0]", "busy"],
    flipflops: ["state[3]", "state[2]", "state[1]", "state[0]", "twin_b", "twin_a"],
    notes: ["clk is the clock, so it is not among the inputs"],
  });
  expect(circuit.netlist.powerup).toBe("0001xx");
  expect(response(circuit.netlist, ["0", "1", "0", "0", "0"], circuit.reset)).toEqual([
    "000",
    "000",
    "011",
    "100",
    "000",
  ]);
});

test("arithmetic on buses of either direction gives the right numbers", async () => {
  const { netlist, inputs } = await load(`
    module sums(input [2:0] a, input [1:2] b, output [4:0] product, output less, output [2:0] shifted);
      assign product = a * b, less = a < b, shifted = a >> b;
    endmodule`);
  expect(inputs).toEqual(["a[2]", "a[1]", "a[0]", "b[1]", "b[2]"]);
  for (const input of allBits(5)) {
    const [a, b] = [parseInt(input.slice(0, 3), 2), parseInt(input.slice(3), 2)];
    expect(parseInt(step(netlist, input).output, 2)).toBe(((a * b) << 4) | ((a < b) << 3) | (a >> b));
  }
});

test("an asynchronous reset shows in the cycle in which it is asserted", async () => {
  const circuit = await load(
    `module counter(input logic clk, rst_n, output logic [1:0] count);
       always_ff @(posedge clk or negedge rst_n) if (!rst_n) count <= 2'd2; else count <= count + 1;
     endmodule`,
  );
  expect(response(circuit.netlist, ["1", "0", "1", "1", "1"], "00")).toEqual(["00", "10", "10", "11", "00"]);
});

test("an asynchronous set and reset keep their priority", async () => {
  const { netlist } = await load(`
    module flag(input clk, set, clear, d, output reg q);
      always @(posedge clk or posedge set or posedge clear) if (set) q <= 1; else if (clear) q <= 0; else q <= d;
    endmodule`);
  expect(
    allBits(3)
      .map((input) => step(netlist, input, "0").next)
      .join(""),
  ).toBe("01001111");
});

test("instances, memories, enumerations, libraries and included files", async () => {
  const design = `
    \`include "../sizes.svh"
    module top(input logic clk, write, address, input logic [\`W-1:0] data, output logic [\`W-1:0] read, output logic odd);
      typedef enum logic {EVEN, ODD} phase_t;
      phase_t phase = ODD;
      logic [\`W-1:0] store [2];
      always_ff @(posedge clk) begin
        if (write) store[address] <= data;
        phase <= phase == ODD ? EVEN : ODD;
        assert (data != 0);
      end
      assign read = store[address];
      delay late(.clk, .d(phase), .q(odd));
    endmodule
    module bench; top dut(); initial #5 $finish; endmodule`;
  const library = `module delay(input clk, d, output q); reg held = 0; always @(posedge clk) held <= d; assign q = held; endmodule
    module unused(input a, output y); assign y = a; endmodule`;
  const circuit = await loadFiles(
    { "rtl/top.sv": design, "sizes.svh": "`define W 2\n" },
    { libraries: [{ file: "cells.v", content: library }] },
  );
  expect(circuit.flipflops.toSorted()).toEqual([
    "late.held",
    "phase",
    "store[0][0]",
    "store[0][1]",
    "store[1][0]",
    "store[1][1]",
  ]);
  expect(response(circuit.netlist, ["1110", "0100", "0000"], circuit.reset)).toEqual(["000", "101", "000"]);
});

test("a loop counter that two processes share is no net with two drivers, and no register", async () => {
  const { flipflops, netlist } = await load(`
    module mirror(input clk, input [1:0] a, output reg [1:0] now, output reg [1:0] later);
      integer i;
      always @* for (i = 0; i < 2; i = i + 1) now[i] = a[1 - i];
      always @(posedge clk) for (i = 0; i < 2; i = i + 1) later[i] <= now[i];
    endmodule`);
  expect(flipflops).toEqual(["later[1]", "later[0]"]);
  expect(response(netlist, ["01", "00"], "00")).toEqual(["1000", "0010"]);
});

test("the top module is the one that no other uses, or the one asked for", async () => {
  const text =
    "module a(input x, output y); assign y = x; endmodule\nmodule b(input x, output y); assign y = ~x; endmodule";
  expect(await refusal(text)).toMatchObject({ message: "the top module could be a or b" });
  expect(await refusal(text, { top: "c" })).toMatchObject({ message: "design.v has no module c" });
  expect(step((await load(text, { top: "b" })).netlist, "0").output).toBe("1");
});

test.for([
  ["reg p, q;\nalways @(posedge a) p <= c;\nalways @(posedge p) q <= b;\nassign y = q;", /q is clocked by p/, 4],
  ["reg q;\nalways @(posedge a) q <= c & a;\nassign y = q;", /the clock a is also data/, 3],
  ["reg held;\nalways @* if (a) held = b;\nassign y = ~held;", /held is a latch/, 3],
  [
    "wire p, q;\nassign p = a & q;\nassign q = b | p;\nassign y = ~q;",
    /combinational loop through (p and q|q and p)/,
    3,
  ],
  [
    "reg r [0:1];\nalways @(posedge a) r[c] <= 0;\nalways @(posedge b) r[c] <= 1;\nassign y = r[c];",
    /memory is written at two different clock edges/,
    2,
  ],
  ["assign y = a ? b : 1'bz;", /y has a three-state driver/, 2],
  ["assign y = a;\nassign y = b;", /net y has two drivers/, 1],
  ["wire loose;\nassign y = a & loose;", /nothing drives net loose/, 2],
  ["\nnand_gate g(a, b, y);", /the module nand_gate is not defined/, 3],
  ["\nassign y = a + ;", /syntax error/, 3],
  ["logic q;\nalways_comb q = a;\nassign y = q + ;", /syntax error/, 4],
])("refuses by name and line: %s", async ([body, message, line]) => {
  const error = await refusal(`module m(input a, b, c, output y);\n${body}\nendmodule`);
  expect(error).toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
    file: "design.v",
    line,
  });
});

test.for([
  ["module m(input a, output y);\nm inner(a, y);\nendmodule", "instantiate itself"],
  ["module m(input a, output y);\nassign y =\u00a0a;\nendmodule", "not ASCII"],
  ["package p; localparam N = 1; endpackage\nmodule m import p::*; (input a, output y);\nendmodule", "import"],
])("an error of Yosys's that hides its cause gets a hint: %s", async ([text, hint]) => {
  expect(await refusal(text)).toMatchObject({ name: "InputError", hint: expect.stringContaining(hint) });
});
