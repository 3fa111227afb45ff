// A machine that its inputs do not synchronize stays unknown in three values, whatever the chip does. Where it can
// start in only a few states, each is tried.
import { asCube, cubesMeet } from "../../circuit/cube.js";
import { exactStart, startState } from "../../circuit/start.js";
import { toBits } from "../../support/bits.js";
import type { Steps } from "../../support/steps.js";
import { type Observation, observationOf, type Readings } from "../observation.js";

const MOST_UNKNOWN_FLIPFLOPS = 8;

/** The states that the start leaves possible, as bits; none if they are too many. */
function possibleStarts({ model, start }: Observation): string[] {
  const bits = startState(model, start);
  if (model.table && model.codes)
    return model.codes.map(({ code }) => code).filter((code) => cubesMeet(code, asCube(bits)));
  const unknown = bits.split("x").length - 1;
  return Array.from({ length: unknown > MOST_UNKNOWN_FLIPFLOPS ? 0 : 2 ** unknown }, (_, number) => {
    const values = [...toBits(number, unknown)];
    return bits.replace(/x/g, () => values.shift() as string);
  });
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
