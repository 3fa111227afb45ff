// `npm run bench` runs every suite, and `npm run bench -- NAME [ARGUMENT...]` one of them.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";

const SUFFIX = ".bench.js";
const suites = readdirSync(new URL(".", import.meta.url))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const [chosen, ...rest] = process.argv.slice(2);
if (chosen && !suites.includes(chosen)) {
  console.error(`There is no suite ${chosen}. The suites are: ${suites.join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model.trim()}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const suite of chosen ? [chosen] : suites) {
  console.log(`\n## ${suite}`);
  const { status } = spawnSync(process.execPath, [fileURLToPath(new URL(suite + SUFFIX, import.meta.url)), ...rest], {
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}
