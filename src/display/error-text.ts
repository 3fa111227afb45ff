import { InputError, Interrupted, type Place } from "../support/errors.js";
import { printable } from "./inline.js";

const WIDEST_QUOTE = 160;

function quote({ line = 1, column, length = 1, text = "" }: Place): string[] {
  const first = Math.max(0, (column ?? 1) - 1 - WIDEST_QUOTE / 2);
  const visible = text.slice(first, first + WIDEST_QUOTE).replace(/\p{Cc}/gu, " ");
  const [before, after] = [first > 0 ? "…" : "", first + WIDEST_QUOTE < text.length ? "…" : ""];
  const lines = [` ${line} | ${before}${visible}${after}`.trimEnd()];
  if (column === undefined) return lines;
  const indent = column - 1 - first;
  const carets = "^".repeat(Math.max(1, Math.min(length, visible.length - indent)));
  return [...lines, ` ${" ".repeat(String(line).length)} | ${" ".repeat(before.length + indent)}${carets}`];
}

/** The message, the place with its line underlined, and the hint. Never a stack trace. */
export function errorText(error: unknown): string {
  if (error instanceof Interrupted) return "interrupted";
  if (!(error instanceof InputError)) {
    return `error: ${printable(error instanceof Error ? error.message : String(error))}\n   = this is a fault in faultlab, not in your input; please report it`;
  }
  const { place, hint } = error;
  const gutter = " ".repeat(String(place?.line ?? 1).length);
  const lines = [`error: ${error.message.split("\n").map(printable).join("\n")}`];
  if (place)
    lines.push(
      `${gutter} --> ${[printable(place.file), place.line, place.line && place.column].filter(Boolean).join(":")}`,
    );
  if (place?.text !== undefined && place.line !== undefined) lines.push(...quote(place));
  for (const line of hint?.split("\n") ?? []) lines.push(`${gutter}  = ${printable(line)}`);
  return lines.join("\n");
}
