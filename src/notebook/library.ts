import * as library from "../index.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import { Interrupted } from "../support/errors.js";
import { noWork } from "../support/steps.js";

type Entry = (...args: unknown[]) => unknown;

/**
 * The library as a TypeScript cell gets it: each asynchronous function starts from the cell's options, so that an
 * interrupt, progress and the record of files work as they do for a verb. A function's `length` counts the parameters
 * before its first default, and by the library's convention that one is `options = {}`.
 */
export function libraryWith(defaults: () => AnalysisOptions): typeof library {
  const clock = Budget.of({}, Infinity);
  const entries = Object.entries<unknown>(library).map(([name, entry]) => {
    if (typeof entry !== "function" || entry.constructor.name !== "AsyncFunction") return [name, entry];
    const call: Entry = async (...args) => {
      const options = { ...defaults(), ...(args[entry.length] as object | undefined) };
      // Calls that are each too short to pause would together keep an interrupt out.
      await clock.finish(noWork());
      if (options.signal?.aborted) throw new Interrupted();
      args[entry.length] = options;
      return entry(...args);
    };
    return [name, call];
  });
  return Object.fromEntries(entries);
}
