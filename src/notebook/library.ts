import * as library from "../index.js";

type Entry = (...args: unknown[]) => unknown;

/**
 * The library as a TypeScript cell gets it: each asynchronous function starts from the cell's options, so that an
 * interrupt, progress and the record of files work as they do for a verb. A function's `length` counts the parameters
 * before its first default, and by the library's convention that one is `options = {}`.
 */
export function libraryWith(defaults: () => object): typeof library {
  const entries = Object.entries<unknown>(library).map(([name, entry]) => {
    if (typeof entry !== "function" || entry.constructor.name !== "AsyncFunction") return [name, entry];
    const call: Entry = (...args) => {
      args[entry.length] = { ...defaults(), ...(args[entry.length] as object | undefined) };
      return entry(...args);
    };
    return [name, call];
  });
  return Object.fromEntries(entries);
}
