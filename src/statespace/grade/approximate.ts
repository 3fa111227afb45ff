import type { Steps } from "../../support/steps.js";
import type { FaultDomain } from "../model/fault-domain.js";
import { PairLanes } from "../model/pair-lanes.js";
import type { ExactObservation, Grader, NodeLimits } from "./grader.js";

/**
 * Tests are made under one of these and replayed under each. Sizes do not depend on other work, so what was once
 * seen to be a test is seen again.
 */
export const NODE_LIMITS: readonly NodeLimits[] = [
  { state: 4000, output: 60, alike: 300 },
  { state: 32_000, output: 4000, alike: 20_000 },
];

/**
 * Reports detections at a fraction of the cost of exact simulation. Each is true, but one may be missed or come late.
 * Returns the faults that it has simulated in vain, though a sample of initial states had them look detected.
 */
export function* gradeApproximately(
  { good, mutants }: FaultDomain,
  grader: Grader,
  sequence: readonly string[],
  places: readonly number[],
  options: { observe: ExactObservation; nodeLimits: NodeLimits; mostSteps?: number },
  detected: (place: number, cycle: number) => void,
): Steps<number[]> {
  const { observe, ...limits } = options;
  const sampled = !good.named && !mutants[0].named;
  const likely = new Set<number>();
  for (const place of places) {
    if (!sampled || (yield* new PairLanes(good, mutants[place]).separatesSample(sequence))) likely.add(place);
    yield;
  }
  yield* grader.grade(sequence, [...likely], observe, {
    ...limits,
    detectionsOnly: true,
    exposed: (place, cycle, share) => share === 1 && likely.delete(place) && detected(place, cycle),
  });
  return sampled ? [...likely] : [];
}
