import { expect, test } from "vitest";
import { load } from "../../../src/host/load.js";
import { simulate } from "../../../src/simulate/simulate.js";
import { Random } from "../../../src/support/random.js";
import { program } from "../../support/outside.js";
import { withFiles } from "../support.js";
import { runIcarus, tally, testBench } from "./icarus.js";
import { PARTS, randomDesign } from "./random-designs.js";

/** Loads the first of `files`, and runs it against the waveform that Icarus Verilog gives for it. */
async function judged(context, files, random, options = {}) {
  program(context, "iverilog");
  const [{ folder }, [first]] = [withFiles(context, files), Object.keys(files)];
  const design = await load(first, { folder, ...options });
  const dump = runIcarus(folder, testBench(design, random, options), first.endsWith(".f") ? ["-f", first] : [first]);
  const run = await simulate(design, { against: await load(dump) });
  const { known, ...faults } = tally(run);
  expect(faults, Object.values(files).join("\n")).toEqual({ unknown: 0, different: 0 });
  expect(known).toBeGreaterThan(0.5);
  return { design, run };
}

test("random projects do what Icarus Verilog says", async (context) => {
  const seen = new Set();
  for (let seed = 1; seed <= 24; seed++) {
    const random = new Random(seed);
    const { files, parameters, features } = randomDesign(random, 7);
    const { design, run } = await judged(context, files, random, { parameters });
    for (const feature of features) seen.add(feature);
    // A waveform has only the level on a pad, which is ours wherever we drive it.
    for (const { input, out, enable } of design.design.pads) {
      const bit = (cycle, name) => run.outputs[cycle][design.outputs.indexOf(name)];
      const driven = [...run.patterns.keys()].filter((cycle) => bit(cycle, enable) === "1");
      const levels = driven.map((cycle) => run.patterns[cycle][design.inputs.indexOf(input)]);
      expect(driven.map((cycle) => bit(cycle, out))).toEqual(levels);
    }
  }
  const clocks = ["negedge clk", "posedge clk and negedge clk", "posedge clk and posedge other"];
  expect([...seen]).toEqual(expect.arrayContaining([...Object.keys(PARTS), ...clocks]));
});

/** Each is the body of a module with the inputs `clk`, `a` and `b` and the output `y`, and perhaps what follows it. */
const DIALECT = [
  ["assign y = (a + b) % 5 + a * 7 / 10 + a / (b | 4'd2) + a % {b[1:0], 1'b1};"],
  ["wire signed [3:0] p = a, q = b | 1; assign y = p % 3 + (p - 1) / -3 + p / q * 3 + p % q;"],
  ["assign y = a ** b[1:0] + $signed(a) ** 3 + {$signed(a) ** $signed(b | 4'd1) === 4'd1 || a == 0};"],
  [
    `integer i; reg [3:0] sum; assign y = sum;
    always @* begin i = 0; sum = b; while (i < 4) begin sum = sum + a[i]; i = i + 1; end end`,
  ],
  [
    "joined unit(a[1:0], y[1:0], b[1:0]); assign y[3:2] = 0;",
    `module joined(.d({high, low}), {carry, rest}, e[1:0]);
      input high, low; input [1:0] e; output reg carry, rest; always @* {carry, rest} = {high, low} + e;
    endmodule`,
  ],
  [
    "assign (strong1, weak0) y[0] = a[0]; and (strong0, pull1) #(1, 2) (y[1], a[1], b[0]); notif0 (y[2], a[2], b[1]); pullup (y[2]); assign y[3] = 0;",
  ],
  ["wire [39:0] wide = 'hffffffff, extended = 'sh80000000; assign y = a + wide[35:30] + extended[33:32];"],
  [
    "pulled unit(.a(a), .y(y));",
    `module pulled(input tri1 enable, input tri0 clear, input [3:0] a, output [3:0] y);
      assign y = clear ? 0 : enable ? a + 1 : a;
      specify (a *> y) = (0, 0); $setuphold(posedge enable, a, 0, 0, , , , , ); endspecify
    endmodule`,
  ],
  [
    `reg [3:0] q = 5; event ticked; assign y = q;
    initial if ($test$plusargs("verbose")) $display("verbose");
    always @(posedge clk) begin q <= q + a; -> ticked; end
    // pragma translate_off
    real angle; always @(q) angle = $sin(q);
    // pragma translate_on
    `,
  ],
  [
    "toggle #1 (y[0], a[0] ^ b[0], clk); assign y[3:1] = a + b;",
    `primitive toggle(q, d, c); output q; reg q; input d, c; initial q = 1;
      table 0 r : ? : 0; 1 r : ? : 1; ? f : ? : -; * ? : ? : -; ? (x0) : ? : -; endtable
    endprimitive`,
  ],
];

test("what Yosys's reader lacks or misreads does what Icarus Verilog says", async (context) => {
  const modules = DIALECT.map(
    ([body, rest = ""], i) =>
      `module part${i}(input clk, input [3:0] a, b, output [3:0] y); ${body} endmodule\n${rest}`,
  );
  const instances = DIALECT.map((_, i) => `part${i} u${i}(clk, a, b, y[${4 * i} +: 4]);`);
  const top = `module top(input clk, input [3:0] a, b, output [${4 * DIALECT.length - 1}:0] y); ${instances.join(" ")} endmodule`;
  await judged(context, { "top.v": [top, ...modules].join("\n") }, new Random(1));
});
