// The upsets of a real design, and its hardened drop-in under its own test bench and after synthesis.
//
//   npm run bench -- designs [FILE...] [--top NAME] [--parameter NAME=VALUE]... [--vcd FILE] [--budget SECONDS]
//     [--testbench FILE]... [--include FOLDER]... [--register NAME]... [--scheme NAME]... [--only classes|dropin]
//
// Without files it takes the built-in processor. It needs Yosys and Icarus Verilog. A netlist that is not HDL gets the
// usual export in place of the drop-in.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { classifyUpsets, harden, load, save } from "../dist/index.js";
import { example, grouped, peakMegabytes, table, timed } from "./support.js";

const [one, many] = [{ type: "string" }, { type: "string", multiple: true }];
const { values: given, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    top: one,
    vcd: one,
    budget: one,
    only: one,
    parameter: many,
    testbench: many,
    include: many,
    register: many,
    scheme: many,
  },
});
const paths = (names = []) => names.map((name) => resolve(name));
const isOwn = positionals.length === 0;
const files = isOwn ? [example("tiny-cpu.v")] : paths(positionals);
const testbench = isOwn ? [example("tiny-cpu_tb.v")] : paths(given.testbench);
const budget = given.budget === undefined ? undefined : Number(given.budget);
const settings = (given.parameter ?? []).map((text) => text.split(/=(.*)/s));
const parameters = Object.fromEntries(
  settings.map(([name, value]) => [name, Number.isNaN(Number(value)) ? value : Number(value)]),
);

const design = await load(files.length === 1 ? files[0] : files, {
  top: given.top,
  parameters: given.parameter && parameters,
  includes: given.include,
});

async function classes() {
  const row = table("Design", "Inputs", "Flip-flops", "Silent", "Flagged", "Masked", "Unknown", "Seconds", "CPU s");
  for (const vcd of new Set([undefined, isOwn ? example("tiny-cpu.vcd") : given.vcd])) {
    const patterns = vcd && (await load(vcd));
    const { result, seconds, cpuSeconds } = await timed(() =>
      classifyUpsets(design, { patterns, budget, engine: "symbolic" }),
    );
    const counts = ["total", "silent", "flagged", "masked", "unknown"].map((field) => grouped(result[field]));
    row(design.name, vcd ? "workload" : "random", ...counts, seconds.toFixed(1), cpuSeconds.toFixed(1));
  }
}

async function dropins(cwd) {
  const run = (program, ...args) => execFileSync(program, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
  const includes = paths(given.include).map((folder) => `-I${folder}`);
  const printed = (sources) =>
    run("iverilog", "-g2012", ...includes, "-o", "sim", ...testbench, ...sources) + run("vvp", "-n", "sim");
  const dropin = design.design?.heading !== undefined;
  const expected = testbench.length > 0 ? printed(files).split("\n") : undefined;
  // Where the source prints an x, a register that now has a power-up value may print a digit.
  const agrees = (line, i) =>
    line.length === expected[i]?.length && [...line].every((letter, k) => [letter, "x", "X"].includes(expected[i][k]));
  const row = table(
    "Design",
    "Scheme",
    "Lines",
    "Test bench",
    "Flip-flops written",
    "After synthesis",
    "Protected upsets masked",
    "CPU s",
  );
  for (const scheme of given.scheme ?? ["hamming", "secded", "tmr"]) {
    const hard = await harden(design, { scheme, registers: given.register });
    await save(hard, "hard.v", { folder: cwd, dropin });
    const text = readFileSync(join(cwd, "hard.v"), "utf8");
    const sources = ["hard.v", ...files.filter((file) => dropin && file !== design.design.heading.file)];
    const lines = expected && printed(sources).split("\n");
    const verdict = !lines ? "" : lines.length === expected.length && lines.every(agrees) ? "the same" : "DIFFERS";
    const top = /^module (\w+)/m.exec(text)[1];
    run(
      "yosys",
      "-qq",
      "-p",
      `read_verilog ${[...includes, ...sources].join(" ")}; synth -flatten -top ${top}; write_verilog -noattr gates.v`,
    );
    const gates = await load(join(cwd, "gates.v"));
    const { wordLength, machine } = hard.protection;
    const sites = given.register && hard.flipflops.slice(0, wordLength);
    const { result, cpuSeconds } = await timed(() => classifyUpsets(gates, { budget, sites, engine: "symbolic" }));
    const share = `${grouped(result.masked)} of ${grouped(result.total)}`;
    const counts = [hard, gates].map(({ flipflops }) => grouped(flipflops.length));
    row(machine.name, scheme, grouped(text.split("\n").length), verdict, ...counts, share, cpuSeconds.toFixed(1));
    if (verdict === "DIFFERS") process.exitCode = 1;
  }
}

if (given.only !== "dropin") await classes();
if (given.only !== "classes") {
  const folder = mkdtempSync(join(tmpdir(), "faultlab-"));
  await dropins(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
}
console.log(`\nPeak memory: ${peakMegabytes()} MB.`);
