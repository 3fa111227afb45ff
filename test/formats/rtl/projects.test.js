import { expect, test } from "vitest";
import { read } from "../../../src/formats/read.js";
import { simulate } from "../../../src/simulate/simulate.js";
import { load, loadFiles, refusal } from "./support.js";

const outputsOf = async (circuit, patterns) => (await simulate(circuit, { patterns })).outputs;

test("a file list nests, has folders, macros and parameters, and gives way to the options", async () => {
  const files = {
    "sim/all.f":
      "// the design\n+incdir+../inc +define+OFFSET=1+STEP=2\n-G W=2 -f ../rtl/rtl.f -Wall\n-y $LIB +libext+.vl\n",
    "rtl/rtl.f": "top.v",
    "rtl/top.v": `\`include "sum.vh"
      module top #(parameter W = 1, SCALE = 1) (input [W-1:0] a, output [3:0] y); pass u(\`SUM(a * SCALE), y); endmodule`,
    "inc/sum.vh": "`define SUM(x) ((x) + `OFFSET + `STEP)",
    "lib/pass.vl": "module pass(input [31:0] a, output [3:0] y); assign y = a; endmodule",
  };
  const options = { environment: { LIB: "../lib" }, defines: { STEP: 4 }, parameters: { SCALE: -1 } };
  const top = await loadFiles(files, options);
  expect(await outputsOf(top, ["00", "11"])).toEqual(["0101", "0010"]);
  expect(top.notes).toContain("-Wall in sim/all.f is passed over");
});

test.for([
  ["a.v\n\nmissing.v", 3, /cannot find the file "missing.v"/],
  ["a.v\n$ROOT/b.v", 2, /the environment variable ROOT is not set/],
  ["a.v -y", 1, /-y needs a value/],
])("a file list is refused at its line: %j", async ([list, line, message]) => {
  const error = await refusal(loadFiles({ "all.f": list, "a.v": "" }));
  expect(error).toMatchObject({ file: "all.f", line, message: expect.stringMatching(message) });
});

test("vendors' attributes give power-up values, and a test bench's helpers are not the top", async () => {
  const design = await load(`module monitor(input [2:0] y); always @(y) begin wait (y == 0); end endmodule
    module flags(input clk, d, output [2:0] y);
      (* INIT = "1" *) reg p;
      (* altera_attribute = "-name POWER_UP_LEVEL HIGH" *) reg q;
      (* init = 0 *) reg r;
      always @(posedge clk) {p, q, r} <= {p, q, r} + d;
      assign y = {p, q, r};
    endmodule
    module bench; flags dut(); monitor watch(); endmodule`);
  expect(await outputsOf(design, ["1", "1"])).toEqual(["110", "111"]);
});

test("each difference between simulation and synthesis is a warning at its line", async () => {
  const warnings = [];
  const text = `module m(input [1:0] a, b, output reg [1:0] p, q, r, s, output t, u);
    always @(a) p = a + b;
    always @(a or b) begin q = 2'bx0; if (b[0]) q = a; end
    always @* (* full_case *) case (a) 0: r = b; 1: r = 1; endcase
    always @* (* parallel_case *) casez (a) 2'b1?: s = b; 2'b?1: s = 1; default: s = 0; endcase
    assign t = a === 2'b1x;
    wide unit(a, u);
  endmodule
  module wide(input [2:0] a, output y); assign y = ^a; endmodule`;
  await load(text, { onWarning: (warning) => warnings.push(warning) });
  const lineOf = (words) => /\(design.v:(\d+)\)$/.exec(warnings.find((warning) => warning.includes(words)))?.[1];
  const kinds = ["its list", "is assigned", "no item matches", "the OR", "comparison", "a of unit has 3 bits"];
  expect(kinds.map(lineOf)).toEqual(["2", "3", "4", "5", "6", "7"]);
});

test.for([
  ["\nreg q; always @(posedge a or posedge b) q <= c + 1; assign y = q;", /no flip-flop/],
  ["\ninner unit(a, y, b);", /inner has 2 ports/],
  ["\nassign (highz1, strong0) y = a + b;", /strength highz1/],
])("refuses in our words at the user's line: %j", async ([body, message]) => {
  const inner = "module inner(input a, output y); assign y = a + 1; endmodule";
  const error = await refusal(load(`module m(input a, b, c, output y);${body}\nendmodule\n${inner}`, { top: "m" }));
  expect(error).toMatchObject({ line: 2, message: expect.stringMatching(message) });
});

test.runIf(parseInt(process.versions.node) < 22)(
  "a name in another instance is never taken for a new wire",
  async () => {
    const text = `module inner(input [1:0] a); wire [1:0] n = a + 1; endmodule
    module m(input [1:0] a, output [1:0] y); inner u(a); assign y = u.n; endmodule`;
    expect(await refusal(load(text))).toMatchObject({
      line: 2,
      message: expect.stringMatching(/name u.n is read by slang/),
    });
  },
);

test.for([
  [
    `module m #(parameter N = 1000 * 1000) (input [N-1:0] a, output reg y); integer i;
    always @* begin y = 0; for (i = 0; i < N; i = i + 1) y = y ^ a[i]; end endmodule`,
    /1,000,000 bits of a/,
  ],
  [
    `module m(input [19:0] a, output [31:0] y); localparam A = 20; reg [31:0] words [0:(1 << A) - 1]; integer i;
    initial for (i = 0; i < 2 ** A; i = i + 1) words[i] = i; assign y = words[a]; endmodule`,
    /33,554,432 bits of the memory words/,
  ],
  [
    `module ram #(parameter A = 1) (input [A-1:0] a, output [31:0] y); reg [31:0] words [0:2**A-1]; assign y = words[a]; endmodule
    module m(input [19:0] a, output [31:0] y); ram #(20) u(a, y); endmodule`,
    /33,554,432 bits of the memory words/,
  ],
])("a design past the limit is refused before it is built: %#", async ([text, hint]) => {
  const message = expect.stringMatching(/^the limit is 800,000 gates/);
  expect(await refusal(load(text))).toMatchObject({ message, line: 1, hint: expect.stringMatching(hint) });
});

test("a loop without end is cut off by the budget", async () => {
  const text = "module m(input a, output reg y); integer i; always @* for (i = 0; i < 2; i = i) y = a; endmodule";
  expect((await refusal(load(text, { budget: 0.5 }))).message).toMatch(/the limit is 0.5 seconds/);
});

test.for([
  ["top.edf", "(edif top", /EDIF/],
  ["tests.txt", "STIL 1.0;", /STIL/],
  ["dump.fst", new Uint8Array([0, 0, 1, 255]), /FST/],
])("%s is named, with the way to convert it", async ([file, content, name]) => {
  const error = await refusal(read(content, file));
  expect(error).toMatchObject({ message: expect.stringMatching(name), hint: expect.stringMatching(/Verilog|vcd/) });
});

test("JSON that Yosys wrote before it elaborated the modules says so", async () => {
  const text = JSON.stringify({ modules: { "$abstract\\top": { ports: {}, cells: {} } } });
  expect((await refusal(read(text, "top.json"))).hint).toMatch(/prep -top/);
});
