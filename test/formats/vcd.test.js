import { execFileSync } from "node:child_process";
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { makeCircuit } from "../../src/circuit/circuit.js";
import { read } from "../../src/formats/read.js";
import { readHeader } from "../../src/formats/vcd/header.js";
import { workloadOf } from "../../src/formats/vcd/read.js";
import { write } from "../../src/formats/write.js";
import { load } from "../../src/host/load.js";
import { simulate } from "../../src/simulate/simulate.js";
import { Random } from "../../src/support/random.js";
import { finish } from "../../src/support/steps.js";
import { program, scratchFolder } from "../support/outside.js";
import { randomCircuit } from "../support/random-circuits.js";

const bench = (text) => read(text.replaceAll("; ", "\n"), "unit.bench");
const register = await bench(
  "INPUT(en); INPUT(d[1]); INPUT(d[0]); OUTPUT(q[1]); OUTPUT(q[0]); " +
    "q[1] = DFF(n1); q[0] = DFF(n0); n1 = AND(en, d[1]); n0 = AND(en, d[0])",
);

const variables = (list) => list.split("; ").map((words) => `$var wire ${words} $end\n`);
const scope = (name, list, inner = "") =>
  `$scope module ${name} $end\n${variables(list).join("")}${inner}$upscope $end\n`;
const PORTS = "1 c clk; 1 e en; 2 d d [1:0]; 2 q q [1:0]";
const dump = (changes, scopes = scope("dut", PORTS)) =>
  `$timescale 1 ns $end\n${scopes}$enddefinitions $end\n${changes}\n`;
const CHANGES = "#0 $dumpvars 0c 1e b10 d bx q $end #5 1c b10 q #10 0c b1 d #15 1c b1 q #20 0c 0e #25 1c b0 q";
const SAMPLES = ["110 xx", "101 10", "001 01"];

const against = async (text, { circuit = register, hold, ...options } = {}) =>
  simulate(circuit, { against: await read(text, "tb.vcd", options), hold });
const samplesOf = ({ patterns, otherOutputs }) => patterns.map((pattern, i) => `${pattern} ${otherOutputs[i]}`);
const sampled = async (...args) => samplesOf(await against(...args));
const notesOn = async (...args) => (await against(...args)).notes.join("\n");

