// Equivalence checking. Arguments: `mapped`, `optimized`, `flips` or `hardened`, and circuit names.
import { readdirSync } from "node:fs";
import { compare, harden, inject, load, Random } from "../dist/index.js";
import { dataPath, peakMegabytes, table, timed } from "./support.js";

const FLIPS = 20;
const FLIP_SECONDS = 10;
const OPTIMIZED_SECONDS = 30;
const ARITHMETIC = ["sin", "voter", "square", "sqrt", "div", "multiplier", "log2"];
const chosen = process.argv.slice(2);

function optimized(name) {
  const file = readdirSync(dataPath("epfl/lut6")).find((each) => each.startsWith(`${name}_size`));
  return load(dataPath(`epfl/lut6/${file}`));
}

function pathOf(name) {
  if (/^[cs]\d/.test(name)) return dataPath(`iscas${name[0] === "c" ? 85 : 89}/${name}.bench`);
  return dataPath(name === "planet" ? "kiss2/planet.kiss2" : `epfl/aiger/${name}.aig`);
}

/** The CPU seconds that it took, with the verdict unless that is the expected one. */
async function proof(a, b, options) {
  const { result, cpuSeconds } = await timed(() => compare(a, b, { start: "reset", ...options }));
  return cpuSeconds.toFixed(2) + (result.verdict === "equivalent" ? "" : ` (${result.verdict})`);
}

const SUITES = {
  mapped: {
    columns: ["Against its own 6-LUT mapping", "Gates", "LUTs", "CPU s"],
    names: ["c6288", "c7552", "mem_ctrl", ...ARITHMETIC, "s5378", "s38584"],
    async cells(name) {
      const [gates, luts] = [await load(pathOf(name)), await load(pathOf(name), { lut: 6 })];
      return [gates.macros.length, luts.macros.length, await proof(gates, luts)];
    },
  },
  optimized: {
    columns: ["Against the size-optimized 6-LUT netlist", "Gates", "LUTs", "CPU s"],
    names: ["adder", "arbiter", "bar", "i2c", "max", "priority", "mem_ctrl", ...ARITHMETIC],
    async cells(name) {
      const [gates, luts] = [await load(pathOf(name)), await optimized(name)];
      const byPosition = { ...luts, namedInputs: false, namedOutputs: false };
      return [gates.macros.length, luts.macros.length, await proof(gates, byPosition, { budget: OPTIMIZED_SECONDS })];
    },
  },
  flips: {
    columns: [`${FLIPS} random flips of that netlist`, "Different", "Equivalent", "Unknown", "Median s", "Longest s"],
    names: ARITHMETIC,
    async cells(name) {
      const [circuit, random, runs] = [await optimized(name), new Random(), []];
      while (runs.length < FLIPS) {
        const faulty = await inject(circuit, { kind: "random", of: "flip" }, { random });
        runs.push(await timed(() => compare(circuit, faulty, { budget: FLIP_SECONDS })));
      }
      runs.sort((a, b) => a.cpuSeconds - b.cpuSeconds);
      const count = (verdict) => runs.filter(({ result }) => result.verdict === verdict).length;
      const times = [runs[FLIPS / 2], runs.at(-1)].map(({ cpuSeconds }) => cpuSeconds.toFixed(2));
      return [count("different"), count("equivalent"), count("unknown"), ...times];
    },
  },
  hardened: {
    columns: ["Against its hardened form", "Flip-flops", "hamming s", "secded s", "tmr s"],
    names: ["s298", "planet", "s5378", "s13207"],
    async cells(name) {
      const circuit = await load(pathOf(name), name === "planet" ? { encoding: "onehot" } : {});
      const cells = [circuit.flipflops.length];
      for (const scheme of ["hamming", "secded", "tmr"])
        cells.push(await proof(circuit, await harden(circuit, { scheme })));
      return cells;
    },
  },
};

const suites = chosen.filter((word) => word in SUITES);
const circuits = chosen.filter((word) => !(word in SUITES));
const isChosen = (list, word) => list.length === 0 || list.includes(word);

for (const [suite, { columns, names: all, cells }] of Object.entries(SUITES)) {
  const names = all.filter((name) => isChosen(suites, suite) && isChosen(circuits, name));
  if (names.length === 0) continue;
  const row = table(...columns);
  for (const name of names) row(name, ...(await cells(name)));
}
console.log(`\nPeak memory: ${peakMegabytes()} MB.`);
