import { InputError } from "../support/errors.js";
import { checkLimit } from "../support/limits.js";
import { Random } from "../support/random.js";
import { finish, type Steps } from "../support/steps.js";
import { didYouMean, listed, plural } from "../support/words.js";
import type { Circuit } from "./circuit.js";
import { heldBits, type Hold, withHeld } from "./hold.js";
import { areHexRows, checkedRows, dividedFor, inPortOrder, isPatternFile, type PatternFile } from "./pattern-rows.js";
import {
  isPatternRecord,
  type PatternRecord,
  recordNotes,
  type RecordTable,
  recordTable,
  recordVectors,
} from "./records.js";
import { packVectors, selectSignals, type Vectors, wordMask, zeroVectors } from "./vectors.js";
import { isWorkload, sampled, type Workload } from "./workload.js";

export { checkedRows, inPortOrder, isPatternFile, type PatternFile };

type Sequence = readonly string[] | readonly PatternRecord[];

/**
 * A number of random patterns, `"exhaustive"`, `"first 10000"`, rows such as `"1x0"`, records such as `{ a: 3 }`,
 * sequences of either, or a loaded file.
 */
export type Patterns = number | string | Sequence | readonly Sequence[] | PatternFile | Workload;

export interface PatternOptions {
  /** Default: exhaustive for a combinational circuit of up to 16 inputs, else 10,000 random. */
  readonly patterns?: Patterns;
  /** The stream that random patterns are drawn from. Default: a new one with seed 1. */
  readonly random?: Random;
  /** Inputs that keep one value, whatever the patterns say. Exhaustive patterns count through the others. */
  readonly hold?: Hold;
}

const MOST_DEFAULT_EXHAUSTIVE_INPUTS = 16;
const DEFAULT_RANDOM_PATTERNS = 10_000;
const OPTION = { subject: "patterns" };

function generate(width: number, count: number, wordOf: (signal: number, word: number) => number): Vectors {
  checkLimit("patterns", count, OPTION);
  checkLimit("patternBits", count * width, OPTION);
  const vectors = zeroVectors(width, count);
  for (let word = 0; word < vectors.words; word++) {
    const mask = wordMask(count, word);
    for (let signal = 0; signal < width; signal++)
      vectors.ones[signal * vectors.words + word] = wordOf(signal, word) & mask;
  }
  return vectors;
}

/** From one seed, a longer list begins with a shorter one. */
export function randomVectors(width: number, count: number, random: Random): Vectors {
  return generate(width, count, () => random.word());
}

const LOW_COUNTER_BITS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/** The numbers 0 to `count - 1`, with the first signal as the most significant bit. */
export function countingVectors(width: number, count: number = 2 ** width): Vectors {
  return generate(width, count, (signal, word) => {
    const bit = width - 1 - signal;
    return bit < 5 ? LOW_COUNTER_BITS[bit] : bit < 32 ? -((word >>> (bit - 5)) & 1) : 0;
  });
}

/** Counts through the inputs that are not held. */
function countingOver(width: number, held: ReadonlyMap<number, unknown>, most: number = Infinity): Vectors {
  const free = width - held.size;
  const counted = countingVectors(free, Math.min(most, 2 ** free));
  if (held.size === 0) return counted;
  let next = 0;
  return selectSignals(
    counted,
    Array.from({ length: width }, (_, place) => (held.has(place) ? 0 : next++)),
  );
}

function patternsOf(circuit: Circuit, { patterns }: PatternOptions, held: ReadonlyMap<number, unknown>): Patterns {
  const small = circuit.flipflops.length === 0 && circuit.inputs.length - held.size <= MOST_DEFAULT_EXHAUSTIVE_INPUTS;
  return patterns ?? (small ? "exhaustive" : DEFAULT_RANDOM_PATTERNS);
}

function namedVectors(width: number, name: string, held: ReadonlyMap<number, unknown>): Vectors {
  if (name === "exhaustive") {
    const hint = 'give a number of random patterns, or "first 10000"';
    checkLimit("exhaustiveInputs", width - held.size, { ...OPTION, hint });
    return countingOver(width, held);
  }
  const first = /^first +(\d+)$/.exec(name);
  if (first) return countingOver(width, held, Number(first[1]));
  const forms = 'give a number, "exhaustive", "first 10000", a list such as ["010", "1x0"], or a loaded file';
  throw new InputError(`"${name}" names no set of patterns`, {
    ...OPTION,
    hint: didYouMean(name, ["exhaustive"]) ?? forms,
  });
}