describe("sampling", () => {
  test("takes the values just before each rising edge, wherever the file is cut into pieces", async () => {
    const random = new Random(1);
    for (let trial = 0; trial < 20; trial++) {
      const now = { c: "0", e: "x", d: "xx", q: "xx" };
      const [lines, expected] = [["#0 0c"], []];
      for (let time = 1; time <= 150; time++) {
        const before = { ...now };
        lines.push(`#${time}`);
        for (let change = random.below(5); change > 0; change--) {
          const code = "ccedq"[random.below(5)];
          const bits = (now[code] = now[code].replace(/./g, () => "0101xz"[random.below(code === "c" ? 2 : 6)]));
          lines.push(bits.length === 1 ? bits + code : `b${bits.replace(/^0(?=[01])|^(?:x(?=x)|z(?=z))/, "")} ${code}`);
        }
        if (before.c === "0" && now.c === "1") expected.push(`${before.e}${before.d} ${before.q}`.replaceAll("z", "x"));
      }
      const bytes = new TextEncoder().encode(dump(lines.join("\n")));
      const inPieces = (buffer, position) => {
        const piece = bytes.subarray(position, position + 20 + random.below(20));
        buffer.set(piece);
        return piece.length;
      };
      const stream = { file: "tb.vcd", size: bytes.length, read: inPieces };
      const workload = workloadOf(stream, finish(readHeader(stream)), {});
      expect(samplesOf(await simulate(register, { against: workload }))).toEqual(expected);
    }
  });

  test.for([
    ["a range joined to its name", "1 c clk; 1 e en; 2 d d[1:0]; 2 q q[1:0]", CHANGES],
    ["no ranges, and names in another case", "1 c CLK; 1 e EN; 2 d D; 2 q Q", CHANGES],
    ["the values of std_logic", PORTS, CHANGES.replace("bx", "bUU").replace("1e", "He").replace("0e", "Le")],
    ["a comment and a real", PORTS, CHANGES.replace("#10", "$comment #99 1c $end r1.5 t #10")],
    [
      "a bus dumped bit by bit",
      "1 c clk; 1 e en; 1 ! d [0]; 1 # d [1]; 2 q q",
      CHANGES.replace("b10 d", "1# 0!").replace("b1 d", "0# 1!"),
    ],
    [
      "a rising range",
      "1 c clk; 1 e en; 2 d d [0:1]; 2 q q",
      CHANGES.replace("b1 d", "b10 d").replace("b10 d", "b1 d"),
    ],
  ])("reads %s", async ([, ports, changes]) => {
    expect(await sampled(dump(changes, scope("dut", ports)))).toEqual(SAMPLES);
  });

  test("a combinational circuit gets a pattern for each change of its inputs", async () => {
    const circuit = await bench("INPUT(a); INPUT(b); OUTPUT(y); y = XOR(a, b)");
    const text = dump("#0 0a 0b #1 0y #10 1a #11 1y #20 1b #21 0y #30", scope("dut", "1 a a; 1 b b; 1 y y"));
    expect(await sampled(text, { circuit })).toEqual(["00 0", "10 1", "11 0"]);
  });

  test("with several clocks, each edge is an input and makes a step", async () => {
    const plain = await bench("INPUT(a); INPUT(b_falling); OUTPUT(q); q = DFF(a)");
    const edges = [
      { clock: "a", falling: false, input: "a" },
      { clock: "b", falling: true, input: "b_falling" },
    ];
    const circuit = makeCircuit({ ...plain, design: { ports: [], edges, asynchronous: [], flipflops: [] } });
    const text = dump("#0 0a 1b 0q #1 1a #2 0b #3 0a 1b #4 1a 0b", scope("dut", "1 a a; 1 b b; 1 q q"));
    expect((await against(text, { circuit })).patterns).toEqual(["10", "01", "11"]);
  });

  test("a pad's wire is checked where the circuit drives it, and must not float there", async () => {
    const plain = await bench(
      "INPUT(v); INPUT(oe); INPUT(p); OUTPUT(p_out); OUTPUT(p_enable); p_out = BUF(v); p_enable = BUF(oe)",
    );
    const ports = [{ name: "p", direction: "inout", bits: ["p"] }];
    const circuit = makeCircuit({ ...plain, design: { ports, edges: [], asynchronous: [], flipflops: [] } });
    const changes = "#0 1v 0e zp #1 0p #2 1e 1p #3 0p #4 zp #5";
    const run = await against(dump(changes, scope("dut", "1 v v; 1 e oe; 1 p p")), { circuit });
    expect([run.patterns, run.failing]).toEqual([
      ["10x", "100", "111", "110", "11x"],
      [4, 5],
    ]);
  });

  test("an asynchronous reset between two edges is pointed out", async () => {
    const design = { ports: [], edges: [], asynchronous: [{ flipflop: "q[0]", settled: "q[0]" }], flipflops: [] };
    const circuit = makeCircuit({ ...register, design, resets: [{ input: "en", active: 0 }] });
    expect(await notesOn(dump(CHANGES), { circuit })).not.toContain("The reset");
    expect(await notesOn(dump(CHANGES.replace("#10", "#7 0e #8 1e #10")), { circuit })).toContain(
      "The reset en comes at 7 ns and goes before the edge of cycle 2",
    );
  });

  test("says what it could not replay", async () => {
    expect(await notesOn(dump(CHANGES.replace("#0", "#2")))).toContain("The dump begins at 2 ns");
    const paused = await against(dump(CHANGES.replace("#20", "#17 $dumpoff xc $end #20 $dumpon")));
    expect([paused.patterns.length, paused.notes.join()]).toEqual([2, expect.stringContaining("turned off at 17 ns")]);
    expect(await notesOn(dump(`${CHANGES} b1`).trimEnd())).toContain("ends in the middle of a change");
    expect(await notesOn(dump(CHANGES.replace("1e", "ze")))).toContain("x or z on en");
    expect(await notesOn(dump("#0 0c 1e b0 d b0 q #5 1c b11 d b11 q #10 0c #15 1c"))).toContain(
      "Inputs change at the time of a clock edge, first at 5 ns",
    );
  });
});

