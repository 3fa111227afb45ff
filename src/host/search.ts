import { readdirSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, dirname, isAbsolute, join, resolve } from "node:path";
import { InputError } from "../support/errors.js";
import { didYouMean } from "../support/words.js";
import { packageRoot } from "./package-root.js";

/** Tried in this order after a name that has no extension. */
const EXTENSIONS = [".bench", ".blif", ".pla", ".kiss2"];

/** What a name can lead to. Any failure to look counts as nothing there. */
function kindAt(path: string): "file" | "folder" | undefined {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

function entriesOf(folder: string): string[] {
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
export function searchFolders(folder: string): string[] {
  const listed = (process.env.FAULTLAB_PATH ?? "").split(delimiter).filter((entry) => entry !== "");
  return [folder, ...listed, join(packageRoot(), "examples")];
}

/** The path of the file that `name` stands for. */
export function findFile(name: string, folder: string): string {
  const wanted = withHome(name);
  const paths = isAbsolute(wanted) ? [wanted] : searchFolders(folder).map((place) => resolve(place, wanted));
  const suffixes = /\.[A-Za-z]\w*$/.test(wanted) ? [""] : [...EXTENSIONS, ""];
  const found = paths
    .flatMap((path) => suffixes.map((suffix) => path + suffix))
    .find((path) => kindAt(path) === "file");
  if (found) return found;
  if (kindAt(paths[0]) === "folder") throw new InputError(`"${name}" is a folder, not a file`, { subject: name });
  const near = paths.flatMap((path) => entriesOf(dirname(path)));
  const stems = suffixes.length > 1 ? near.map((entry) => entry.replace(/\.(?:bench|blif|pla|kiss2)$/, "")) : [];
  const sameStem = near.find((entry) => entry.startsWith(`${basename(wanted).replace(/\.[A-Za-z]\w*$/, "")}.`));
  const hint =
    (sameStem && `did you mean ${sameStem}?`) ??
    didYouMean(basename(wanted), [...stems, ...near]) ??
    (isAbsolute(wanted) ? undefined : `looked in ${resolve(folder)}, in FAULTLAB_PATH and among the built-in examples`);
  throw new InputError(`cannot find the file "${name}"`, { subject: name, hint });
}
