// JSON as data of the language: a table is a list of objects, and a saved result is a record.
import { InputError } from "../../support/errors.js";
import type { Source } from "../source.js";
import type { TableRow } from "./csv.js";
import { parseFaults } from "./fault-text.js";

/** Engines word their errors differently and do not all give a place, so the first stray token is found here. */
function strayOffset(text: string): number {
  const token =
    /\s*([{}[\],:]|"(?:[^"\\\n\t]|\\["\\/bfnrtu])*"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null)/y;
  const open: string[] = [];
  let expected = "v";
  for (let at = 0; ; at = token.lastIndex) {
    const [word] = token.exec(text)?.[1] ?? "";
    const isValue = word !== undefined && !"}],:".includes(word);
    const isKey = word === '"' && expected.includes("k");
    if (!word || !(isKey || expected.includes(isValue ? "v" : word)))
      return Math.min(text.trimEnd().length, at + text.slice(at).search(/\S|$/));
    if (word === "{" || word === "[") open.push(word === "{" ? "}" : "]");
    else if (word === "}" || word === "]") open.pop();
    const afterValue = open.length > 0 ? `,${open.at(-1)}` : "";
    const next: Readonly<Record<string, string>> = {
      "{": "k}",
      "[": "v]",
      ":": "v",
      ",": open.at(-1) === "}" ? "k" : "v",
    };
    expected = isKey ? ":" : (next[word] ?? afterValue);
  }
}

function syntaxError(source: Source): InputError {
  const at = strayOffset(source.text);
  const [word] = /^(?:\w+|\S)/.exec(source.text.slice(at)) ?? [];
  return source.error(word ? `this is not JSON: unexpected ${word}` : "the JSON ends too early", source.lineAt(at), {
    word,
  });
}

/** Also takes one value on each line, as `faultlab run --json` prints them. */
export function readJson(source: Source): TableRow[] | TableRow {
  const revive = (key: string, value: unknown): unknown => {
    if (typeof value === "number" && !Number.isFinite(value))
      throw new InputError(`the number at "${key}" is too large`, { place: { file: source.file } });
    return (typeof value === "string" && !value.startsWith("[") && parseFaults(value)) || value;
  };
  const parse = (text: string): unknown => {
    try {
      return JSON.parse(text, revive);
    } catch (error) {
      if (error instanceof SyntaxError) return undefined;
      throw error instanceof RangeError ? source.error("this JSON is nested too deeply", 1) : error;
    }
  };
  source.warnOfCodePage();
  let value = parse(source.text);
  if (value === undefined) {
    const lines = source.text.split("\n").filter((line) => line.trim() !== "");
    const values = lines.length > 0 && parse(lines[0]) !== undefined ? lines.map(parse) : [undefined];
    if (values.includes(undefined)) throw syntaxError(source);
    value = values;
  }
  if (typeof value !== "object" || value === null)
    throw source.error(`${source.file} holds one value, and no table`, 1);
  return (/\.(?:jsonl|ndjson)$/i.test(source.file) && !Array.isArray(value) ? [value] : value) as TableRow[] | TableRow;
}
