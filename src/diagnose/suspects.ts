// Where no fault explains an observation exactly: the faults that come nearest.
import type { Fault, StuckFault } from "../circuit/fault.js";
import { collapsedFaults } from "../circuit/stuck-faults.js";
import { popcount } from "../support/bits.js";
import type { Steps } from "../support/steps.js";
import { type FaultKind, isOnModel } from "./candidates.js";
import type { Observation } from "./observation.js";
import { exercisedTransitions, followsTable } from "./sequential/transitions.js";
import { consistentUpsets } from "./sequential/upsets.js";
import { forEachSyndrome, syndromeOf } from "./syndromes.js";

/** The counts are of output bits. */
export interface Suspect {
  readonly fault: Fault;
  /** Failures of the chip that the fault gives too. */
  readonly explained: number;
  /** Failures of the chip that it does not give. */
  readonly missed: number;
  /** Failures that it gives where the chip was right. */
  readonly mispredicted: number;
  /** In percent. Suspects are ranked by it. */
  readonly score: number;
  /** The stuck-at faults that a collapsed one stands for. */
  readonly equivalents: readonly StuckFault[];
}

/** A defect that acts only sometimes mispredicts often and misses nothing, so a miss must weigh far more. */
const WEIGHT_OF_A_MISPREDICTION = 0.1;
const MOST_SUSPECTS = 100;
const MOST_UPSETS = 10_000;

/** How well each of `faults` does, in their order. Some output must fail. */
export function* scored(observation: Observation, faults: readonly Fault[]): Steps<Suspect[]> {
  const { seen, good } = observation;
  const [failed, observed] = [new Int32Array(seen.ones.length), syndromeOf(good.outputs, seen)];
  let failures = 0;
  for (let at = 0; at < observed.length; at += 2) failures += popcount((failed[observed[at]] = observed[at + 1]));
  const passed = failed.map(
    (bits, key) => ~bits & ~(seen.unknown?.[(key % seen.width) * seen.words + Math.floor(key / seen.width)] ?? 0),
  );
  const [hits, wrongs] = [new Float64Array(faults.length), new Float64Array(faults.length)];
  yield* forEachSyndrome(observation, faults, (place, syndrome) => {
    for (let at = 0; at < syndrome.length; at += 2) {
      hits[place] += popcount(syndrome[at + 1] & failed[syndrome[at]]);
      wrongs[place] += popcount(syndrome[at + 1] & passed[syndrome[at]]);
    }
  });
  return faults.map((fault, place) => ({
    fault,
    explained: hits[place],
    missed: failures - hits[place],
    mispredicted: wrongs[place],
    score: (100 * hits[place]) / (failures + WEIGHT_OF_A_MISPREDICTION * wrongs[place]),
    equivalents: [],
  }));
}

/** The best of those that explain some failure. */
export function ranked(suspects: readonly Suspect[]): Suspect[] {
  return suspects
    .filter(({ explained }) => explained > 0)
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_SUSPECTS);
}

/** Upsets are those that explain all up to the first failure. For any other kind, a site is tried as a stuck-at fault. */
export function* suspectsOf(observation: Observation, kinds: readonly FaultKind[]): Steps<Suspect[]> {
  if (observation.firstFailing < 0) return [];
  if (kinds.includes("upset")) {
    const upsets = yield* consistentUpsets(observation, observation.firstFailing + 1);
    return ranked(yield* scored(observation, upsets.slice(-MOST_UPSETS)));
  }
  const transitions =
    kinds.includes("transition") && followsTable(observation) ? exercisedTransitions(observation) : [];
  const classes = (
    kinds.every((kind) => kind === "transition") ? [] : collapsedFaults(observation.circuit.netlist)
  ).flatMap(({ fault, equivalents }) => {
    const members = [fault, ...equivalents].filter((member) => isOnModel(observation, member));
    return members.length === 0 ? [] : [members];
  });
  const suspects = yield* scored(observation, [...classes.map(([fault]) => fault), ...transitions]);
  return ranked(suspects.map((suspect, place) => ({ ...suspect, equivalents: classes[place]?.slice(1) ?? [] })));
}
