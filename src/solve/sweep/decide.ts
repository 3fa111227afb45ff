import { lowestBit } from "../../support/bits.js";
import { Random } from "../../support/random.js";
import type { Steps } from "../../support/steps.js";
import { FALSE } from "../aig.js";
import { Meter, race, slowed } from "../race.js";
import { mutants, randomWords, simulationWork } from "../words.js";
import { Classes } from "./classes.js";
import { exhausting } from "./exhaust.js";
import { type Difference, EQUIVALENT, type Miter, trimmed, tryWords } from "./miter.js";
import { sweeping } from "./sweep.js";

const SWEEPING_STEPS_PER_SAMPLING_STEP = 3;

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
  const simulation = exhausting(miter) ?? slowed(SWEEPING_STEPS_PER_SAMPLING_STEP, sampling(miter));
  return (yield* race([simulation, sweeping(miter, mostConflicts)])) as Difference;
}
