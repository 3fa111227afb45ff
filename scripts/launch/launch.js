// Starts the command line or a worker thread from dist/bundle.cjs. Node 20 keeps no compiled code for ES modules, and
// loading them would take longer than many whole runs; a script can come with V8's code cache.
import { createRequire } from "node:module";

/** `dist` is the URL of a file in dist/. Gives the script, whose `createCachedData` holds what has been compiled. */
export function launch(entry, dist) {
  const require = createRequire(dist);
  const [{ existsSync, readFileSync }, { Script }] = [require("node:fs"), require("node:vm")];
  const filename = require.resolve("./bundle.cjs");
  const cache = new URL("bundle.cache", dist);
  // Another version of V8 rejects the cache, and compiles the text.
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
  const entries = script.runInThisContext()(require, dist, (name) => import(name));
  entries[entry]();
  return script;
}
