// The figures of docs/performance.md. Arguments choose parts, and circuits within them: `speed sequential s9234`.
// Where the variable HOPE names HOPE's binary, it runs on the same files.
import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { writeLongDump } from "./speed/long-dump.js";
import { bundle, faultlab, hope, median, node, scratchPath } from "./speed/processes.js";
import { dataPath, grouped, table, target } from "./support.js";

const SEQUENTIAL = { s9234: 10_000, s15850: 10_000, s35932: 10_000, s38417: 1000, s38584: 1000 };
const LUT_SIZES = { mem_ctrl: 6, sqrt: 4, log2: 5 };

const seconds = (value) => (value === undefined ? "" : value.toPrecision(value < 1 ? 2 : 3));
const times = (value) => (value === undefined ? "" : value.toFixed(1));
const benchFile = (name) => dataPath(`iscas${name.startsWith("c") ? 85 : 89}/${name}.bench`);
const chosen = (names) => {
  const asked = names.filter((name) => process.argv.includes(name));
  return asked.length > 0 ? asked : names;
};

const grade = (name, patterns, start, threads) =>
  faultlab(
    `print (simulate (load ${JSON.stringify(benchFile(name))}) with faults = "stuck", patterns = ${patterns}, start = "${start}").detected`,
    threads,
  );

/** One circuit and one file of vectors for all three: faultlab, HOPE, and the plain engine. */
async function race(row, name, count, start) {
  const vectors = scratchPath(`${name}.test`);
  const [plainScript, circuit] = [await bundle("plain-engine"), benchFile(name)];
  faultlab(
    `save (simulate (load ${JSON.stringify(circuit)}) with patterns = ${count}).patterns as ${JSON.stringify(vectors)}`,
  );
  const ours = median(() => grade(name, `(load ${JSON.stringify(vectors)})`, start));
  const once = hope(circuit, vectors, start);
  const theirs = once?.seconds < 5 ? median(() => hope(circuit, vectors, start)) : once;
  const plain = JSON.parse(node(plainScript, circuit, vectors, start).output);
  const agree = plain.agrees && (!theirs || theirs.detected === Number(ours.output));
  const ratio = theirs && theirs.seconds / ours.seconds;
  const measured = [
    seconds(ours.seconds),
    ours.megabytes,
    seconds(theirs?.seconds),
    times(ratio),
    seconds(plain.seconds),
  ];
  row(name, grouped(count), start, grouped(Number(ours.output)) + (agree ? "" : " DIFFERS"), ...measured);
  return { agree, ratio, megabytes: ours.megabytes };
}

const raceTable = () =>
  table("Circuit", "Vectors", "Start", "Detected", "faultlab, s", "MB", "HOPE, s", "Times HOPE", "Plain engine, s");
const verdict = (text, met) => console.log(`${text}: ${target(met)}`);

