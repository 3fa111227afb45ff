// Vega pastes titles and labels into expressions, and copies them into SVG. JupyterLab draws with a Vega of its own, so
// the text is made safe in the specification.
import { fitForMarkup } from "../escape.js";
import { printable } from "../inline.js";

/** Vega's parser looks each string up in a plain object of keywords, and so takes these for names of variables. */
const MISREAD = new Set(["if", ...Object.getOwnPropertyNames(Object.prototype)]);
const ZERO_WIDTH_SPACE = "\u200b";

function safeText(text: string, isFieldTitle: boolean): string {
  if (MISREAD.has(text)) return text + ZERO_WIDTH_SPACE;
  // Vega-Lite does not escape a backslash in a field's title, so that gets a look-alike.
  return isFieldTitle ? printable(text).replaceAll("\\", "\u2216") : fitForMarkup(text);
}

/** A copy with every text changed alike, so that data, domains and orders still match. */
export function withSafeText<T>(value: T, isFieldTitle: boolean = false): T {
  if (typeof value === "string") return safeText(value, isFieldTitle) as T;
  if (Array.isArray(value)) return value.map((item: unknown) => withSafeText(item, isFieldTitle)) as T;
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  const entries = Object.entries(value).map(([key, item]) => [
    safeText(key, false),
    withSafeText(item, key === "title" && "field" in value),
  ]);
  return Object.fromEntries(entries) as T;
}
