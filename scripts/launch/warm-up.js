// Takes the arguments of the command line, and leaves the code that they needed in dist/bundle.cache.
import { writeFileSync } from "node:fs";
import { launch } from "./launch.js";

const cache = new URL("../../dist/bundle.cache", import.meta.url);
const script = launch("cli", cache.href);
process.on("exit", () => writeFileSync(cache, script.createCachedData()));
