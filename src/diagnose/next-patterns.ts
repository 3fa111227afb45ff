// The patterns to apply next: those that best split the candidates.
import type { Fault } from "../circuit/fault.js";
import { heldBits, type Hold, withHeld } from "../circuit/hold.js";
import { randomVectors } from "../circuit/patterns.js";
import { joinVectors } from "../circuit/vector-lists.js";
import { packVectors, type Vectors, vectorText } from "../circuit/vectors.js";
import { CubeBatch } from "../atpg/cube-batch.js";
import { groupedBy } from "../support/multimap.js";
import { Random } from "../support/random.js";
import type { Steps } from "../support/steps.js";
import { PairSearch } from "./combinational/pair-search.js";
import { bestPattern, responsesIn, responsesTo } from "./dictionary/responses.js";
import { experimentOn } from "./experiment.js";
import type { Observation } from "./observation.js";

/** A candidate: one fault, or several at once. */
export type Candidates = readonly (readonly Fault[])[];

export interface NextPatterns {
  /** One pattern; for a sequential circuit, the cycles that are to follow those already applied. */
  readonly patterns: readonly string[];
  /** How many different responses the candidates give. */
  readonly outcomes: number;
}

/** Longer lists of candidates are sampled evenly. */
const MOST_COMPARED = 128;
const RANDOM_PATTERNS = 1024;
const CONFLICTS = 20_000;
const CONTINUATIONS = [64, 1024];
/** A continuation runs on this long after its first split, if that splits more. */
const FURTHER_CYCLES = 16;

export function evenSample<Item>(items: readonly Item[]): Item[] {
  const count = Math.min(items.length, MOST_COMPARED);
  return Array.from({ length: count }, (_, i) => items[Math.floor((i * items.length) / count)]);
}

function* bestOf({ model }: Observation, pool: Vectors, candidates: Candidates): Steps<NextPatterns | undefined> {
  const table = yield* responsesTo(model, pool, candidates);
  const best = bestPattern(table, [...table.keys()]);
  if (best === undefined) return undefined;
  return { patterns: [vectorText(pool, best)], outcomes: new Set(table.map((row) => row[best])).size };
}

/** For a combinational model. "equivalent" is the proof that no pattern tells any two of the candidates apart. */
export function* nextPattern(
  observation: Observation,
  candidates: Candidates,
): Steps<NextPatterns | "equivalent" | "unknown"> {
  const { model } = observation;
  if (candidates.length < 2) return "equivalent";
  const [random, width] = [new Random(), model.inputs.length];
  const found = yield* bestOf(observation, randomVectors(width, RANDOM_PATTERNS, random), evenSample(candidates));
  if (found) return found;
  const [search, batch, [first, ...others]] = [new PairSearch(model), new CubeBatch(width), candidates];
  const split: (readonly Fault[])[] = [];
  let verdict: "equivalent" | "unknown" = "equivalent";
  for (const other of others) {
    if (batch.full || split.length >= MOST_COMPARED / 4) break;
    const cube = yield* search.distinguish(first, other, CONFLICTS);
    if (cube === "unknown") verdict = cube;
    if (typeof cube === "string") continue;
    batch.add(cube);
    split.push(other);
  }
  if (split.length === 0) return verdict;
  const compared = [...new Set([first, ...split, ...evenSample(candidates)])];
  return (yield* bestOf(observation, packVectors(batch.take(random), width), compared)) ?? "unknown";
}

/** For a sequential model: random cycles, with resets inactive, up to where they have split the candidates. */
export function* nextCycles(
  observation: Observation,
  candidates: Candidates,
  hold?: Hold,
): Steps<NextPatterns | undefined> {
  const { model, inputs, start } = observation;
  const inactive = model.resets.map(({ input, active }) => [model.inputs.indexOf(input), active ? 0 : 1] as const);
  const [held, random] = [new Map([...inactive, ...heldBits(model, hold)]), new Random()];
  for (const cycles of candidates.length < 2 ? [] : CONTINUATIONS) {
    const more = withHeld(randomVectors(inputs.width, cycles, random), held);
    const { table } = yield* responsesIn(
      yield* experimentOn(model, joinVectors(inputs, more), start),
      evenSample(candidates),
      false,
    );
    let [groups, length, end] = [[table], 0, cycles];
    for (let cycle = 0; cycle < end; cycle++) {
      const parts = groups.flatMap((group) => groupedBy(group, (row) => row[inputs.count + cycle]));
      if (parts.length === groups.length) continue;
      if (length === 0) end = Math.min(end, cycle + 1 + FURTHER_CYCLES);
      [groups, length] = [parts, cycle + 1];
    }
    if (length > 0)
      return { patterns: Array.from({ length }, (_, cycle) => vectorText(more, cycle)), outcomes: groups.length };
  }
  return undefined;
}
