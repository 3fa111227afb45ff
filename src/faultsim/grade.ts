// Which pattern first shows each fault: in three values, or exactly over all initial states.
import type { Circuit } from "../circuit/circuit.js";
import type { FaultEntry } from "../circuit/fault-models.js";
import type { Vectors } from "../circuit/vectors.js";
import { FaultSimulator, UNDETECTED } from "../simulate/fault-simulator.js";
import { fewStates, graderFor } from "../statespace/grade/choose.js";
import { gradeApproximately, NODE_LIMITS } from "../statespace/grade/approximate.js";
import type { ExactObservation } from "../statespace/grade/grader.js";
import type { faultDomainsOf } from "../statespace/model/mutants.js";
import type { Budget } from "../support/budget.js";
import { Tally } from "./tally.js";

export async function gradeInThreeValues(
  circuit: Circuit,
  faults: readonly FaultEntry[],
  sequences: readonly Vectors[],
  start: string | undefined,
  budget: Budget,
): Promise<{ tally: Tally; neverKnown: number }> {
  const simulator = new FaultSimulator(circuit, faults);
  const tally = new Tally(faults.length);
  let [offset, neverKnown] = [0, sequences.length > 0 ? circuit.flipflops.length : 0];
  for (const vectors of sequences) {
    const only = offset === 0 ? undefined : tally.undetected();
    const run = await simulator.run(vectors, budget, { start, only });
    run.first.forEach((cycle, place) => cycle !== UNDETECTED && tally.raise(place, offset + cycle, 1));
    if (!run.complete) tally.unsure.fill(1);
    neverKnown = Math.min(neverKnown, run.neverKnown);
    offset += vectors.count;
  }
  return { tally, neverKnown };
}

/** By fault, a pattern by which it is detected for certain, though perhaps not the first. */
async function gradeCoarsely(
  domains: ReturnType<typeof faultDomainsOf>,
  ternary: Tally,
  sequences: readonly string[][],
  observe: ExactObservation,
  budget: Budget,
): Promise<Int32Array> {
  const first = ternary.first.slice();
  for (const { domain, places } of domains.filter(({ domain }) => !fewStates(domain))) {
    const grader = graderFor(domain);
    for (const nodeLimits of NODE_LIMITS) {
      let offset = 0;
      for (const sequence of sequences) {
        const open = [...places.keys()].filter((own) => first[places[own]] === UNDETECTED);
        const detected = (own: number, cycle: number): unknown => (first[places[own]] = offset + cycle);
        const progress = { task: `simulating under ${observe} observation`, done: 0, total: places.length };
        await budget.run(
          gradeApproximately(domain, grader, sequence, open, { observe, nodeLimits }, detected),
          progress,
        );
        offset += sequence.length;
      }
    }
  }
  return first;
}

export async function gradeExactly(
  domains: ReturnType<typeof faultDomainsOf>,
  ternary: Tally,
  sequences: readonly string[][],
  observe: ExactObservation,
  budget: Budget,
): Promise<Tally> {
  const tally = new Tally(ternary.first.length);
  const coarse = await gradeCoarsely(domains, ternary, sequences, observe, budget);
  for (const { domain, places } of domains) {
    const grader = graderFor(domain);
    let offset = 0;
    for (const sequence of sequences) {
      const open = [...places.keys()].filter((own) => tally.first[places[own]] === UNDETECTED);
      const pending = new Set(open);
      const progress = {
        task: `simulating under ${observe} observation`,
        done: places.length - open.length,
        total: places.length,
      };
      const work = grader.grade(sequence, open, observe, {
        exposed(own, cycle, share) {
          tally.raise(places[own], offset + cycle, share);
          if (share === 1) progress.done++;
        },
        survived: (own) => (progress.done += Number(pending.delete(own))),
      });
      await budget.run(work, progress);
      for (const own of pending) if (tally.first[places[own]] === UNDETECTED) tally.unsure[places[own]] = 1;
      offset += sequence.length;
    }
  }
  // What a coarser simulation shows is true, so it stands where the exact work was cut off.
  coarse.forEach((cycle, place) => cycle !== UNDETECTED && tally.raise(place, cycle, 1));
  return tally;
}
