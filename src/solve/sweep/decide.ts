import type { Steps } from "../../simulate/steps.js";
import { lowestBit } from "../../support/bits.js";
import { Random } from "../../support/random.js";
import { FALSE } from "../aig.js";
import { Meter, race, slowed } from "../steps.js";
import { counterWord, mutants, randomWords, simulationWork } from "../words.js";
import { Classes } from "./classes.js";
import { type Difference, EQUIVALENT, type Miter, trimmed, tryWords } from "./miter.js";
import { sweeping } from "./sweep.js";

/** In nodes times words of patterns: about a minute. */
const MOST_EXHAUSTIVE_WORK = 2 ** 34;
const SWEEPING_STEPS_PER_SAMPLING_STEP = 3;

/** Tries every pattern of the inputs in `support`. */
function* exhausting(miter: Miter, support: readonly number[], blocks: number): Steps<Difference> {
  const { aig, inputs } = miter;
  const [words, values, meter] = [new Int32Array(inputs.length), new Int32Array(aig.size), new Meter()];
  for (let done = 0; done < blocks; done++) {
    // An odd multiple visits every block too, and moves the high bits from the start.
    const block = Math.imul(done, 0x9e3779b1);
    for (let bit = 0; bit < support.length; bit++) words[support[bit]] = counterWord(bit, block);
    const found = tryWords(miter, words, values);
    if (found) return found;
    if (meter.add(simulationWork(aig))) yield { task: "trying every pattern", done, total: blocks };
  }
  return EQUIVALENT;
}

/** Random patterns, and mutants of those that made nodes differ for the first time, the latest most often. */
function* sampling(miter: Miter): Steps<Difference> {
  const { aig, inputs } = miter;
  const [random, values, meter] = [new Random(2), new Int32Array(aig.size), new Meter()];
  const novel: { words: Int32Array; lane: number }[] = [];
  let classes: Classes | undefined;
  for (let done = 0; ; done++) {
    const parent = done % 4 === 0 ? undefined : novel.at(-1 - random.below(1 << random.below(8)));
    const words = parent ? mutants(parent.words, parent.lane, random) : randomWords(inputs.length, done, random);
    const found = tryWords(miter, words, values);
    if (found) return found;
    classes ??= new Classes(new Uint8Array(aig.size).fill(1), values);
    const { changes } = classes;
    classes.refine(values);
    if (classes.changes > changes) novel.push({ words, lane: lowestBit(classes.splittingLanes) });
    if (meter.add(2 * simulationWork(aig) + 2 * inputs.length)) yield { task: "simulating", done };
  }
}

/** Sweeps a miter while simulation runs beside it. It is "unknown" after about `mostConflicts` conflicts. */
export function* decideMiter(whole: Miter, mostConflicts: number = Infinity): Steps<Difference> {
  if (whole.goal === FALSE) return EQUIVALENT;
  const miter = trimmed(whole);
  const inCone = miter.aig.cone([miter.goal]);
  const support = [...miter.inputs.keys()].filter((i) => inCone[miter.inputs[i] >> 1]).reverse();
  const blocks = 2 ** Math.max(0, support.length - 5);
  const simulation =
    blocks * miter.aig.size <= MOST_EXHAUSTIVE_WORK
      ? exhausting(miter, support, blocks)
      : slowed(SWEEPING_STEPS_PER_SAMPLING_STEP, sampling(miter));
  return (yield* race([simulation, sweeping(miter, mostConflicts)])) as Difference;
}
