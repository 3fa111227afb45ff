// Complete test generation. Arguments: circuit names, or `iscas85` or `scan`.
import { classify, load, simulateFaults } from "../dist/index.js";
import { dataPath, peakMegabytes, table, target, timed } from "./support.js";

const SUITES = {
  iscas85: ["c432", "c499", "c880", "c1355", "c1908", "c2670", "c3540", "c5315", "c6288", "c7552"],
  scan: ["s5378", "s9234", "s13207", "s15850", "s35932", "s38417", "s38584"],
};
const ISCAS85 = { patterns: 620, seconds: 10 };
/** The patterns are those of FAN_ATPG. */
const SCAN = { patterns: { s5378: 117, s15850: 133, s38417: 105 }, seconds: 15 };
const chosen = process.argv.slice(2);

for (const [suite, all] of Object.entries(SUITES)) {
  const names = all.filter((name) => chosen.length === 0 || chosen.includes(suite) || chosen.includes(name));
  if (names.length === 0) continue;
  const row = table(
    suite === "scan" ? "Full scan" : "Circuit",
    "Faults",
    "Redundant",
    "Unknown",
    "Patterns",
    "Seconds",
  );
  const runs = [];
  for (const name of names) {
    const circuit = await load(dataPath(`${suite === "scan" ? "iscas89" : suite}/${name}.bench`), { scan: true });
    const { result, seconds } = await timed(() => classify(circuit));
    const { detected } = await simulateFaults(circuit, { faults: "stuck", patterns: result.tests });
    if (detected !== result.detectable) throw new Error(`the tests of ${name} do not replay`);
    row(name, result.total, result.redundant, result.unknown, result.tests.length, seconds.toFixed(1));
    runs.push({ name, seconds, unknown: result.unknown, patterns: result.tests.length });
  }
  const judged = suite === "scan" ? runs.filter(({ name }) => name in SCAN.patterns) : runs;
  if (judged.length < (suite === "scan" ? Object.keys(SCAN.patterns) : all).length) continue;
  const [seconds, unknown, patterns] = ["seconds", "unknown", "patterns"].map((field) =>
    judged.reduce((sum, run) => sum + run[field], 0),
  );
  const few =
    suite === "scan" ? judged.every((run) => run.patterns <= SCAN.patterns[run.name]) : patterns <= ISCAS85.patterns;
  const goal = suite === "scan" ? SCAN : ISCAS85;
  console.log(`\n${judged.map(({ name }) => name).join(", ")}: ${patterns} patterns in ${seconds.toFixed(1)} s.`);
  console.log(
    `At most ${JSON.stringify(goal.patterns)} in ${goal.seconds} s, with no unknown: ${target(few && unknown === 0 && seconds <= goal.seconds)}.`,
  );
}
console.log(`\nPeak memory: ${peakMegabytes()} MB.`);
