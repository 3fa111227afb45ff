// Dictionaries and diagnosis. Arguments: any of `generate`, `scan`, `sequential`, `bridges` and `suspects`.
import { dictionary, faultText, inject, load, locate, Random, read, simulate } from "../dist/index.js";
import { dataPath, peakMegabytes, table, target, timed } from "./support.js";

const ISCAS85 = ["c432", "c499", "c880", "c1355", "c1908", "c2670", "c3540", "c5315", "c6288", "c7552"];
const [TRIALS, PATTERNS] = [Number(process.env.TRIALS ?? 100), 1000];

const circuitNamed = (name, options) =>
  load(dataPath(`${name.startsWith("c") ? "iscas85" : "iscas89"}/${name}.bench`), options);
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

// First, so that the peak of memory is its own.
async function scan() {
  const circuit = await circuitNamed("s38417", { scan: true });
  const { result, seconds, cpuSeconds } = await timed(() => dictionary(circuit, { patterns: PATTERNS }));
  const megabytes = peakMegabytes();
  const row = table("Full scan", "Faults", "Detected", "Groups", "Seconds", "CPU s", "MB");
  row(
    "s38417",
    result.total,
    result.detected,
    result.groups.length,
    seconds.toFixed(1),
    cpuSeconds.toFixed(1),
    megabytes,
  );
  console.log(`\nWithin 5 s and 500 MB: ${target(!result.cutoff && seconds <= 5 && megabytes <= 500)}.`);
}

async function generate() {
  const row = table("Circuit", "Detectable", "Tests", "Equivalent pairs", "Unknown", "Seconds", "CPU s");
  let [total, open] = [0, 0];
  for (const name of ISCAS85) {
    const circuit = await circuitNamed(name);
    const { result, seconds, cpuSeconds } = await timed(() => dictionary(circuit, { generate: true }));
    const { detected, tests, pairs, unknown, cutoff } = result;
    row(name, detected, tests.length, pairs - unknown, unknown, seconds.toFixed(1), cpuSeconds.toFixed(1));
    total += seconds;
    open += unknown + Number(cutoff);
  }
  console.log(`\nTogether ${total.toFixed(1)} s. No unknown pair within 60 s: ${target(open === 0 && total <= 60)}.`);
}

/** Draws faults until `TRIALS` of them fail at the pins, and locates each from what `record` makes of its run. */
async function trials(name, kind, { start, record = (run) => run.faulty, isFound }) {
  const [model, random, rows] = [await circuitNamed(name), new Random(1), []];
  while (rows.length < TRIALS) {
    const chip = await inject(
      model,
      { kind: "random", of: kind },
      { random, ...(kind === "upset" && { cycles: CYCLES }) },
    );
    const faulty = await simulate(chip, { patterns: PATTERNS, start, random });
    const seen = await record({ model, faulty, random });
    if ((await simulate(model, { against: seen, start })).errors === 0) continue;
    const { result, seconds, cpuSeconds } = await timed(() => locate(model, seen, { errors: kind, start }));
    const found = !result.cutoff && isFound(result, faultText(chip.faults[0]));
    rows.push({ found, candidates: result.candidates.length, seconds, cpuSeconds });
  }
  const column = (key) => rows.map((row) => row[key]);
  return {
    found: column("found").filter(Boolean).length,
    seconds: median(column("seconds")),
    cells: [
      median(column("candidates")),
      median(column("seconds")).toFixed(2),
      Math.max(...column("seconds")).toFixed(2),
      median(column("cpuSeconds")).toFixed(2),
    ],
  };
}

const CYCLES = Array.from({ length: PATTERNS }, (_, i) => i + 1);
const trialTable = () =>
  table("Circuit", "Fault", "Found", "Candidates, median", "Median, s", "Slowest, s", "Median CPU s", "Goal");
const isCandidate = ({ candidates }, text) => candidates.some(({ faults }) => faultText(faults[0]) === text);

async function sequential() {
  const row = trialTable();
  for (const [name, kind] of [
    ["s5378", "stuck"],
    ["s35932", "stuck"],
    ["s5378", "upset"],
  ]) {
    const { found, seconds, cells } = await trials(name, kind, { start: "reset", isFound: isCandidate });
    row(name, kind, `${found} of ${TRIALS}`, ...cells, target(found === TRIALS && seconds <= 1));
  }
}

async function bridges() {
  const { found, cells } = await trials("c7552", "bridge", { isFound: isCandidate });
  trialTable()("c7552", "bridge", `${found} of ${TRIALS}`, ...cells, target(found === TRIALS));
}

/** A log in which the fault acts in each pattern with even odds. */
async function halfTheTime({ model, faulty: { patterns, outputs }, random }) {
  const good = (await simulate(model, { patterns })).outputs;
  const lines = patterns.map((pattern, i) => `${pattern} ${(random.below(2) ? outputs : good)[i]}\n`);
  return read(lines.join(""), "chip.log");
}

/** A tester's log that holds only the first ten failures, so that all later patterns seem to pass. */
async function firstFailures({ model, faulty }) {
  const { patterns, outputs: good, failing } = await simulate(model, { against: faulty });
  const lines = patterns.map((pattern, i) => `${pattern} ${(i >= failing[9] ? good : faulty.outputs)[i]}\n`);
  return read(lines.join(""), "chip.log");
}

async function suspects() {
  const row = trialTable();
  const isFound = ({ suspects }, text) =>
    suspects.slice(0, 5).some(({ fault, equivalents }) => [fault, ...equivalents].map(faultText).includes(text));
  for (const [what, record] of [
    ["stuck, half the time", halfTheTime],
    ["stuck, ten failures kept", firstFailures],
  ]) {
    const { found, cells } = await trials("c7552", "stuck", { record, isFound });
    row("c7552", what, `${found} of ${TRIALS}`, ...cells, target(found >= 0.9 * TRIALS));
  }
}

const chosen = process.argv.slice(2);
for (const part of [scan, generate, sequential, bridges, suspects])
  if (chosen.length === 0 || chosen.includes(part.name)) await part();
