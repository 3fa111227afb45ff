import { readdirSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, dirname, isAbsolute, join, resolve } from "node:path";
import { IN_BROWSER } from "../support/environment.js";
import { InputError } from "../support/errors.js";
import { didYouMean } from "../support/words.js";
import { benchmarksFolder, isBenchmark, SUITES } from "./benchmark-suites.js";
import { packageRoot } from "./package-root.js";

/** Tried in this order after a name that has no extension. */
const EXTENSIONS = [".bench", ".blif", ".pla", ".kiss2"];
const UPLOAD = "upload it to the notebook's folder, with the arrow above the list of files";

/** What a name can lead to. Any failure to look counts as nothing there. */
export function kindAt(path: string): "file" | "folder" | undefined {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

export function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** `name` with a leading `~` spelled out. */
export function withHome(name: string): string {
  return /^~[/\\]/.test(name) ? join(homedir(), name.slice(2)) : name;
}

/** Where `load` looks, in order. */
export function searchFolders(...first: string[]): string[] {
  const listed = (process.env.FAULTLAB_PATH ?? "").split(delimiter).filter((entry) => entry !== "");
  const cache = benchmarksFolder();
  return [...first, ...listed, join(packageRoot(), "examples"), cache, ...SUITES.map(({ name }) => join(cache, name))];
}

/** The path of the file that `name` stands for, looked for in `folders` first. */
export function findFile(name: string, ...folders: string[]): string {
  const wanted = withHome(name);
  const paths = isAbsolute(wanted) ? [wanted] : searchFolders(...folders).map((place) => resolve(place, wanted));
  const suffixes = /\.[A-Za-z]\w*$/.test(wanted) ? [""] : [...EXTENSIONS, ""];
  const found = paths
    .flatMap((path) => suffixes.map((suffix) => path + suffix))
    .find((path) => kindAt(path) === "file");
  if (found) return found;
  if (kindAt(paths[0]) === "folder") throw new InputError(`"${name}" is a folder, not a file`, { subject: name });
  if (isBenchmark(name))
    throw new InputError(`cannot find the file "${name}"`, {
      subject: name,
      hint: `it is one of the public benchmarks; ${IN_BROWSER ? UPLOAD : "to download them, run: faultlab benchmarks get"}`,
    });
  const near = paths.flatMap((path) => entriesOf(dirname(path)));
  const stems = suffixes.length > 1 ? near.map((entry) => entry.replace(/\.(?:bench|blif|pla|kiss2)$/, "")) : [];
  const sameStem = near.find((entry) => entry.startsWith(`${basename(wanted).replace(/\.[A-Za-z]\w*$/, "")}.`));
  const hint =
    (sameStem && `did you mean ${sameStem}?`) ??
    didYouMean(basename(wanted), [...stems, ...near]) ??
    (IN_BROWSER ? UPLOAD : undefined) ??
    (isAbsolute(wanted)
      ? undefined
      : `looked in ${resolve(folders[0])}, in FAULTLAB_PATH and among the built-in examples`);
  throw new InputError(`cannot find the file "${name}"`, { subject: name, hint });
}
