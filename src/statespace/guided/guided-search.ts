import { packVectors } from "../../circuit/vectors.js";
import { type FaultSimulator, UNDETECTED } from "../../simulate/fault-simulator.js";
import { Effort } from "../../solve/race.js";
import { Budget } from "../../support/budget.js";
import { Random } from "../../support/random.js";
import type { FaultDomain } from "../model/fault-domain.js";
import { PairLanes } from "../model/pair-lanes.js";
import type { Sequence } from "../product-machine.js";
import { shortened } from "./shorten.js";
import { variationOn } from "./variations.js";

export interface Trial {
  readonly seed: number;
  readonly length: number;
  readonly models: readonly Sequence[];
  /** The faults to look for. */
  readonly places: readonly number[];
}

const MOST_SHORTENED = 8;
/** About what the fault simulator does in a step: nodes, times cycles, times groups of faults. */
const WORK_A_STEP = 2_000_000;
const FAULTS_A_GROUP = 128;

/** Simulates one variation on the models. Its tests, compacted, detect all that it does. */
export async function tryVariation(
  { good, mutants, start }: FaultDomain,
  simulator: FaultSimulator,
  prefix: Sequence,
  { seed, length, models, places }: Trial,
  whole: Budget,
): Promise<{ tests: Sequence[]; work: number }> {
  const budget = Budget.of({ ...whole.options, budget: whole.secondsLeft, threads: 1 });
  const [{ inputs, size }, effort] = [good.graph, new Effort()];
  const detections = async (sequence: Sequence, only: readonly number[]): Promise<Int32Array> => {
    effort.spent += 1 + (sequence.length * size * (2 + only.length / FAULTS_A_GROUP)) / WORK_A_STEP;
    return (await simulator.run(packVectors(sequence, inputs), budget, { start, only })).first;
  };
  const sequence = [...prefix, ...variationOn(models, inputs, length, new Random(seed))];
  const first = await detections(sequence, places);
  const upTo = (place: number): Sequence => sequence.slice(0, Math.max(prefix.length, first[place] + 1));
  let left = places.filter((place) => first[place] !== UNDETECTED).sort((a, b) => first[b] - first[a]);
  const tests: Sequence[] = [];
  while (left.length > 0 && tests.length < MOST_SHORTENED) {
    const [place, ...others] = left;
    const work = effort.on(shortened(new PairLanes(good, mutants[place]), upTo(place), prefix.length));
    const test = (await budget.run(work)) ?? upTo(place);
    const shown = await detections(test, others);
    tests.push(test);
    left = others.filter((other) => shown[other] === UNDETECTED);
  }
  return { tests: [...tests, ...left.slice(0, 1).map(upTo)], work: effort.spent };
}
