import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { searchFolders, withHome } from "../host/search.js";

/** The files and folders that start with `prefix` in the places where `load` looks. */
export function fileNames(prefix: string, folder: string): string[] {
  const parent = /^.*[\\/]/.exec(prefix)?.[0] ?? "";
  const showHidden = prefix.startsWith(".", parent.length);
  return searchFolders(folder).flatMap((base) => {
    try {
      const entries = readdirSync(resolve(base, withHome(parent)), { withFileTypes: true });
      return entries
        .filter(({ name }) => showHidden || !name.startsWith("."))
        .map((entry) => parent + entry.name + (entry.isDirectory() ? "/" : ""));
    } catch {
      // A folder that is missing or closed has nothing to offer.
      return [];
    }
  });
}
