// Loading: the largest public files, and generated chains. Each case runs in a fresh process, as a user's script does.
// An argument keeps only the cases whose names hold it.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { load, simulate } from "../dist/index.js";
import { dataPath, grouped, peakMegabytes, table, target, timed } from "./support.js";

const RUNS = 3;
const [LARGE, SMALL] = [1_000_000, 100_000];

/** Each gate joins the one before it with one of two inputs, so the depth is the size. */
const CHAINS = {
  bench: (gates) => [
    "INPUT(n0)\nINPUT(a)\nINPUT(b)",
    `OUTPUT(n${gates})`,
    (i, x) => `n${i + 1} = NAND(n${i}, ${x})`,
    "",
  ],
  blif: (gates) => [".inputs n0 a b", `.outputs n${gates}`, (i, x) => `.names n${i} ${x} n${i + 1}\n11 0`, ".end"],
  v: (gates) => [
    "module chain(input n0, a, b,",
    `output n${gates});`,
    (i, x) => `nand g${i}(n${i + 1}, n${i}, ${x});`,
    "endmodule",
  ],
};

async function measureHere(file, patterns) {
  const { result, seconds, cpuSeconds } = await timed(async () => {
    const circuit = await load(file);
    if (patterns > 0 && (await simulate(circuit, { patterns })).outputs.length !== patterns)
      throw new Error("no outputs");
    return circuit;
  });
  console.log(JSON.stringify({ macros: result.macros.length, seconds, cpuSeconds, megabytes: peakMegabytes() }));
}

/** The run of median time. */
function measure(file, patterns = 0) {
  const call = [fileURLToPath(import.meta.url), "--measure", file, patterns];
  const runs = Array.from({ length: RUNS }, () => JSON.parse(execFileSync(process.execPath, call)));
  return runs.sort((a, b) => a.seconds - b.seconds)[RUNS >> 1];
}

const cells = ({ macros, seconds, cpuSeconds, megabytes }) => [
  grouped(macros),
  seconds.toFixed(2),
  cpuSeconds.toFixed(2),
  megabytes,
];

function report(filter = "") {
  const row = table("Work", "Macros", "Seconds", "CPU seconds", "MB", "Target");
  for (const [file, most] of [
    ["iscas89/s38584.bench", 0.2],
    ["epfl/aiger/hyp.aig", 1],
  ]) {
    if (!file.includes(filter)) continue;
    const run = measure(dataPath(file));
    row(`load ${file.split("/").pop()}`, ...cells(run), `${most} s: ${target(run.seconds < most)}`);
  }
  const folder = mkdtempSync(join(tmpdir(), "faultlab-"));
  for (const [extension, chain] of Object.entries(CHAINS)) {
    if (!`chain.${extension}`.includes(filter)) continue;
    const [small, large] = [SMALL, LARGE].map((gates) => {
      const [file, [inputs, outputs, gate, end]] = [join(folder, `chain.${extension}`), chain(gates)];
      const lines = Array.from({ length: gates }, (_, i) => gate(i, i % 2 ? "a" : "b"));
      writeFileSync(file, [inputs, outputs, lines.join("\n"), end].join("\n"));
      return measure(file, 1000);
    });
    const [work, ratio] = [`load chain.${extension}, simulate 1,000 patterns`, large.seconds / small.seconds];
    const met = target(large.seconds < 10 && large.megabytes < 1024 && ratio <= 12);
    row(work, ...cells(small), "");
    row(work, ...cells(large), `10 s, 1 GB, 12 times the row above (${ratio.toFixed(1)}): ${met}`);
  }
  rmSync(folder, { recursive: true });
}

const [first, file, patterns] = process.argv.slice(2);
if (first === "--measure") await measureHere(file, Number(patterns));
else report(first);