const PARTS = {
  async sequential() {
    const [row, races] = [raceTable(), []];
    for (const name of chosen(Object.keys(SEQUENTIAL)))
      for (const start of ["unknown", "reset"]) races.push(await race(row, name, SEQUENTIAL[name], start));
    console.log();
    verdict(
      "The same detections, under 500 MB",
      races.every(({ agree, megabytes }) => agree && megabytes < 500),
    );
    if (!process.env.HOPE) return;
    const mean = races.reduce((product, { ratio }) => product * ratio, 1) ** (1 / races.length);
    verdict(
      `At least 10 times HOPE (geometric mean ${times(mean)}), and 4 times on each`,
      mean >= 10 && races.every(({ ratio }) => ratio >= 4),
    );
  },

  async combinational() {
    const [row, races] = [raceTable(), []];
    for (const name of chosen(["c6288", "c7552"])) races.push(await race(row, name, 100_000, "reset"));
    console.log();
    verdict(
      "The same detections",
      races.every(({ agree }) => agree),
    );
    if (process.env.HOPE)
      verdict(
        "At least 3 times HOPE",
        races.every(({ ratio }) => ratio >= 3),
      );
  },

  flips() {
    const row = table("Circuit", "Flips", "Detected", "Seconds", "MB");
    for (const name of chosen(["c7552", "s9234", "s38584"])) {
      const run = median(() =>
        faultlab(
          `r = simulate (load ${JSON.stringify(benchFile(name))}) with faults = "flip", patterns = 1000, start = "reset"\nprint r.total, r.detected`,
        ),
      );
      row(name, ...run.output.split(" ").map(Number).map(grouped), seconds(run.seconds), run.megabytes);
    }
  },

  async counts() {
    const row = table("Netlist", "LUT inputs", "LUTs", "Rows and pins", "Seconds", "MB", "Within 2 s");
    for (const name of chosen(Object.keys(LUT_SIZES))) {
      const [file, script] = [scratchPath(`${name}.blif`), await bundle("counts")];
      // In a process of its own: on Linux, the peak memory of a process includes that of its parent.
      const source = JSON.stringify(dataPath(`epfl/aiger/${name}.aig`));
      const mapped = faultlab(
        `c = load ${source} with lut = ${LUT_SIZES[name]}\nsave c as ${JSON.stringify(file)}\nprint count(c.macros)`,
      );
      const run = median(() => node(script, file, 10_000));
      row(
        name,
        LUT_SIZES[name],
        grouped(Number(mapped.output)),
        grouped(Number(run.output)),
        seconds(run.seconds),
        run.megabytes,
        target(run.seconds <= 2),
      );
    }
  },

  scaling() {
    const row = table(
      "Circuit",
      "Start",
      "10,000 vectors, s",
      "MB",
      "100,000, s",
      "MB",
      "Ratio",
      "At most 11",
      "On one thread, s",
      "Speed-up",
      "At least 1.7",
    );
    for (const name of chosen(["s38417", "s38584"])) {
      for (const start of ["unknown", "reset"]) {
        const short = median(() => grade(name, 10_000, start, 2));
        const [two, one] = [2, 1].map((threads) => grade(name, 100_000, start, threads));
        if (one.output !== two.output)
          throw new Error(`${name} detects ${one.output} on one thread and ${two.output} on two`);
        const [ratio, speedUp] = [two.seconds / short.seconds, one.seconds / two.seconds];
        const lengths = [short, two].flatMap((run) => [seconds(run.seconds), run.megabytes]);
        row(
          name,
          start,
          ...lengths,
          times(ratio),
          target(ratio <= 11),
          seconds(one.seconds),
          speedUp.toFixed(2),
          availableParallelism() < 2 ? "" : target(speedUp >= 1.7),
        );
      }
    }
  },

  chain() {
    const row = table("Gates in a chain", "Load and 10,000 patterns, s", "MB");
    for (const gates of [100_000, 1_000_000]) {
      const file = scratchPath("chain.bench");
      const lines = Array.from({ length: gates }, (_, i) => `g${i + 1} = ${i % 2 ? "NAND" : "XOR"}(g${i}, b)`);
      writeFileSync(file, ["INPUT(g0)", "INPUT(b)", `OUTPUT(g${gates})`, lines.join("\n")].join("\n"));
      const run = faultlab(`print count((simulate (load ${JSON.stringify(file)}) with patterns = 10000).outputs)`);
      row(grouped(gates), seconds(run.seconds), run.megabytes);
    }
  },

  workload() {
    const row = table("VCD file, MB", "Cycles", "Errors", "Seconds", "MB");
    const [circuit, dump] = [scratchPath("register.bench"), scratchPath("long.vcd")];
    for (const megabytes of [100, 1000]) {
      const cycles = writeLongDump(circuit, dump, megabytes * 1e6);
      const run = faultlab(
        `r = simulate (load ${JSON.stringify(circuit)}) against (load ${JSON.stringify(dump)})\nprint r.errors`,
      );
      row(grouped(megabytes), grouped(cycles), run.output, seconds(run.seconds), run.megabytes);
    }
  },

  start() {
    const row = table("Command", "Seconds", "Within 0.25 s");
    const run = median(() => faultlab("print 1"), 9);
    row("`faultlab run -e 'print 1'`", seconds(run.seconds), target(run.seconds <= 0.25));
  },
};

for (const part of chosen(Object.keys(PARTS))) await PARTS[part]();