/** What a list or a file gives: records, or rows of text. */
function listedIn(
  circuit: Circuit,
  patterns: Sequence | readonly Sequence[] | PatternFile,
): RecordTable | { text: readonly string[] } {
  if (isPatternFile(patterns))
    return patterns.rows ? (patterns as RecordTable) : { text: dividedFor(circuit, patterns).patterns };
  const items = (patterns as readonly (string | PatternRecord | Sequence)[]).flat();
  if (items.every((item) => typeof item === "string")) return { text: items };
  if (items.every(isPatternRecord))
    return recordTable(Array.isArray(patterns[0]) ? items : (patterns as readonly PatternRecord[]));
  throw new InputError("the patterns of a list are all text or all records", OPTION);
}

function* unheld(circuit: Circuit, options: PatternOptions, held: ReadonlyMap<number, unknown>): Steps<Vectors> {
  const [patterns, width] = [patternsOf(circuit, options, held), circuit.inputs.length];
  if (typeof patterns === "number") {
    if (!Number.isInteger(patterns) || patterns < 0) throw new InputError(`cannot draw ${patterns} patterns`, OPTION);
    return randomVectors(width, patterns, options.random ?? new Random());
  }
  if (typeof patterns === "string") return namedVectors(width, patterns, held);
  if (isWorkload(patterns)) return (yield* sampled(circuit, patterns, held)).inputs;
  const given = listedIn(circuit, patterns);
  if ("rows" in given) return recordVectors(circuit, "input", given, held);
  const columns = isPatternFile(patterns) ? patterns.inputNames : undefined;
  return packVectors(inPortOrder(checkedRows(circuit, given.text), columns, circuit.inputs), width);
}

/** The vectors that `patterns` stands for on this circuit's inputs. A long workload is read here, so there are steps. */
export function* patternSteps(circuit: Circuit, options: PatternOptions = {}): Steps<Vectors> {
  const held = heldBits(circuit, options.hold);
  return withHeld(yield* unheld(circuit, options, held), held);
}

/** `patternSteps` with no pause. */
export function resolvePatterns(circuit: Circuit, options: PatternOptions = {}): Vectors {
  return finish(patternSteps(circuit, options));
}

function drawnNotes({ resets, inputs, design }: Circuit, held: ReadonlyMap<number, unknown>, kind: string): string[] {
  const isFree = (input: string): boolean => inputs.includes(input) && !held.has(inputs.indexOf(input));
  const free = resets.filter(({ input }) => isFree(input));
  const edges = design?.edges.flatMap(({ input }) => (input !== undefined && isFree(input) ? [input] : [])) ?? [];
  const key = (name: string): string => (/^[A-Za-z_]\w*$/.test(name) ? name : JSON.stringify(name));
  const [names, levels] = [
    free.map(({ input }) => input),
    free.map(({ input, active }) => `${key(input)}: ${1 - active}`),
  ];
  return [
    free.length > 0 &&
      `The reset${free.length > 1 ? "s" : ""} ${listed(names)} ${free.length > 1 ? "are" : "is"} among the ${kind} inputs; to run without, add hold = { ${levels.join(", ")} }, start = "reset".`,
    edges.length > 0 && `The clock edges ${listed(edges)} are among the ${kind} inputs, so they come in any order.`,
  ].filter((note) => note !== false);
}

function fileNotes(circuit: Circuit, file: PatternFile): string[] {
  const { name, inputNames } = file;
  const divided = dividedFor(circuit, file);
  const ports = new Set(circuit.inputs);
  return [
    divided !== file &&
      `Each line of ${name} is taken as ${plural(ports.size, "input")}${divided.outputs ? " and then the outputs" : ""}.`,
    circuit.namedInputs &&
      !!inputNames?.some((column) => !ports.has(column)) &&
      `${name} names other inputs than those of ${circuit.name}, so its columns go by position.`,
  ].filter((note) => note !== false);
}

/** What was assumed in making the patterns, for a result's notes. After `patternSteps`, a workload is not read again. */
export function patternNotes(circuit: Circuit, options: PatternOptions = {}): string[] {
  const held = heldBits(circuit, options.hold);
  const patterns = patternsOf(circuit, options, held);
  if (typeof patterns !== "object")
    return drawnNotes(circuit, held, typeof patterns === "number" ? "random" : "counted");
  if (isWorkload(patterns)) return [...finish(sampled(circuit, patterns, held)).notes];
  const given = listedIn(circuit, patterns);
  if ("rows" in given) return recordNotes(circuit, given);
  const { text } = given;
  const mayBeHex =
    text.length > 1 && text.every((row) => /^0x[01]+$/.test(row)) && !areHexRows(text, circuit.inputs.length);
  return [
    ...(isPatternFile(patterns) ? fileNotes(circuit, patterns) : []),
    ...(mayBeHex ? [`A pattern such as ${text[0]} is read as bits with an unknown, not as a hexadecimal number.`] : []),
  ];
}
