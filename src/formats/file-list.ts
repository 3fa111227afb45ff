// The `.f` files that simulators take with -f.
import { checkLimit } from "../support/limits.js";
import type { Setting } from "./project.js";
import { quoted, type Source } from "./source.js";

/** A path as a list gives it. It counts from the list's folder, or else from the working folder. */
export interface ListedPath {
  readonly path: string;
  readonly list: Source;
  readonly line: number;
}

export interface FileList {
  readonly files: ListedPath[];
  /** Those of `-v`. */
  readonly libraries: ListedPath[];
  /** Those of `-y`, where a module is in the file of its name. */
  readonly libraryFolders: ListedPath[];
  readonly extensions: string[];
  readonly includes: ListedPath[];
  readonly defines: Record<string, Setting>;
  readonly parameters: Record<string, Setting>;
  top?: string;
}

export type Environment = Readonly<Record<string, string | undefined>>;

const WORDS = /\/\/.*|\/\*[^]*?\*\/|#.*|(?:"[^"\n]*"|\\(?!\n)|[^\s\\])+|\n/g;
const VARIABLE = /\$(?:\{(\w+)\}|\((\w+)\)|([A-Za-z_]\w*))/g;
/** Options of other tools whose next word is a value, and so no file of the design. */
const TAKES_VALUE = /^--?(?:o|l|timescale|work|Mdir|prefix|L|CFLAGS|LDFLAGS|default-language)$/;
const NOT_HDL = /\.(?:vlt|c|cc|cpp|h|sdc|xdc)$/i;

function* wordsIn(list: Source, environment: Environment): Generator<{ word: string; line: number }, undefined> {
  let line = 1;
  for (const [text] of list.text.matchAll(WORDS)) {
    if (/^(?:\n|\/[/*]|#)/.test(text)) {
      line += text.split("\n").length - 1;
      continue;
    }
    const word = text.replace(VARIABLE, (variable, ...names: (string | undefined)[]) => {
      const name = names.find(Boolean) as string;
      const value = environment[name];
      if (value !== undefined) return value;
      throw list.error(`the environment variable ${name} is not set`, line, { word: variable });
    });
    yield { word: word.replace(/^"(.*)"$/, "$1"), line };
  }
}

function setting(text: string): [string, string] {
  const [, name, value = "1"] = /^([^=]*)(?:=(.*))?$/.exec(text) as string[];
  return [name, value.replaceAll('\\"', '"')];
}

export function openListed({ path, list, line }: ListedPath): Source {
  const found = list.include(path);
  if (found) return found;
  const hint = "a path counts from the folder of its list, or else from that of the script";
  throw list.error(`cannot find the file ${quoted(path)}`, line, { word: path, hint });
}

function collect(list: Source, into: FileList, environment: Environment, depth: number): void {
  checkLimit("nesting", depth, { place: { file: list.file }, hint: "does a list name itself?" });
  const words = wordsIn(list, environment);
  for (const { word, line } of words) {
    const at = (path: string): ListedPath => ({ path: path.replaceAll("\\", "/"), list, line });
    const value = (): string => {
      const next = words.next().value;
      if (!next) throw list.error(`${word} needs a value after it`, line, { word });
      return next.word;
    };
    const [, option, joined] = /^(\+[a-z]+\+|-[IDGP](?=.))(.*)/.exec(word) ?? [word, word, ""];
    const parts = option.startsWith("+") ? (joined.match(/(?:"[^"]*"|[^+])+/g) ?? []) : [joined];
    if (option === "+incdir+" || (option === "-I" && joined)) into.includes.push(...parts.map(at));
    else if (option === "-I" || option === "-incdir") into.includes.push(at(value()));
    else if (option === "+define+" || option === "-D")
      for (const [name, text] of (joined ? parts : [value()]).map(setting)) into.defines[name] = text;
    else if (option === "+parameter+" || option === "-G" || option === "-P")
      for (const [name, text] of (joined ? parts : [value()]).map(setting))
        into.parameters[name.replace(/.*\./, "")] = /^-?\d+(?:\.\d+)?$/.test(text)
          ? Number(text)
          : text.replace(/^"(.*)"$/, "$1");
    else if (option === "+libext+") into.extensions.push(...parts);
    else if (option === "+libdir+") into.libraryFolders.push(...parts.map(at));
    else if (option === "-y") into.libraryFolders.push(at(value()));
    else if (option === "-v") into.libraries.push(at(value()));
    else if (/^(?:--?top(?:-module)?|-s)$/.test(option)) into.top = value();
    else if (/^-[fFc]$/.test(option)) collect(openListed(at(value())), into, environment, depth + 1);
    else if (/^[-+]/.test(word) || NOT_HDL.test(word))
      list.remarks.note(`${TAKES_VALUE.test(word) ? `${word} ${value()}` : word} in ${list.file} is passed over`);
    else if (/\.f$/i.test(word)) collect(openListed(at(word)), into, environment, depth + 1);
    else into.files.push(at(word));
  }
}

export function readFileList(list: Source, environment: Environment = {}): FileList {
  const paths = { files: [], libraries: [], libraryFolders: [], includes: [] };
  const read: FileList = { ...paths, extensions: [], defines: {}, parameters: {} };
  collect(list, read, environment, 1);
  return read;
}