describe("the scope", () => {
  const twins = dump(
    CHANGES.replace("#5", "0E #5"),
    scope("tb", "1 c clk", scope("one", PORTS) + scope("two", PORTS.replace("e en", "E en"))),
  );

  test("is the instance rather than the bench around it", async () => {
    expect(await notesOn(dump(CHANGES, scope("tb", PORTS, scope("dut", PORTS))))).toContain("sampled in tb.dut,");
  });

  test("is asked for where two fit", async () => {
    await expect(against(twins)).rejects.toThrow("tb.one and tb.two in tb.vcd each have the ports of unit");
    expect(await sampled(twins, { scope: "one" })).toEqual(SAMPLES);
    expect((await against(twins, { scope: "tb.two" })).patterns).toEqual(["010", "001", "001"]);
    await expect(against(twins, { scope: "tb.three" })).rejects.toThrow("has no scope tb.three");
  });

  test("need not have an input that is held, nor a clock of the usual name", async () => {
    const text = dump(CHANGES, scope("dut", "1 c phi; 2 d d; 2 q q"));
    await expect(against(text)).rejects.toThrow("the nearest, dut, lacks en");
    await expect(against(text, { hold: { en: 1 } })).rejects.toThrow("unit names no clock");
    expect((await against(text, { hold: { en: 1 }, clock: "phi" })).patterns).toEqual(["110", "101", "101"]);
  });
});

test.for([
  ["", "tb.vcd is empty"],
  [scope("dut", PORTS), "ends before $enddefinitions", 6],
  [dump("", scope("dut", "one c clk")), "a $var has a type, a size, a code and a name", 3],
  [dump("#0 0c\n#5 1c\n#3 0c"), "goes back in time", 11],
  [dump("#0 0c\nb12 d"), "is no value of 0, 1, x and z", 10],
  [dump("#0 0c\n%c"), "is no time and no change", 10],
  [dump("#0 0c 1e #9 0e"), "gives no pattern"],
  [dump(CHANGES, scope("dut", PORTS.replace("2 d d [1:0]", "1 d d"))), "d has 1 bit there and 2 in unit"],
])("a bad dump is refused at its line: %#", async ([text, message, line]) => {
  const error = await against(text).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: "InputError", message: expect.stringContaining(message) });
  if (line) expect(error.place.line).toBe(line);
});

test("a saved simulation loads as the same patterns and outputs", async () => {
  const random = new Random(2);
  for (const flipflops of [0, 3]) {
    const circuit = randomCircuit(random, { flipflops });
    const run = await simulate(circuit, { patterns: 100, random });
    const again = await against(await write(run, "run.vcd"), { circuit });
    expect([again.patterns, again.otherOutputs]).toEqual([run.patterns, run.outputs]);
  }
});

test("a long file stays on the disk, and must not change", async (context) => {
  const path = join(scratchFolder(context), "long.vcd");
  const cycle = (i) => `#${10 * i + 10} 0c b${"1".repeat(900)} w b${i & 1} d #${10 * i + 15} 1c b${i & 1} q\n`;
  writeFileSync(path, dump(`#0 0c 1e\n${Array.from({ length: 10_000 }, (_, i) => cycle(i)).join("")}`));
  const [workload, stale] = [await load(path), await load(path)];
  const run = await simulate(register, { against: workload });
  expect([run.patterns.length, run.errors, run.otherOutputs.slice(-2)]).toEqual([10_000, 0, ["01", "00"]]);
  appendFileSync(path, "#999999\n");
  await expect(simulate(register, { against: stale })).rejects.toThrow("has changed since it was loaded");
});

test("Icarus Verilog's dump agrees with what its bench prints at each edge", async (context) => {
  const [compiler, runner, cwd] = [program(context, "iverilog"), program(context, "vvp"), scratchFolder(context)];
  writeFileSync(
    join(cwd, "tb.v"),
    `module unit(input clk, en, input [1:0] d, output reg [1:0] q);
       always @(posedge clk) begin $display("%b%b %b", en, d, q); q <= en ? d : 0; end
     endmodule
     module tb; reg clk = 0; reg [2:0] in; unit dut(clk, in[2], in[1:0], );
       always #5 clk = !clk;
       always @(posedge clk) in <= $random;
       initial begin $dumpfile("tb.vcd"); $dumpvars; #400 $finish(0); end
     endmodule`,
  );
  execFileSync(compiler, ["-o", "tb", "tb.v"], { cwd });
  const printed = execFileSync(runner, ["tb"], { cwd, encoding: "utf8" }).match(/^[01x]{3} [01x]{2}$/gm);
  const run = await simulate(register, { against: await load(join(cwd, "tb.vcd")) });
  expect([samplesOf(run), run.errors]).toEqual([printed, 0]);
  expect(printed).toHaveLength(40);
});
