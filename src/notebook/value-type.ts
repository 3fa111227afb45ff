import { isFault } from "../circuit/fault.js";
import { tagOf } from "../support/tag.js";

/** Deeper values are typed `unknown` from there on. */
const DEEPEST_TYPED = 8;
const DEEPEST_SHARED = 100;
/** A list with more shapes than this is a list of `unknown`. */
const MOST_SHAPES = 16;

/** The TypeScript type of a value of the language. A result's type is the one that the library exports under its tag. */
export function typeText(value: unknown, depth: number = 0): string {
  if (value === null) return "null";
  if (typeof value !== "object") return typeof value;
  const exported = tagOf(value) ?? (isFault(value) && (value.kind === "random" ? "RandomFault" : "Fault"));
  if (exported) return `import("faultlab").${exported}`;
  if (depth === DEEPEST_TYPED) return "unknown";
  if (Array.isArray(value)) {
    const shapes = new Set(value.map((item) => typeText(item, depth + 1)));
    return `ReadonlyArray<${shapes.size > MOST_SHAPES ? "unknown" : [...shapes].join(" | ") || "never"}>`;
  }
  const fields = Object.entries(value).map(
    ([name, field]) => `readonly ${JSON.stringify(name)}: ${typeText(field, depth + 1)}`,
  );
  return `{ ${fields.join("; ")} }`;
}

/** A function, a class's instance, a `Map` or a value that holds itself means nothing to the language. */
export function isLanguageValue(value: unknown): boolean {
  const ancestors = new Set<object>();
  const holds = (part: unknown): boolean => {
    if (part === null || ["number", "string", "boolean", "undefined"].includes(typeof part)) return true;
    if (typeof part !== "object" || ancestors.has(part) || ancestors.size > DEEPEST_SHARED) return false;
    if (!Array.isArray(part) && Object.getPrototypeOf(part) !== Object.prototype) return false;
    if (tagOf(part) || isFault(part)) return true;
    ancestors.add(part);
    const sound = Object.values(part).every(holds);
    ancestors.delete(part);
    return sound;
  };
  return value !== undefined && holds(value);
}
