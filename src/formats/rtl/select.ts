// The part of a project that the top module needs.
import { addTo } from "../../support/multimap.js";
import { UNTIMED } from "../library/library.js";
import type { Project } from "../project.js";
import type { Source } from "../source.js";
import { chooseTop, namedTop } from "../top.js";
import { type Definition, outlineOf } from "./outline.js";

export interface Selection {
  readonly top: Definition;
  /** The top and all that it needs, by name. */
  readonly used: ReadonlyMap<string, Definition>;
  /** Test benches, spare modules, and definitions that give way to another. */
  readonly unused: readonly Definition[];
  /** The Verilog files that came with `library` or were found in library folders. */
  readonly libraries: readonly Source[];
}

const DECLARATION = /^(?:input|output|inout|parameter)$/;

/** Whether a module does nothing but declare its ports. */
function isEmpty({ tokens, kind }: Definition): boolean {
  const startsItem = (i: number): boolean => tokens[i - 1]?.text === ";" && i < tokens.length - 1;
  return kind === "module" && tokens.every(({ text }, i) => !startsItem(i) || DECLARATION.test(text));
}

/** Of the definitions of one name, the one that counts: the design's before a library's, and any before an empty one. */
function prevailing(definitions: readonly Definition[]): Definition {
  const full = definitions.length > 1 ? definitions.filter((each) => !isEmpty(each)) : definitions;
  const [first = definitions[0], ...others] = full;
  const textOf = ({ tokens }: Definition): string => tokens.map(({ text }) => text).join(" ");
  const clash = others.find((other) => !other.inLibrary && textOf(other) !== textOf(first));
  if (!clash) return first;
  const where = first.source === clash.source ? `on line ${first.line}` : `in ${first.source.file}:${first.line}`;
  throw clash.source.error(`${clash.name} is already defined ${where}`, clash.line, { word: clash.name });
}

/** `libraries` are those of the project that are Verilog. */
export function select(project: Project, libraries: readonly Source[]): Selection {
  const macros = new Map(Object.entries({ SYNTHESIS: "1", YOSYS: "1", ...project.defines }));
  const all = project.sources.flatMap((source) => outlineOf(source, macros, false));
  for (const name of UNTIMED) if (!macros.has(name)) macros.set(name, "");
  all.push(...libraries.flatMap((library) => outlineOf(library, macros, true)));
  const byName = new Map<string, Definition[]>();
  for (const definition of all) addTo(byName, definition.name, definition);

  const found: Source[] = [];
  // The list grows while it is walked.
  for (const { uses } of all) {
    for (const name of project.findModule ? uses : []) {
      const file = byName.has(name) ? undefined : project.findModule?.(name);
      if (!file || found.includes(file)) continue;
      found.push(file);
      for (const definition of outlineOf(file, macros, true)) {
        all.push(definition);
        addTo(byName, definition.name, definition);
      }
    }
  }

  const modules = all.filter(({ kind }) => kind === "module");
  const candidates = modules.flatMap((module) =>
    module.inLibrary ? [] : { ...module, uses: new Set([...module.uses].filter((name) => byName.has(name))) },
  );
  const withPorts = modules.filter(({ hasPorts }) => hasPorts);
  const { name } =
    project.top === undefined
      ? chooseTop(candidates, project.main)
      : namedTop(modules, project.top, project.main, withPorts);
  const used = new Map<string, Definition>();
  const use = (word: string): unknown => used.has(word) || used.set(word, prevailing(byName.get(word) as Definition[]));
  use(name);
  // A package may be imported outside any module.
  const imported = [...project.sources, ...libraries].flatMap(({ text }) => text.match(/(?<=\bimport\s+)\w+/g) ?? []);
  for (const word of imported) if (byName.get(word)?.[0].kind === "package") use(word);
  for (const { words, uses } of used.values()) {
    for (const word of words) {
      const kind = byName.get(word)?.[0].kind;
      if (kind && (uses.has(word) || kind !== "module")) use(word);
    }
  }
  const isUsed = ({ name, tokens: [{ source, at }] }: Definition): boolean =>
    used.get(name)?.source === source && used.get(name)?.tokens[0].at === at;
  const unused = all.filter((definition) => !isUsed(definition));
  return { top: used.get(name) as Definition, used, unused, libraries: [...libraries, ...found] };
}
