import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { BENCHMARK_HASHES } from "../host/benchmark-hashes.js";
import { benchmarksFolder, type Suite, SUITES } from "../host/benchmark-suites.js";
import { sha256 } from "../host/digest.js";
import { Downloader, withoutCredentials } from "../host/download.js";
import { writeWhole } from "../host/files.js";
import { webAddress } from "../host/proxy.js";
import { InputError } from "../support/errors.js";
import { listed, plural } from "../support/words.js";

export interface GetBenchmarksOptions {
  print(line: string): void;
  readonly signal?: AbortSignal;
}

const DEFAULT_ADDRESS = "https://raw.githubusercontent.com";
const AT_ONCE = 8;
const RETRY = "run the command again to fetch only what is missing; FAULTLAB_BENCHMARKS_URL names a mirror";

/** Gives the number of files that had to be fetched. */
async function getSuite(suite: Suite, address: URL, downloader: Downloader): Promise<number> {
  const pending = Object.entries<string>(BENCHMARK_HASHES[suite.name]);
  let fetched = 0;
  const work = async (): Promise<void> => {
    for (let next = pending.shift(); next; next = pending.shift()) {
      const [circuit, hash] = next;
      const path = join(benchmarksFolder(), suite.name, circuit + suite.extension);
      const kept = await readFile(path).catch(() => undefined);
      if (kept && sha256(kept) === hash) continue;
      const url = new URL(address);
      url.pathname = `${address.pathname.replace(/\/+$/, "")}/${suite.source}/${suite.pathOf(circuit)}`;
      const data = await downloader.get(url);
      if (sha256(data) !== hash)
        throw new InputError(`${withoutCredentials(url)} does not have the expected SHA-256, and was not kept`, {
          hint: RETRY,
        });
      await writeWhole(path, data);
      fetched++;
    }
  };
  // Every worker ends before a failure is reported, so that none is left writing.
  const outcomes = await Promise.allSettled(Array.from({ length: AT_ONCE }, work));
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  return fetched;
}

/** `faultlab benchmarks get`: brings the public suites into the user's cache, and keeps only files with the pinned hash. */
export async function getBenchmarks({ print, signal }: GetBenchmarksOptions): Promise<void> {
  const address = webAddress(process.env.FAULTLAB_BENCHMARKS_URL || DEFAULT_ADDRESS, "FAULTLAB_BENCHMARKS_URL");
  const onWait = (seconds: number): void => print(`  waiting ${plural(seconds, "second")}, as the server asks`);
  const downloader = new Downloader({ signal, hint: RETRY, onWait });
  for (const suite of SUITES) {
    const count = Object.keys(BENCHMARK_HASHES[suite.name]).length;
    print(`${suite.name}: ${suite.credit}`);
    print(`  from github.com/${suite.source.replace(/\/\w+$/, "")}; ${suite.terms}`);
    print(`  ${plural(count, "file")} checked, ${await getSuite(suite, address, downloader)} downloaded`);
  }
  print(`The files are in ${benchmarksFolder()}.`);
  const examples = ['load "s386"', 'load "s386.kiss2"', 'load "rd53"'];
  print(`Try ${listed(examples, "or")}. Where suites share a name, the extension chooses.`);
}
