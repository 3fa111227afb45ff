import { InputError } from "../support/errors.js";
import { checkLimit } from "../support/limits.js";
import { Random } from "../support/random.js";
import { finish, noWork, type Steps } from "../support/steps.js";
import { type Tagged, tagOf } from "../support/tag.js";
import { didYouMean, plural } from "../support/words.js";
import type { Circuit } from "./circuit.js";
import { heldBits, type Hold, withHeld } from "./hold.js";
import { packVectors, selectSignals, type Vectors, wordMask, zeroVectors } from "./vectors.js";

/** A loaded pattern file; with `outputs`, a response log. Rows are text of `0`, `1` and `x`. */
export interface PatternFile extends Tagged<"PatternFile"> {
  readonly name: string;
  readonly patterns: readonly string[];
  readonly outputs?: readonly string[];
  /** `patterns` in groups, where the file marks sequences that each begin at a power-up. */
  readonly sequences?: readonly (readonly string[])[];
  /** The ports that the columns stand for, where the file names them. */
  readonly inputNames?: readonly string[];
  readonly outputNames?: readonly string[];
}

export function isPatternFile(value: unknown): value is PatternFile {
  return tagOf(value) === "PatternFile";
}

/** A number of random patterns, `"exhaustive"`, `"first 10000"`, rows such as `"1x0"`, sequences of rows, or a loaded file. */
export type Patterns = number | string | readonly string[] | readonly (readonly string[])[] | PatternFile;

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

/** Rows with their columns in the order of `ports`, if `columns` names exactly those; else as they are. */
export function inPortOrder(
  rows: readonly string[],
  columns: readonly string[] | undefined,
  ports: readonly string[],
): readonly string[] {
  if (columns?.length !== ports.length) return rows;
  const index = new Map(columns.map((name, i) => [name, i]));
  const places = ports.map((name) => index.get(name) ?? -1);
  if (places.includes(-1) || places.every((place, i) => place === i)) return rows;
  return rows.map((row) => places.map((place) => row[place]).join(""));
}

/** Checks rows that a user gave against the circuit's inputs, and spells every unknown as `x`. */
export function checkedRows(circuit: Circuit, rows: readonly string[], subject: string = "patterns"): string[] {
  return rows.map((row, i) => {
    if (row.length === circuit.inputs.length && /^[01x]*$/.test(row)) return row;
    const shown = `pattern ${i + 1} ("${row.length > 40 ? `${row.slice(0, 40)}...` : row}")`;
    if (/[^01xX-]/.test(row)) throw new InputError(`${shown} may hold only 0, 1 and x`, { subject });
    if (row.length === circuit.inputs.length) return row.replace(/[X-]/g, "x");
    const ports = plural(circuit.inputs.length, "input");
    throw new InputError(`${shown} has ${plural(row.length, "bit")}, and ${circuit.name} has ${ports}`, { subject });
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

function unheld(circuit: Circuit, options: PatternOptions, held: ReadonlyMap<number, 0 | 1>): Vectors {
  const width = circuit.inputs.length;
  const free = width - held.size;
  const {
    patterns = circuit.flipflops.length === 0 && free <= MOST_DEFAULT_EXHAUSTIVE_INPUTS
      ? "exhaustive"
      : DEFAULT_RANDOM_PATTERNS,
    random = new Random(),
  } = options;
  if (typeof patterns === "number") {
    if (!Number.isInteger(patterns) || patterns < 0) throw new InputError(`cannot draw ${patterns} patterns`, OPTION);
    return randomVectors(width, patterns, random);
  }
  if (patterns === "exhaustive") {
    checkLimit("exhaustiveInputs", free, { ...OPTION, hint: 'give a number of random patterns, or "first 10000"' });
    return countingOver(width, held);
  }
  if (typeof patterns === "string") {
    const first = /^first +(\d+)$/.exec(patterns);
    if (first) return countingOver(width, held, Number(first[1]));
    const forms = 'give a number, "exhaustive", "first 10000", a list such as ["010", "1x0"], or a loaded file';
    throw new InputError(`"${patterns}" names no set of patterns`, {
      ...OPTION,
      hint: didYouMean(patterns, ["exhaustive"]) ?? forms,
    });
  }
  const rows = isPatternFile(patterns)
    ? inPortOrder(patterns.patterns, patterns.inputNames, circuit.inputs)
    : patterns.flat();
  return packVectors(checkedRows(circuit, rows), width);
}

/** The vectors that `patterns` stands for on this circuit's inputs. A long workload is read here, so there are steps. */
export function* patternSteps(circuit: Circuit, options: PatternOptions = {}): Steps<Vectors> {
  const held = heldBits(circuit, options.hold);
  yield* noWork();
  return withHeld(unheld(circuit, options, held), held);
}

/** `patternSteps` with no pause. */
export function resolvePatterns(circuit: Circuit, options: PatternOptions = {}): Vectors {
  return finish(patternSteps(circuit, options));
}
