import { createRequire } from "node:module";
import { dirname } from "node:path";

/** The folder of faultlab's package.json, whether this code runs from src/ or from the bundle. */
export function packageRoot(): string {
  return dirname(createRequire(import.meta.url).resolve("faultlab/package.json"));
}
