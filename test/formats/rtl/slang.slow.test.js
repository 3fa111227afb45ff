import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { need } from "../../support/outside.js";
import { cliPath } from "../../support/script.js";
import { withFiles } from "../support.js";

const FILES = {
  "types.sv": `package types;
    typedef enum bit [1:0] {IDLE, BUSY, DONE} state_t;
    localparam WORDS = 3;
  endpackage
  interface link #(parameter W = 1); logic [W-1:0] data; logic valid; modport sink(input data, valid); endinterface`,
  "top.sv": `module top import types::*; #(parameter type data_t = logic, parameter FILE = "") (
      input clk, rst_n, valid, input data_t lanes [2], output data_t held, output logic [3:0] word, output state_t state);
    link #($bits(data_t)) bus();
    assign bus.valid = valid, bus.data = lanes[0] - lanes[1];
    keeper unit(clk, rst_n, bus, held);
    logic [3:0] rom [WORDS];
    initial $readmemh(FILE, rom);
    always_comb case (state) 2'bx0: word = 0; default: word = rom[state]; endcase
    always_ff @(posedge clk) state <= state == DONE ? IDLE : state_t'(state + 1);
    sequence twice; valid ##1 valid; endsequence
    cover property (@(posedge clk) twice);
  endmodule
  module keeper(input clk, rst_n, link.sink bus, output logic [2:0] q);
    logic open;
    always_latch if (!clk) open = bus.valid;
    wire gated = clk & open;
    always_ff @(posedge gated or negedge rst_n) if (!rst_n) q <= 7; else q <= bus.data;
  endmodule`,
  "rom.hex": "a\n@2 c // the last word\n@1 b\n",
  "slip.sv": "module slip import types::*; (input a, output y);\n  assign y = a & BUZY;\nendmodule",
  "run.flab": `top = load ["types.sv", "top.sv"] with parameters = { data_t: "logic [2:0]", FILE: "rom.hex" }
print top.inputs
rows = (simulate top with patterns = ["0 0 000 000", "1 1 101 011", "1 0 001 000", "1 0 000 000"]).rows
print rows.held, rows.word
load ["types.sv", "slip.sv"]`,
};

function runWith(node, context) {
  const { folder: cwd } = withFiles(context, FILES);
  return spawnSync(node, [cliPath, "run", "run.flab"], { cwd, encoding: "utf8" });
}

const major = parseInt(process.versions.node);

test("slang reads packages, interfaces, types, arrays as ports and memory files", (context) => {
  const node = major >= 22 ? process.execPath : process.env.NODE22;
  need(context, node, "Node 22, by the variable NODE22,");
  const { stdout, stderr } = runWith(node, context);
  const [inputs, values] = stdout.split("\n");
  expect(inputs, stderr).toMatch(/rst_n.*valid.*lanes\[0\]\[2\].*lanes\[1\]\[0\]/);
  expect(values).toBe("[7, 7, 2, 2] [10, 11, 12, 10]");
  expect(stderr).toMatch(/error: BUZY is not declared\n +--> slip.sv:2/);
});

test.runIf(major < 22)("before Node 22, the error says what to do", (context) => {
  expect(runWith(process.execPath, context).stderr).toMatch(/is read by slang[^]*top.sv:\d[^]*needs Node 22/);
});
