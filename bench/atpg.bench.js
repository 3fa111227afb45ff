// Complete test generation. Arguments: circuit names, or `iscas85` or `scan`.
import { classify, load } from "../dist/index.js";
import { dataPath, peakMegabytes, table, target, timed } from "./support.js";

const SUITES = {
  iscas85: ["c432", "c499", "c880", "c1355", "c1908", "c2670", "c3540", "c5315", "c6288", "c7552"],
  scan: ["s5378", "s9234", "s13207", "s15850", "s35932", "s38417", "s38584"],
};
const ISCAS85_SECONDS = 15;
const chosen = process.argv.slice(2);

for (const [suite, all] of Object.entries(SUITES)) {
  const names = all.filter((name) => chosen.length === 0 || chosen.includes(suite) || chosen.includes(name));
  if (names.length === 0) continue;
  const row = table(suite === "scan" ? "Full scan" : "Circuit", "Faults", "Redundant", "Unknown", "Patterns", "CPU s");
  const sum = { seconds: 0, unknown: 0 };
  for (const name of names) {
    const circuit = await load(dataPath(`${suite === "scan" ? "iscas89" : suite}/${name}.bench`), { scan: true });
    const { result, seconds, cpuSeconds } = await timed(() => classify(circuit));
    row(name, result.total, result.redundant, result.unknown, result.tests.length, cpuSeconds.toFixed(2));
    sum.seconds += seconds;
    sum.unknown += result.unknown;
  }
  if (suite !== "iscas85" || names.length < all.length) continue;
  const met = target(sum.unknown === 0 && sum.seconds <= ISCAS85_SECONDS);
  console.log(`\nTogether ${sum.seconds.toFixed(1)} s on the clock. No unknown within ${ISCAS85_SECONDS} s: ${met}.`);
}
console.log(`\nPeak memory: ${peakMegabytes()} MB.`);
