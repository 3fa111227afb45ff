import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { BENCHMARK_HASHES } from "../host/benchmark-hashes.js";
import { benchmarksFolder, type Suite, SUITES } from "../host/benchmark-suites.js";
import { sha256 } from "../host/digest.js";
import { writeWhole } from "../host/files.js";
import { InputError, Interrupted } from "../support/errors.js";
import { listed, plural } from "../support/words.js";

export interface GetBenchmarksOptions {
  print(line: string): void;
  readonly signal?: AbortSignal;
}

const DEFAULT_ADDRESS = "https://raw.githubusercontent.com";
const AT_ONCE = 8;
const SECONDS_FOR_A_FILE = 120;
/** Far above the largest benchmark. */
const MOST_BYTES = 2 ** 24;
const RETRY = "run the command again to fetch only what is missing; FAULTLAB_BENCHMARKS_URL names a mirror";

async function download(url: string, hash: string, signal?: AbortSignal): Promise<Uint8Array> {
  const timeout = AbortSignal.timeout(SECONDS_FOR_A_FILE * 1000);
  const chunks: Uint8Array[] = [];
  try {
    const response = await fetch(url, { signal: signal ? AbortSignal.any([signal, timeout]) : timeout });
    if (!response.ok) {
      await response.body?.cancel();
      throw new Error(`the server answers ${response.status}`);
    }
    let size = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      if ((size += chunk.length) > MOST_BYTES) throw new Error("it is far larger than it should be");
      chunks.push(chunk);
    }
  } catch (error) {
    if (signal?.aborted) throw new Interrupted();
    const { message, cause } = error as Error & { cause?: NodeJS.ErrnoException };
    throw new InputError(`cannot download ${url}: ${cause?.message || cause?.code || message}`, { hint: RETRY });
  }
  const bytes = Buffer.concat(chunks);
  if (sha256(bytes) === hash) return bytes;
  throw new InputError(`${url} does not have the expected SHA-256, and was not kept`, { hint: RETRY });
}

/** Gives the number of files that had to be fetched. */
async function getSuite(suite: Suite, address: string, signal?: AbortSignal): Promise<number> {
  const pending = Object.entries<string>(BENCHMARK_HASHES[suite.name]);
  let fetched = 0;
  const work = async (): Promise<void> => {
    for (let next = pending.shift(); next; next = pending.shift()) {
      const [circuit, hash] = next;
      const path = join(benchmarksFolder(), suite.name, circuit + suite.extension);
      const kept = await readFile(path).catch(() => undefined);
      if (kept && sha256(kept) === hash) continue;
      await writeWhole(path, await download(`${address}/${suite.source}/${suite.pathOf(circuit)}`, hash, signal));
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
  const address = (process.env.FAULTLAB_BENCHMARKS_URL || DEFAULT_ADDRESS).replace(/\/+$/, "");
  if (!/^https?:\/\//i.test(address))
    throw new InputError(`FAULTLAB_BENCHMARKS_URL must begin with https:// or http://, and is "${address}"`);
  for (const suite of SUITES) {
    const count = Object.keys(BENCHMARK_HASHES[suite.name]).length;
    print(`${suite.name}: ${suite.credit}`);
    print(`  from github.com/${suite.source.replace(/\/\w+$/, "")}; ${suite.terms}`);
    print(`  ${plural(count, "file")} checked, ${await getSuite(suite, address, signal)} downloaded`);
  }
  print(`The files are in ${benchmarksFolder()}.`);
  const examples = ['load "s386"', 'load "s386.kiss2"', 'load "rd53"'];
  print(`Try ${listed(examples, "or")}. Where suites share a name, the extension chooses.`);
}
