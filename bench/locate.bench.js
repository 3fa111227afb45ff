// Arguments: "lut5", "paper" or "epfl" picks one table; any other word keeps the circuits whose names hold it.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { compare, inject, load, locate, Random, repair } from "../dist/index.js";
import { dataPath, peakMegabytes, table, target, timed } from "./support.js";

const TRIALS = 100;
const EPFL_TRIALS = 5;
const MOST_TARGET_LUTS = 5000;
const TABLES = ["lut5", "paper", "epfl"];

const [flip, rewire] = ["flip", "rewire"].map((of) => ({ kind: "random", of }));
const KINDS = [
  { name: "one row", faults: [flip], errors: "macro", share: 1 },
  { name: "five rows of one macro", faults: Array(5).fill(flip), macros: 1, errors: "macro", share: 1 },
  { name: "one wire", faults: [rewire], errors: "wire", share: 1 },
  { name: "five rows anywhere", faults: Array(5).fill(flip), errors: "macro", share: 1795 / 1800 },
  { name: "two wires", faults: [rewire, rewire], errors: "wire", share: 0.95 },
  { name: "one wire and two rows", faults: [rewire, flip, flip], errors: "any", share: 0.95 },
];

const words = process.argv.slice(2);
const filter = words.find((word) => !TABLES.includes(word)) ?? "";
const wanted = (name) => words.includes(name) || !words.some((word) => TABLES.includes(word));
const filesOf = (folder) =>
  readdirSync(dataPath(folder))
    .filter((file) => file.includes(filter))
    .sort()
    .map((file) => dataPath(`${folder}/${file}`));
const equivalent = async (a, b) => (await compare(a, b)).verdict === "equivalent";

/** What the result claims is not trusted: each verified candidate is injected and compared with the chip. */
async function measure({ faults, macros, errors }, method) {
  const total = { trials: 0, corrected: 0, small: 0, minimal: 0, candidates: 0, wrong: 0, seconds: 0, cpuSeconds: 0 };
  for (const file of filesOf("lut5")) {
    const [model, random] = [await load(file), new Random(1)];
    for (let trial = 0; trial < TRIALS; trial++) {
      const chip = await inject(model, faults, { macros, observable: true, random });
      const { result, seconds, cpuSeconds } = await timed(() => locate(model, chip, { errors, method }));
      const right = [];
      for (const candidate of result.candidates)
        right.push(candidate.verified && (await equivalent(await inject(model, candidate.faults), chip)));
      total.trials++;
      total.corrected += right[0] ?? 0;
      total.small += right[0] === true && result.best.length <= faults.length;
      total.minimal += right[0] === true && result.minimal;
      total.candidates += right.length;
      total.wrong += right.filter((holds) => !holds).length;
      total.seconds += seconds;
      total.cpuSeconds += cpuSeconds;
    }
  }
  return total;
}

async function lut5Table(method) {
  const columns = ["Trials", "Corrected", "With no more edits than errors", "Proved fewest", "Candidates", "False"];
  const row = table(
    `Error, ${method} method`,
    ...columns,
    "Seconds",
    "CPU seconds",
    ...(method === "exact" ? ["Target"] : []),
  );
  const verdict = (met) => (method === "exact" ? [target(met)] : []);
  let [allSeconds, allCpuSeconds] = [0, 0];
  for (const kind of KINDS) {
    const { trials, corrected, small, minimal, candidates, wrong, seconds, cpuSeconds } = await measure(kind, method);
    const met = wrong === 0 && small >= kind.share * trials;
    row(
      kind.name,
      trials,
      corrected,
      small,
      minimal,
      candidates,
      wrong,
      seconds.toFixed(1),
      cpuSeconds.toFixed(1),
      ...verdict(met),
    );
    allSeconds += seconds;
    allCpuSeconds += cpuSeconds;
  }
  row("all", ...columns.map(() => ""), allSeconds.toFixed(1), allCpuSeconds.toFixed(1), ...verdict(allSeconds < 180));
}

/** A draw that SAT cannot show to change the function within the budget. It counts as not repaired. */
function undecided(error) {
  if (error.subject !== "observable") throw error;
}

/** Runs in a process of its own, so that the memory is that of one netlist. */
async function repairNetlist(file) {
  const [spec, random] = [await load(file), new Random(1)];
  const runs = [];
  for (const fault of [flip, rewire]) {
    for (let trial = 0; trial < EPFL_TRIALS; trial++) {
      const buggy = await inject(spec, fault, { observable: true, random }).catch(undecided);
      if (!buggy) continue;
      const { result, seconds, cpuSeconds } = await timed(() => repair(buggy, spec));
      runs.push({ seconds, cpuSeconds, proved: result.proved && result.faults.length === 1 });
    }
  }
  console.log(JSON.stringify({ luts: spec.macros.length, runs, megabytes: peakMegabytes() }));
}

function epflTable() {
  const row = table("Netlist", "LUTs", "Repaired and proved", "Median, s", "Slowest, s", "Most CPU, s", "MB", "Target");
  for (const file of filesOf("epfl/lut6")) {
    const output = execFileSync(process.execPath, [fileURLToPath(import.meta.url), "--netlist", file]);
    const { luts, runs, megabytes } = JSON.parse(output);
    const times = runs.map(({ seconds }) => seconds).sort((a, b) => a - b);
    const proved = runs.filter((run) => run.proved).length;
    const met = proved === 2 * EPFL_TRIALS && times.at(-1) < 10 && megabytes < 1024;
    const [median, slowest] = [times[times.length >> 1], times.at(-1)].map((seconds) => seconds.toFixed(2));
    const cpu = Math.max(...runs.map(({ cpuSeconds }) => cpuSeconds)).toFixed(2);
    const name = /(\w+?)_size/.exec(file)[1];
    row(
      name,
      luts,
      `${proved} of ${2 * EPFL_TRIALS}`,
      median,
      slowest,
      cpu,
      megabytes,
      luts > MOST_TARGET_LUTS ? "none" : target(met),
    );
  }
}

if (words[0] === "--netlist") await repairNetlist(words[1]);
else {
  if (wanted("lut5") && filesOf("lut5").length > 0) await lut5Table("exact");
  if (wanted("paper") && filesOf("lut5").length > 0) await lut5Table("paper");
  if (wanted("epfl") && filesOf("epfl/lut6").length > 0) epflTable();
}
