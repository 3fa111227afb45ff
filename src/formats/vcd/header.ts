// The declarations of a value change dump (IEEE 1364, clause 18).
import { InputError } from "../../support/errors.js";
import type { Steps } from "../../support/steps.js";
import { quoted } from "../source.js";

/** A file that is read a piece at a time, as often as needed. */
export interface ByteStream {
  readonly file: string;
  readonly size: number;
  /** Fills `buffer` from the byte `position` on, and gives the number of bytes read: 0 at the end. */
  read(buffer: Uint8Array, position: number): number;
}

export interface Variable {
  /** The identifier code that its changes carry. Aliases share one. */
  readonly code: string;
  readonly size: number;
  /** The indices of its leftmost and rightmost bit, where the file gives them. */
  readonly range?: readonly [left: number, right: number];
  /** An integer is dumped with 32 bits, however few the hardware keeps. */
  readonly integer: boolean;
}

/** The variables of one scope, by name. A bus that is dumped bit by bit has several. */
export type Variables = ReadonlyMap<string, readonly Variable[]>;

export interface Header {
  /** The program that wrote the file. */
  readonly version: string;
  readonly timescale?: { readonly factor: number; readonly unit: string };
  /** By path, such as `tb.dut`. */
  readonly scopes: ReadonlyMap<string, Variables>;
  /** Where the changes begin. */
  readonly end: { readonly position: number; readonly line: number };
}

export const CHUNK_BYTES = 2 ** 20;
const MOST_VARIABLE_BITS = 2 ** 24;
const SECTIONS = ["$scope", "$upscope", "$var", "$timescale", "$version", "$enddefinitions"];

interface Word {
  readonly text: string;
  readonly line: number;
  /** The position of the byte after it. */
  readonly position: number;
}

function* wordsIn(stream: ByteStream): Generator<Word> {
  const [buffer, decoder] = [new Uint8Array(CHUNK_BYTES), new TextDecoder()];
  for (let [position, line] = [0, 1]; ;) {
    const length = stream.read(buffer, position);
    const last = position + length >= stream.size || length === 0;
    let at = 0;
    while (at < length) {
      for (; at < length && buffer[at] <= 32; at++) if (buffer[at] === 10) line++;
      let end = at;
      while (end < length && buffer[end] > 32) end++;
      if (end === at || (end === length && !last && at > 0)) break;
      yield { text: decoder.decode(buffer.subarray(at, end)), line, position: position + end };
      at = end;
    }
    if (last) return;
    position += at;
  }
}

/** Tools write `data [7:0]`, `data[7:0]`, `data [3]`, `mem[2] [7:0]`, and escaped names such as `\data[3]`. */
function variableOf([type, size, code, ...reference]: readonly string[]): [string, Variable] | undefined {
  if (reference.length === 0 || !/^\d+$/.test(size) || Number(size) > MOST_VARIABLE_BITS) return undefined;
  const whole = reference.join("").replace(/^\\+/, "");
  const [, name, left, right = left] = /^(.+)[[(](-?\d+)(?::(-?\d+))?[\])]$/.exec(whole) ?? [];
  const variable = { code, size: Number(size), integer: type === "integer" };
  if (name === undefined) return [whole, variable];
  if (Math.abs(Number(left) - Number(right)) + 1 === variable.size)
    return [name, { ...variable, range: [Number(left), Number(right)] }];
  // A lone index that does not fit the size is that of a word of an array.
  return [whole.includes(":") ? name : whole, variable];
}

export function* readHeader(stream: ByteStream): Steps<Header> {
  const { file } = stream;
  const scopes = new Map<string, Map<string, Variable[]>>();
  const path: string[] = [];
  let [version, timescale]: [string, Header["timescale"]] = ["", undefined];
  let section: Word | undefined;
  let words: string[] = [];
  let [seen, line] = [0, 1];
  const error = (message: string, hint?: string): InputError =>
    new InputError(message, { place: { file, line }, hint });
  const declare = (): void => {
    if (words[0] === "port") throw error(`${file} is an extended VCD file`, "dump it with $dumpvars, not $dumpports");
    if (/^(?:real|shortreal|realtime|string|event)/.test(words[0] ?? "")) return;
    const [name, variable] = variableOf(words) ?? [];
    if (name === undefined || !variable) throw error("a $var has a type, a size, a code and a name");
    const scope = path.join(".");
    const variables = scopes.get(scope) ?? new Map<string, Variable[]>();
    scopes.set(scope, variables);
    const namesakes = variables.get(name) ?? [];
    if (!namesakes.some(({ range }) => range?.[0] === variable.range?.[0])) namesakes.push(variable);
    variables.set(name, namesakes);
  };
  for (const word of wordsIn(stream)) {
    if (++seen % 20_000 === 0) yield { task: `reading ${file}`, done: word.position, total: stream.size };
    if (!section) {
      line = word.line;
      if (!word.text.startsWith("$"))
        throw error(
          `a VCD file has a keyword such as $scope or $var here, not ${quoted(word.text)}`,
          scopes.size > 0 ? "its declarations end with $enddefinitions $end" : undefined,
        );
      if (word.text !== "$end") [section, words] = [word, []];
    } else if (word.text !== "$end" || (section.text === "$var" && words.length === 2)) {
      if (SECTIONS.includes(section.text)) words.push(word.text);
      if (section.text !== "$version" && words.length > 16) throw error(`this ${section.text} has no $end`);
    } else {
      if (section.text === "$enddefinitions") {
        if (scopes.size === 0) throw error(`${file} declares no signal`, "call $dumpvars in the test bench");
        return { version, timescale, scopes, end: word };
      }
      if (section.text === "$var") declare();
      else if (section.text === "$scope") path.push((words[1] ?? "").replace(/^\\+/, ""));
      else if (section.text === "$upscope") path.pop();
      else if (section.text === "$version") version = words.join(" ");
      else if (section.text === "$timescale") {
        const [, factor, unit] = /^([\d.]+)([a-z]+)$/i.exec(words.join("")) ?? [];
        if (unit) timescale = { factor: Number(factor), unit };
      }
      section = undefined;
    }
  }
  throw error(seen === 0 ? `${file} is empty` : `${file} ends before $enddefinitions`, "run the simulation to its end");
}
