import { InputError, type Place } from "../../support/errors.js";
import { didYouMean, listed } from "../../support/words.js";

export interface Source {
  /** As errors should show it. */
  readonly name: string;
  readonly text: string;
}

/** Finds a file that `from` includes or reads a memory from. */
export type ReadInclude = (path: string, from: Source) => Source | undefined;

const COMMENTS_AND_TEXT = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:\\.|[^"\\\n])*"|\\\S+/g;
const FILE_REFERENCES = /(`include\s*|\$readmem[bh]\s*\(\s*)"([^"\n]*)"/g;
const MOST_FILES = 1000;

/** The files as Yosys sees them: `source0.v` and so on, so that no path of the user's has to be a word of a script. */
export class SourceFiles {
  readonly texts: Record<string, string> = {};
  private readonly sources: Source[] = [];

  constructor(private readonly readInclude?: ReadInclude) {}

  /** Adds `source` and the files that it refers to, and gives its name for Yosys. */
  add(source: Source): string {
    const known = this.sources.findIndex(({ name, text }) => name === source.name && text === source.text);
    const file = `source${known < 0 ? this.sources.push(source) - 1 : known}.v`;
    if (known >= 0) return file;
    if (this.sources.length > MOST_FILES) throw new InputError(`${source.name} includes files without end`);
    this.texts[file] = source.text.replace(FILE_REFERENCES, (reference, keyword: string, path: string) => {
      const found = this.readInclude?.(path, source);
      return found ? `${keyword}"${this.add(found)}"` : reference;
    });
    return file;
  }

  /** The first place that a message or a `src` attribute of Yosys's names. */
  placeIn(text: string | undefined): Place | undefined {
    const [, file, line] = /source(\d+)\.v:(\d+)/.exec(text ?? "") ?? [];
    const source = this.sources[Number(file)];
    if (!source || line === "0") return undefined;
    return { file: source.name, line: Number(line), text: source.text.split("\n")[Number(line) - 1] };
  }

  /** A message of Yosys's in the user's names. */
  translated(message: string): string {
    return message
      .replace(/source(\d+)\.v/g, (file, index: string) => this.sources[Number(index)]?.name ?? file)
      .replace(/`\\?([^`']*)'/g, "$1")
      .replace(/(?<=^|[\s.(])\\/g, "")
      .replace(/[.!:]$/, "");
  }
}

/** The words of each module that has ports, by its name. A module without ports is a test bench. */
function modulesIn(text: string): Map<string, Set<string>> {
  const code = text.replace(COMMENTS_AND_TEXT, (skipped) => (skipped.startsWith("\\") ? skipped : " "));
  const modules = new Map<string, Set<string>>();
  for (const part of code.split(/\bendmodule\b/)) {
    const head = /\b(?:macro)?module\s+(?:automatic\s+)?(\\\S+|[\w$]+)/.exec(part);
    if (!head) continue;
    const words = part.slice(head.index + head[0].length).match(/\\\S+|[\w$]+/g) ?? [];
    const named = new Set(words.map((word) => word.replace(/^\\/, "")));
    if (["input", "output", "inout"].some((direction) => named.has(direction)))
      modules.set(head[1].replace(/^\\/, ""), named);
  }
  return modules;
}

/** `top`, or else the one module of the design that no other uses. */
export function topModule([design, ...libraries]: readonly Source[], top?: string): string {
  const modules = modulesIn(design.text);
  const place = { file: design.name };
  if (top !== undefined) {
    const known = [modules, ...libraries.map(({ text }) => modulesIn(text))].flatMap((found) => [...found.keys()]);
    if (known.includes(top)) return top;
    const hint = didYouMean(top, known) ?? `its modules are ${listed(known)}`;
    throw new InputError(`${design.name} has no module ${top}`, { subject: "top", hint });
  }
  const isUsed = (name: string): boolean => [...modules].some(([user, words]) => user !== name && words.has(name));
  const roots = modules.size === 1 ? [...modules.keys()] : [...modules.keys()].filter((name) => !isUsed(name));
  if (roots.length === 1) return roots[0];
  if (modules.size === 0) throw new InputError("the file has no module with ports", { place });
  const candidates = roots.length > 0 ? roots : [...modules.keys()];
  throw new InputError(`the top module could be ${listed(candidates, "or")}`, {
    place,
    hint: `choose one: with top = "${candidates[0]}"`,
  });
}
