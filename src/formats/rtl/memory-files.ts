// Slang does not carry out `$readmemh`, so it gets the words of the file as assignments.
import type { Source } from "../source.js";
import { type Edit, replacingAll } from "./files.js";
import type { Definition } from "./outline.js";
import { closerOf, itemsOf, textOf } from "./statements.js";

function assignmentsOf({ text }: Source, base: string, memory: string, start: string, step: string): string {
  let [origin, offset] = [start, 0];
  const words = text.replace(/\/\/.*|\/\*[^]*?\*\//g, " ").match(/\S+/g) ?? [];
  return words
    .flatMap((word) => {
      if (!word.startsWith("@")) return `${memory}[${origin} + ${step} * ${offset++}] = '${base}${word};`;
      [origin, offset] = [`'h${word.slice(1)}`, 0];
      return [];
    })
    .join(" ");
}

/**
 * A file's name may come from a parameter, whose value only slang knows. So each of `names`, the strings of the design,
 * gets a branch if it names a file of words.
 */
export function memoryFileEdits({ tokens }: Definition, names: readonly string[]): Edit[] {
  return tokens.flatMap(({ text, source }, i) => {
    if (!/^\$readmem[bh]$/.test(text)) return [];
    const end = closerOf(tokens, i + 1) + 1;
    const [file, memory, start = `$low(${memory})`, stop] = itemsOf(tokens, i + 1).map((item) =>
      textOf(tokens, ...item),
    );
    const step = stop === undefined ? "1" : `((${stop}) < (${start}) ? -1 : 1)`;
    const branches = (file.startsWith('"') ? [file.trim()] : names).flatMap((name) => {
      const found = source.include(name.slice(1, -1));
      if (!found || /[^\s\da-fxz_@]/i.test(found.text.replace(/\/\/.*|\/\*[^]*?\*\//g, ""))) return [];
      return `if (${file} == ${name}) begin ${assignmentsOf(found, text.slice(-1), memory, `(${start})`, step)} end else`;
    });
    return replacingAll(tokens, i, end, `begin ${branches.join(" ")} ${textOf(tokens, i, end)} end`);
  });
}
