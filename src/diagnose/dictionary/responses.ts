import type { Circuit } from "../../circuit/circuit.js";
import type { FaultEntry } from "../../circuit/fault-models.js";
import type { Vectors } from "../../circuit/vectors.js";
import { lowestBit } from "../../support/bits.js";
import type { Steps } from "../../support/steps.js";
import { type Experiment, experimentOn } from "../experiment.js";
import { forEachSyndrome } from "../syndromes.js";
import { passFailOf } from "./partition.js";

/** By fault and pattern: a number that is equal for equal responses to that pattern, and 0 for the good response. */
export type ResponseTable = readonly Int32Array[];

export interface Responses {
  readonly table: ResponseTable;
  /** By number: the outputs that fail. On pass and fail, the one number for failing has output 0. */
  readonly failing: readonly (readonly number[])[];
}

/** Every fault's response to every pattern. It takes a word for each, so it is for few faults or few patterns. */
export function* responsesIn(
  experiment: Experiment,
  faults: readonly FaultEntry[],
  passFail: boolean,
): Steps<Responses> {
  const { width, count } = experiment.good.outputs;
  const table = faults.map(() => new Int32Array(count));
  // A tree of sets of outputs: each number is an earlier one with one more output.
  const [numbers, parents, lasts] = [new Map<number, number>(), [0], [0]];
  yield* forEachSyndrome(experiment, faults, (place, whole) => {
    const [row, syndrome] = [table[place], passFail ? passFailOf(whole, width) : whole];
    for (let at = 0; at < syndrome.length; at += 2) {
      const output = syndrome[at] % width;
      const first = 32 * ((syndrome[at] - output) / width);
      for (let bits = syndrome[at + 1]; bits !== 0; bits &= bits - 1) {
        const pattern = first + lowestBit(bits);
        const key = row[pattern] * width + output;
        let number = numbers.get(key);
        if (number === undefined) {
          numbers.set(key, (number = parents.push(row[pattern]) - 1));
          lasts.push(output);
        }
        row[pattern] = number;
      }
    }
  });
  return {
    table,
    get failing() {
      const sets: number[][] = [[]];
      for (let number = 1; number < parents.length; number++) sets.push([...sets[parents[number]], lasts[number]]);
      return sets;
    },
  };
}

export function* responsesTo(
  circuit: Circuit,
  patterns: Vectors,
  faults: readonly FaultEntry[],
  passFail: boolean = false,
): Steps<ResponseTable> {
  return (yield* responsesIn(yield* experimentOn(circuit, patterns), faults, passFail)).table;
}

/** How many pairs of these faults give the same response to `pattern`. The best pattern leaves the fewest. */
function pairsLeft(table: ResponseTable, places: readonly number[], pattern: number): number {
  if (places.length === 2) return Number(table[places[0]][pattern] === table[places[1]][pattern]);
  const sizes = new Map<number, number>();
  let pairs = 0;
  for (const place of places) {
    const size = sizes.get(table[place][pattern]) ?? 0;
    sizes.set(table[place][pattern], size + 1);
    pairs += size;
  }
  return pairs;
}

/** The pattern that splits the faults best, the earliest of equals; or nothing if none splits them. */
export function bestPattern(table: ResponseTable, places: readonly number[]): number | undefined {
  let [best, fewest]: [number | undefined, number] = [undefined, (places.length * (places.length - 1)) / 2];
  for (let pattern = 0; fewest > 0 && pattern < table[places[0]].length; pattern++) {
    const pairs = pairsLeft(table, places, pattern);
    if (pairs < fewest) [best, fewest] = [pattern, pairs];
  }
  return best;
}
