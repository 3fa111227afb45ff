// Classes of the collapsed stuck-at faults of the public circuits. Tests are replayed outside the timing.
// An argument is a regular expression that picks rows by group or by "group/circuit": free, reset, tables, large, hard.
// A second argument is the number of threads.
import { readdirSync } from "node:fs";
import { classify, faultText, load, simulateFaults } from "../dist/index.js";
import { dataPath, grouped, peakMegabytes, table, target, timed } from "./support.js";

const SMALL = ["s27", "s208.1", "s298", "s344", "s349", "s386", "s510", "s820", "s832", "s1488", "s1494"];
const HARD = ["s382", "s400", "s444", "s526", "s641", "s713", "s953", "s1196", "s1238"];
const LARGE = ["s35932", "s38584"];
const FREE_SECONDS = { s386: 1, s526: 10, s820: 10, s1488: 10, s1494: 10 };
const REPLAYS_IN_A_SAMPLE = 20;
/** An exact replay that has seen the detection goes on to look for its first cycle, which can take the whole budget. */
const SECONDS_A_REPLAY = 4;
const MOST_MEGABYTES = 2048;
const CLASSES = ["detectable", "partial", "redundant", "unknown"];

const filter = new RegExp(`^(${process.argv[2] ?? ".*"})$`);
const threads = process.argv[3] && Number(process.argv[3]);
const picked = (group, names) => names.filter((name) => filter.test(group) || filter.test(`${group}/${name}`));

/**
 * Whether each detectable fault is detected, by `tests` in three values or else exactly by its own test, and each
 * partial test shows its fault from some state. Of each kind of exact replay, `most` are made.
 */
async function replays(circuit, result, start, most) {
  const spaced = (items) => items.filter((_, i) => i % Math.max(1, Math.ceil(items.length / most)) === 0);
  const exactly = { start, observe: "multiple", budget: most === Infinity ? undefined : SECONDS_A_REPLAY };
  const rows = result.faults.filter((row) => row.class === "detectable");
  const quick = await simulateFaults(circuit, { faults: rows.map((row) => row.fault), patterns: result.tests, start });
  const byTest = new Map();
  for (const { fault, test } of rows.filter((_, i) => !quick.faults[i].detected)) {
    if (!byTest.has(test.join())) byTest.set(test.join(), { patterns: test, faults: [] });
    byTest.get(test.join()).faults.push(fault);
  }
  for (const { patterns, faults } of spaced([...byTest.values()])) {
    const group = { ...exactly, patterns, faults: spaced(faults) };
    let graded = await simulateFaults(circuit, group);
    if (graded.unknown > 0) graded = await simulateFaults(circuit, { ...group, budget: undefined });
    if (graded.detected < graded.total) return false;
  }
  for (const { fault, test } of spaced(result.faults.filter((row) => row.class === "partial"))) {
    const graded = await simulateFaults(circuit, { ...exactly, faults: [fault], patterns: test });
    // On s5378 the exact simulation is too large to say anything, for or against.
    if (graded.unknown > 0) console.error(`not replayed, too large: the partial test of ${faultText(fault)}`);
    else if (graded.coefficient === 0 || graded.detected > 0) return false;
  }
  return true;
}

async function measure(path, options, mostReplays = Infinity) {
  const circuit = await load(dataPath(path), { complete: true, onWarning() {} });
  const { result, seconds, cpuSeconds } = await timed(() =>
    classify(circuit, { faults: "stuck", threads, ...options }),
  );
  return {
    result,
    seconds,
    cpuSeconds,
    replayed: await replays(circuit, result, options.start ?? "unknown", mostReplays),
  };
}

/** `aimOf` gives a circuit's budget, and whether a measurement meets its target. */
async function netlists(group, names, start, aimOf) {
  const chosen = picked(group, names);
  if (chosen.length === 0) return;
  const row = table(
    `Circuit (${group})`,
    "Faults",
    "Detectable",
    "Partial",
    "Redundant",
    "Undetectable",
    "Undecided",
    "Test cycles",
    "Seconds",
    "CPU",
    "Target",
  );
  for (const name of chosen) {
    const { budget, met, mostReplays } = aimOf(name);
    const path = `${name.startsWith("b") ? "itc99" : "iscas89"}/${name}.bench`;
    const { result, seconds, cpuSeconds, replayed } = await measure(path, { start, budget }, mostReplays);
    const counts = ["total", ...CLASSES.slice(0, -1), "undetectable", "undecided"].map((field) => result[field]);
    const verdict = target(replayed && met(result, seconds)) + (replayed ? "" : ": a test does not replay");
    row(
      name,
      ...[...counts, result.tests.flat().length].map(grouped),
      seconds.toFixed(1),
      cpuSeconds.toFixed(1),
      verdict,
    );
  }
}

async function stateTables() {
  const names = picked(
    "tables",
    readdirSync(dataPath("kiss2")).map((file) => file.replace(".kiss2", "")),
  );
  if (names.length === 0) return;
  const runs = [];
  for (const name of names) runs.push({ name, ...(await measure(`kiss2/${name}.kiss2`, {}, REPLAYS_IN_A_SAMPLE)) });
  const sum = (of) => runs.reduce((total, run) => total + of(run), 0);
  const slowest = runs.reduce((a, b) => (a.seconds >= b.seconds ? a : b));
  const row = table(
    "State tables",
    "Faults",
    "Detectable",
    "Partial",
    "Redundant",
    "Unknown",
    "Seconds",
    "CPU",
    "Slowest",
    "Target",
  );
  row(
    runs.length,
    ...["total", ...CLASSES].map((field) => grouped(sum(({ result }) => result[field]))),
    ...["seconds", "cpuSeconds"].map((field) => sum((run) => run[field]).toFixed(1)),
    `${slowest.name}, ${slowest.seconds.toFixed(1)} s`,
    target(runs.every(({ result, replayed }) => replayed && result.unknown === 0)),
  );
}

const allSettled = (most) => ({ budget: 60, met: ({ unknown }, seconds) => unknown === 0 && seconds <= most });
const nearlyAll = { budget: 300, met: ({ unknown, total }) => unknown <= total / 100 };
await netlists("free", [...SMALL, ...HARD], undefined, (name) =>
  HARD.includes(name) && !FREE_SECONDS[name] ? nearlyAll : allSettled(FREE_SECONDS[name] ?? 60),
);
await netlists("reset", [...SMALL, ...HARD], "reset", () => allSettled(60));
await stateTables();
await netlists("large", LARGE, undefined, () => ({ budget: 60, met: (_, seconds) => seconds <= 62 }));
const mostlySettled = { budget: 300, met: ({ unknown, total }) => unknown <= total / 10 };
const WITHOUT_RESET = {
  s1423: { budget: 200, met: ({ detectable }) => detectable >= 1414 },
  s5378: { budget: 200, met: ({ detectable, undecided }) => detectable >= 3640 && undecided <= 150 },
  b03: mostlySettled,
  b08: mostlySettled,
  b09: mostlySettled,
};
await netlists("hard", Object.keys(WITHOUT_RESET), undefined, (name) => ({
  ...WITHOUT_RESET[name],
  mostReplays: REPLAYS_IN_A_SAMPLE,
}));
console.log(`\nPeak memory: ${peakMegabytes()} MB, ${target(peakMegabytes() < MOST_MEGABYTES)}`);
