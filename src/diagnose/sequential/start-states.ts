// A machine that its inputs do not synchronize stays unknown in three values, whatever the chip does. Where it can
// start in only a few states, each is tried.
import { completions, unknownCount } from "../../circuit/cube.js";
import { exactStart, startState, statesWithin } from "../../circuit/start.js";
import type { Steps } from "../../support/steps.js";
import { type Observation, observationOf, type Readings } from "../observation.js";

const MOST_UNKNOWN_FLIPFLOPS = 8;

/** The states that the start leaves possible, as bits; none if they are too many. */
function possibleStarts({ model, start }: Observation): string[] {
  const [bits, { table, codes }] = [startState(model, start), model];
  if (table && codes) return statesWithin(model, bits).map((state) => codes[state].code);
  return unknownCount(bits) > MOST_UNKNOWN_FLIPFLOPS ? [] : [...completions(bits)];
}

/**
 * For an observation in which nothing is seen to fail: the same from each possible start, the one that fits longest
 * first, if it fails from them all. Else none.
 */
export function* failingFromEveryStart(observation: Observation, readings: Readings): Steps<Observation[]> {
  const { model, good, start, firstFailing } = observation;
  if (firstFailing >= 0 || !good.outputs.unknown || !startState(model, start).includes("x")) return [];
  const all: Observation[] = [];
  for (const bits of possibleStarts(observation)) {
    const own = yield* observationOf(model, readings, exactStart(bits));
    if (own.firstFailing < 0) return [];
    all.push(own);
  }
  return all.sort((a, b) => b.firstFailing - a.firstFailing);
}
