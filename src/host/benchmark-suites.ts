import { homedir } from "node:os";
import { join } from "node:path";
import { BENCHMARK_HASHES } from "./benchmark-hashes.js";

export interface Suite {
  /** Its folder in the cache. */
  readonly name: keyof typeof BENCHMARK_HASHES;
  readonly extension: string;
  /** A repository on GitHub and one commit of it. */
  readonly source: string;
  /** Where that repository keeps a circuit. */
  pathOf(circuit: string): string;
  readonly credit: string;
  readonly terms: string;
}

const COLLECTION = {
  source: "ispras/hdl-benchmarks/a0c4cfa185f43466c9c66df69b3ba1e2fcfe24f5",
  terms: "the collection is under Apache-2.0, which may not cover the original circuits",
};
const ARITHMETIC_PLAS = ["Z9sym", "add6", "adr4", "co14", "radd", "rckl", "rd53", "z4"];

/** In the order of the extensions that `load` tries, since some names are in two suites. */
export const SUITES: readonly Suite[] = [
  {
    ...COLLECTION,
    name: "iscas85",
    extension: ".bench",
    pathOf: (circuit) => `iscas85/bench/${circuit}.bench`,
    credit: "ISCAS-85, by F. Brglez and H. Fujiwara",
  },
  {
    ...COLLECTION,
    name: "iscas89",
    extension: ".bench",
    pathOf: (circuit) => `iscas89/bench/${circuit}.bench`,
    credit: "ISCAS-89, by F. Brglez, D. Bryan and K. Kozminski",
  },
  {
    name: "pla",
    extension: ".pla",
    source: "JackHack96/logic-synthesis/06845afe5e7b7b43e30fab32fcec4e952e847f70",
    pathOf: (circuit) => `espresso/examples/${ARITHMETIC_PLAS.includes(circuit) ? "math" : "indust"}/${circuit}`,
    credit: "Espresso's examples, University of California, Berkeley",
    terms:
      "for educational, research and non-profit use, with the University's notice kept; commercial use needs its permission",
  },
  {
    ...COLLECTION,
    name: "kiss2",
    extension: ".kiss2",
    pathOf: (circuit) => `lgsynth91/kiss2/${circuit}.kiss2`,
    credit: "the state machines of LGSynth91, by S. Yang, MCNC",
  },
];

/** FAULTLAB_CACHE, or else faultlab's folder in the place where this system keeps caches. */
function cacheFolder(): string {
  const { FAULTLAB_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (FAULTLAB_CACHE) return FAULTLAB_CACHE;
  if (process.platform === "win32")
    return join(LOCALAPPDATA || join(homedir(), "AppData", "Local"), "faultlab", "Cache");
  const caches = process.platform === "darwin" ? join("Library", "Caches") : ".cache";
  return join(XDG_CACHE_HOME || join(homedir(), caches), "faultlab");
}

export function benchmarksFolder(): string {
  return join(cacheFolder(), "benchmarks");
}

/** Whether `faultlab benchmarks get` brings a file that `load` would find under this name. */
export function isBenchmark(file: string): boolean {
  return SUITES.some(({ name, extension }) => {
    const bare = file.replace(new RegExp(`^${name}[/\\\\]`), "");
    return Object.hasOwn(BENCHMARK_HASHES[name], bare.endsWith(extension) ? bare.slice(0, -extension.length) : bare);
  });
}
