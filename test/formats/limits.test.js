// Each case runs in a process of its own with a small heap, so that trying the work instead of refusing it would fail.
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/outside.js";
import { faultlab } from "../support/script.js";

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
  ["a table of a billion inputs", GATES, { "f.pla": ".i 1000000000\n.o 1\n" }],
  ["a bus of a billion bits", GATES, { "f.v": verilog("wire [999999999:0] w;") }],
  ["a billion copies of a bit", GATES, { "f.v": verilog("assign z = &{1000000000{a}};") }],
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
