import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The path of a file or folder of ../shared/data. */
export function dataPath(path) {
  const full = fileURLToPath(new URL(`../../shared/data/${path}`, import.meta.url));
  if (existsSync(full)) return full;
  console.error(`The benchmarks need ../shared/data/${path}.`);
  process.exit(2);
}

/** The path of a file of the project. */
export const projectPath = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const example = (name) => projectPath(`examples/${name}`);

/** `1234567` as `1,234,567`. */
export const grouped = (count) => count.toLocaleString("en-US");

/** Runs `work`, and gives its result with the seconds that passed and the CPU seconds that it took. */
export async function timed(work) {
  const [started, cpuBefore] = [performance.now(), process.cpuUsage()];
  const result = await work();
  const { user, system } = process.cpuUsage(cpuBefore);
  return { result, seconds: (performance.now() - started) / 1000, cpuSeconds: (user + system) / 1e6 };
}

/** The most memory that this process has held. */
export const peakMegabytes = () => Math.round(process.resourceUsage().maxRSS / 1024);

/** Prints the head of a Markdown table, and returns a function that prints a row. */
export function table(...columns) {
  const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
  console.log();
  row(...columns);
  row(...columns.map(() => "---"));
  return row;
}

/** "met" or "MISSED"; a miss also fails the run. */
export function target(met) {
  if (!met) process.exitCode = 1;
  return met ? "met" : "MISSED";
}
