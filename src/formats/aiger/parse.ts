import { InputError } from "../../support/errors.js";
import { checkLimit } from "../../support/limits.js";
import { grouped } from "../../support/words.js";
import { quoted } from "../source.js";
import { decodeBytes } from "../text.js";

/** A literal is twice a variable, plus one for its complement. Variable 0 is false. */
export interface AigerFile {
  readonly inputs: readonly number[];
  readonly latches: readonly { literal: number; next: number; powerup: string; line: number }[];
  /** The outputs and then the bad-state properties. */
  readonly outputs: readonly { literal: number; key: string; line: number }[];
  /** Three literals for each gate: its own, and its two inputs. */
  readonly gates: Uint32Array;
  /** Where the gates begin, in a text file. */
  readonly firstGateLine?: number;
  /** Constraints, justice and fairness properties. */
  readonly otherProperties: number;
  /** By `i0`, `l3`, `o1` and so on. */
  readonly symbols: ReadonlyMap<string, string>;
  readonly isFromYosys: boolean;
}

const NEWLINE = 10;
const MOST_VARIABLES = 2 ** 30;

class Cursor {
  line: number = 0;
  private at: number = 0;
  private text: string = "";

  constructor(
    private readonly bytes: Uint8Array,
    private readonly file: string,
  ) {}

  get ended(): boolean {
    return this.at >= this.bytes.length;
  }

  nextLine(): string {
    const found = this.bytes.indexOf(NEWLINE, this.at);
    const end = found < 0 ? this.bytes.length : found;
    this.text = decodeBytes(this.bytes.subarray(this.at, end));
    [this.at, this.line] = [end + 1, this.line + 1];
    return this.text;
  }

  /** A line of `least` to `most` numbers, none above `largest`. */
  numbers(what: string, least: number, most: number, largest: number): number[] {
    if (this.ended) throw this.error(`the file ends where ${what} should be`);
    const words = this.nextLine().trim().split(/\s+/);
    if (words.length < least || words.length > most || !words.every((word) => /^\d+$/.test(word)))
      throw this.error(`cannot read ${quoted(this.text)} as ${what}`);
    const numbers = words.map(Number);
    if (numbers.some((number) => number > largest))
      throw this.error(`by its header, the file has no literal above ${largest}`);
    return numbers;
  }

  /** Seven bits a byte, the lowest first; a set top bit says that more follow. */
  packedNumber(): number {
    for (let [value, scale] = [0, 1]; scale < 2 ** 35; scale *= 128) {
      if (this.ended) throw this.error("the file ends inside its gates", "it may have been cut short");
      const byte = this.bytes[this.at++];
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    return Infinity;
  }

  error(message: string, hint?: string): InputError {
    return new InputError(message, { place: { file: this.file, line: Math.max(1, this.line) }, hint });
  }
}

function binaryGates(cursor: Cursor, count: number, firstVariable: number): Uint32Array {
  const gates = new Uint32Array(3 * count);
  for (let gate = 0; gate < count; gate++) {
    const literal = 2 * (firstVariable + gate);
    const first = literal - cursor.packedNumber();
    const second = first - cursor.packedNumber();
    if (first === literal || !(second >= 0))
      throw cursor.error(`gate ${literal} has an input that cannot be`, "a binary file must not be converted as text");
    gates[3 * gate] = literal;
    gates[3 * gate + 1] = first;
    gates[3 * gate + 2] = second;
  }
  return gates;
}

function symbolTable(cursor: Cursor, counts: Readonly<Record<string, number>>): Map<string, string> {
  const symbols = new Map<string, string>();
  while (!cursor.ended) {
    const text = cursor.nextLine();
    // ABC puts binary data straight after the c that opens the comments.
    if (/^c(?!\d+\s)/.test(text)) break;
    if (text.trim() === "") continue;
    const [, kind, place, name] = /^([ilobcjf])(\d+)\s(.*)$/s.exec(text) ?? [];
    if (kind === undefined)
      throw cursor.error(`cannot read ${quoted(text)} as a symbol`, "do the counts in the header fit the file?");
    if (Number(place) >= counts[kind]) throw cursor.error(`the header announces no ${kind}${place}`);
    if (name.trim() !== "") symbols.set(kind + Number(place), name.trim());
  }
  return symbols;
}

/** The sections of an AIGER 1.9 file, binary (`aig`) or text (`aag`). */
export function parseAiger(bytes: Uint8Array, file: string): AigerFile {
  const cursor = new Cursor(bytes, file);
  const [kind, ...sizes] = cursor.nextLine().trim().split(/\s+/);
  if (!/^a[ai]g$/.test(kind) || sizes.length < 5 || sizes.length > 9 || !sizes.every((size) => /^\d+$/.test(size)))
    throw cursor.error("an AIGER file begins with aig or aag and five to nine numbers");
  const binary = kind === "aig";
  const [variables, i, l, o, a, b = 0, c = 0, j = 0, f = 0] = sizes.map(Number);
  checkLimit("gates", Math.max(i + l + a, o + b + c + j + f), { place: { file, line: 1 } });
  checkLimit("ports", i, { place: { file, line: 1 } });
  if (variables < i + l + a || variables > MOST_VARIABLES)
    throw cursor.error(`the header's largest variable, ${grouped(variables)}, does not fit its other counts`);
  const largest = 2 * variables + 1;
  const several = <T>(count: number, read: (index: number) => T): T[] =>
    Array.from({ length: count }, (_, n) => read(n));
  const literal = (what: string): number => cursor.numbers(what, 1, 1, largest)[0];

  const inputs = several(i, (n) => (binary ? 2 * (n + 1) : literal("an input")));
  const latches = several(l, (n) => {
    const [own, next, reset = 0] = binary
      ? [2 * (i + n + 1), ...cursor.numbers("a latch", 1, 2, largest)]
      : cursor.numbers("a latch", 2, 3, largest);
    if (reset > 1 && reset !== own) throw cursor.error("a latch starts at 0, at 1, or (its own literal) unknown");
    return { literal: own, next, powerup: reset > 1 ? "x" : String(reset), line: cursor.line };
  });
  const outputs = several(o + b, (n) => ({
    literal: literal("an output"),
    key: n < o ? `o${n}` : `b${n - o}`,
    line: cursor.line,
  }));
  several(c, () => literal("a constraint"));
  const justice = several(j, () => cursor.numbers("the size of a property", 1, 1, Infinity)[0]);
  for (let left = justice.reduce((sum, size) => sum + size, f); left > 0; left--) literal("a property");
  const firstGateLine = binary ? undefined : cursor.line + 1;
  const gates = binary ? binaryGates(cursor, a, i + l + 1) : new Uint32Array(3 * a);
  for (let gate = 0; !binary && gate < a; gate++) gates.set(cursor.numbers("a gate", 3, 3, largest), 3 * gate);
  const symbols = symbolTable(cursor, { i, l, o, b, c, j, f });
  const isFromYosys = !cursor.ended && cursor.nextLine().startsWith("Generated by Yosys");
  return { inputs, latches, outputs, gates, firstGateLine, otherProperties: c + j + f, symbols, isFromYosys };
}
