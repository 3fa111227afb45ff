// Each case runs in a process of its own with a small heap, so that trying the work instead of refusing it would fail.
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/outside.js";
import { faultlab } from "../support/script.js";
import { refusal } from "./support.js";

const CAPPED = { timeout: 60_000, env: { ...process.env, NODE_OPTIONS: "--max-old-space-size=200" } };
const numbered = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");
const nested = (depth, inside) => "(".repeat(depth) + inside + ")".repeat(depth);
const verilog = (body) => `module m(input a, b, output z);\n${body}\nendmodule`;
const hierarchy = (levels, uses) =>
  `${numbered(levels, (i) => `.model m${i}\n.inputs a\n.outputs z\n${uses(`m${i + 1}`)}`)}
.model m${levels}\n.inputs a\n.outputs z\n.names a z\n0 1`;

function run(context, script, files = {}) {
  const cwd = scratchFolder(context);
  for (const [name, content] of Object.entries({ ...files, "run.flab": script })) {
    writeFileSync(join(cwd, name), typeof content === "number" ? "" : content);
    if (typeof content === "number") truncateSync(join(cwd, name), content);
  }
  return faultlab(["run", "run.flab"], { cwd, ...CAPPED });
}

const GATES = "the limit is 5,000,000 gates";
const BUS = "the limit is 262,144 bits in a bus";
const PORTS = "the limit is 1,000,000 inputs or outputs";
const EXPANSION = "the limit is 1,000,000 bits or rows that a file implies";
const PINS = "the limit is 25,000,000 pins";
const NESTING = "the limit is 1,000 levels of nesting";

test.for([
  [
    "exhaustive patterns on 94 inputs",
    "24 inputs",
    { "f.pla": ".i 94\n.o 1" },
    'simulate (load "f.pla") with patterns = "exhaustive"',
  ],
  ["a range of a trillion", "elements in a list", {}, "print 1..1000000000000"],
  ["100,000 brackets in a script", NESTING, {}, `print ${nested(100_000, "1")}`],
  ["100,000 brackets in Verilog", NESTING, { "f.v": verilog(`assign z = ${nested(100_000, "a")};`) }],
  ["a file of 300 MB", "bytes in a file", { "f.bench": 300 * 2 ** 20 }],
  ["a netlist of five million gates and one", GATES, { "f.bench": "z=vdd\n".repeat(5_000_001) }],
  ["a file of 17 million patterns", "16,777,216 patterns", { "f.vec": "0\n".repeat(17_000_000) }],
  ["a header of a billion gates", GATES, { "f.aig": "aig 1000000002 2 0 1 1000000000\n2\n" }],
  ["a table of four million inputs", PORTS, { "f.pla": ".i 4000000\n.o 1\n" }],
  ["a bus of ten million bits", BUS, { "f.v": verilog("wire [9999999:0] w;") }],
  ["a billion copies of a bit", BUS, { "f.v": verilog("assign z = &{1000000000{a}};") }],
  [
    "a model that instantiates itself",
    "m instantiates itself",
    { "f.blif": ".model m\n.inputs a\n.outputs z\n.subckt m a=a z=z" },
  ],
  [
    "a hierarchy that doubles 60 times",
    GATES,
    { "f.blif": hierarchy(60, (m) => `.subckt ${m} a=a z=y\n.subckt ${m} a=y z=z`) },
  ],
  ["a hierarchy 5,000 deep", NESTING, { "f.blif": hierarchy(5000, (m) => `.subckt ${m} a=a z=z`) }],
  ["a file that includes itself", NESTING, { "f.v": '`include "f.v"' }],
])("%s is refused at once", ([, cause, files, script = `load "${Object.keys(files)[0]}"`], context) => {
  const { status, stderr } = run(context, script, files);
  expect(stderr).toContain(cause);
  expect([status, /-->/.test(stderr), /\bat .*:\d+:\d+/.test(stderr)]).toEqual([1, true, false]);
});

// These are refused before anything large is made, so they need no process of their own.
test.for([
  ["f.kiss2", PORTS, ".i 1\n.o 4000000\n"],
  ["f.aig", PORTS, "aig 4000000 4000000 0 1 0\n2\n"],
  ["f.pla", PINS, `.i 6000\n.o 6000\n${"1".repeat(12_000)}`],
  ["f.pla", "250,000,000 literals", `.i 4000\n.o 4000\n${`${"1".repeat(8000)}\n`.repeat(16)}`],
  ["f.kiss2", EXPANSION, `.i 1\n.o 1\n${numbered(1100, (i) => `1 * s${i} 1`)}`],
  ["f.v", BUS, verilog("wire [999999:0] w; assign z = ^w;")],
  ["f.v", BUS, verilog("not g[999999:0] (z, a);")],
  ["f.v", BUS, verilog("LUT1 #(.INIT(999999999'h1)) u(.I0(a), .O(z));")],
  ["f.v", EXPANSION, verilog(`wire [999:0] w = ${"a ^ b & ".repeat(1000)}a;`)],
  ["f.v", EXPANSION, verilog(`wire [999:0] w; assign z = ^(${"~ ".repeat(2000)}w);`)],
  [
    "f.v",
    PINS,
    `${numbered(15, (i) => `module m${i}(input [999:0] a, output z); m${i + 1} p(a, u), q(a, v); or (z, u, v); endmodule`)}
    module m15(input [999:0] a, output z); assign z = ^a; endmodule`,
  ],
])("%s is refused: %s", async ([file, cause, content]) => {
  expect(await refusal(file, content)).toContain(cause);
});

test("just inside the limits, nothing recurses too deeply", (context) => {
  const files = {
    "chain.bench": `INPUT(n0)\nOUTPUT(n50000)\n${numbered(50_000, (i) => `n${50_000 - i} = NOT(n${49_999 - i})`)}`,
    "deep.blif": hierarchy(990, (m) => `.subckt ${m} a=a z=z`),
    "brackets.v": verilog(`assign z = ${"~(b | a & ".repeat(990)}a${")".repeat(990)};`),
    "choices.v": verilog(`assign z = ${"a == b ? b : ".repeat(20_000)}a;`),
    "sum.v": verilog(`assign z = a${" ^ b & a".repeat(20_001)};`),
  };
  const script = `for file in ${JSON.stringify(Object.keys(files))} { print (simulate load file).outputs }`;
  const { stdout, stderr } = run(context, script, files);
  expect([stderr, stdout.replace(/[^01\n]/g, "")]).toEqual(["", "01\n10\n1010\n0011\n0010\n"]);
});
