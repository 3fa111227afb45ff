import type { PatternFile } from "../../circuit/patterns.js";
import { checkLimit } from "../../support/limits.js";
import { tagged } from "../../support/tag.js";
import { plural } from "../../support/words.js";
import { quoted, type Source, stemOf, wordsOf } from "../source.js";

const FORMS = "a line holds one vector of 0, 1 and x, and after a blank perhaps its response";

/** The vector and the response, if any. Single bits with blanks or commas between them are one vector. */
function columnsOf(source: Source, text: string, line: number): string[] {
  const row = text.replace(/^\d+\s*:/, "");
  const stray = /[^-01xX,\s]/u.exec(row)?.[0];
  if (stray) {
    const dictionary = /^test\s+\d+\s*:/.test(text);
    const message = dictionary ? "this is a fault dictionary, not patterns" : `a pattern cannot hold ${quoted(stray)}`;
    throw source.error(message, line, { word: dictionary ? "test" : stray, hint: FORMS });
  }
  const words = wordsOf(row.replace(/[-X]/g, "x").replaceAll(",", " "));
  if (words.length <= 2) return words;
  if (words.every((word) => word.length === 1)) return [words.join("")];
  throw source.error(`this line has ${words.length} groups of bits`, line, { hint: FORMS });
}

/** Plain rows, response logs, and the files of HOPE and Atalanta. */
export function readPatterns(source: Source): PatternFile {
  const [patterns, outputs]: string[][] = [[], []];
  const names: Record<string, string[] | undefined> = {};
  /** The list of ports that Atalanta's heading has opened. */
  let naming: string[] | undefined;
  let [line, firstLine] = [0, 0];
  for (const raw of source.rawLines()) {
    line++;
    const heading = /^\s*\*\s*Primary (inputs|outputs)\s*:(.*)/i.exec(raw);
    if (heading) {
      const given = (names[heading[1].toLowerCase()] = wordsOf(heading[2]));
      naming = given.length === 0 ? given : undefined;
      continue;
    }
    if (/^\s*(?:$|\*|\d+\s*:)/.test(raw)) naming = undefined;
    if (naming) {
      for (const name of wordsOf(raw)) naming.push(name);
      continue;
    }
    const text = raw.replace(/(?:[*#]|\/\/).*/s, "").trim();
    if (text === "") continue;
    if (text.toUpperCase() === "END") break;
    const [pattern = "", response = ""] = columnsOf(source, text, line);
    firstLine ||= line;
    patterns.push(pattern);
    outputs.push(response);
    for (const [rows, what] of [[patterns, "vector"] as const, [outputs, "response"] as const]) {
      const [width, first] = [rows[rows.length - 1].length, rows[0].length];
      if (width !== first)
        throw source.error(
          `this ${what} has ${plural(width, "bit")}, and that on line ${firstLine} has ${first}`,
          line,
        );
    }
  }
  checkLimit("patterns", patterns.length, { place: { file: source.file } });
  if (patterns.length === 0) source.remarks.warn("the file holds no patterns");
  return tagged("PatternFile", {
    name: stemOf(source.file),
    patterns,
    ...(outputs[0] ? { outputs } : {}),
    ...(names.inputs?.length ? { inputNames: names.inputs } : {}),
    ...(names.outputs?.length ? { outputNames: names.outputs } : {}),
  });
}
