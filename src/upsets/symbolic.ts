import type { Circuit } from "../circuit/circuit.js";
import type { Budget } from "../support/budget.js";
import { awaiting, type Steps } from "../support/steps.js";
import { searchAllRuns } from "./all-runs.js";
import { OneCycleProver } from "./one-cycle.js";
import { Sampler } from "./sampling.js";
import { FLAGGED, MASKED, SILENT, UNKNOWN, type Verdicts, type Witness } from "./verdicts.js";

const FIRST_EFFORT = 30;
const EFFORT_GROWTH = 6;

/**
 * The worst class of each set of bits over all reachable states, without listing them: random strikes first, then
 * proofs about one cycle, and for what is left, searches of all runs with more and more effort.
 */
export async function symbolicVerdicts(
  circuit: Circuit,
  sets: readonly (readonly number[])[],
  budget: Budget,
): Promise<Verdicts> {
  const [classes, sampled] = [new Uint8Array(sets.length), new Float64Array(sets.length)];
  const witnesses = new Map<number, () => Witness>();
  const unsettled = (): number[] => [...sets.keys()].filter((set) => classes[set] === UNKNOWN);
  function* eachUnsettled(task: string, attempt: (set: number) => Promise<void>): Steps<void> {
    const open = unsettled();
    for (let done = 0; done < open.length; done++) {
      yield { task, done, total: open.length };
      yield* awaiting(attempt(open[done]));
    }
  }
  const forEachUnsettled = (task: string, attempt: (set: number) => Promise<void>): Promise<void> =>
    budget.run(eachUnsettled(task, attempt));

  const verdicts = { classes, sampled, witness: (set: number) => (witnesses.get(set) as () => Witness)() };
  const sampler = await budget.run(Sampler.of(circuit));
  if (!sampler) return verdicts;
  const prover = new OneCycleProver(circuit);
  await forEachUnsettled("striking each set of bits", async (set) => {
    // Neighbours tend to share their fate, and in a protected word sampling would only delay the proof.
    const provesFirst = classes[set - 1] === MASKED;
    if (provesFirst && (await prover.leavesNoTrace(sets[set], budget))) return void (classes[set] = MASKED);
    // Only single bits are ranked by how often their strikes do harm.
    const sample = await budget.run(sampler.sample(sets[set], sets[set].length === 1));
    if (!sample) return;
    const { silent, flagged, silentShare } = sample;
    const witness = silent ?? flagged;
    sampled[set] = silentShare;
    if (witness) witnesses.set(set, witness);
    if (silent) classes[set] = SILENT;
    else if (flagged && (await prover.alwaysAlarms(sets[set], budget))) classes[set] = FLAGGED;
    else if (!flagged && !provesFirst && (await prover.leavesNoTrace(sets[set], budget))) classes[set] = MASKED;
  });

  const neverSilent = new Set<number>();
  for (let effort = FIRST_EFFORT; !budget.spent && classes.includes(UNKNOWN); effort *= EFFORT_GROWTH) {
    await forEachUnsettled("searching all runs", async (set) => {
      if (!neverSilent.has(set)) {
        const found = await searchAllRuns(circuit, sets[set], "silent", effort, budget);
        if (found === "unknown") return;
        if (found !== "never") {
          witnesses.set(set, () => found);
          classes[set] = SILENT;
          return;
        }
        neverSilent.add(set);
      }
      const found = witnesses.get(set)?.() ?? (await searchAllRuns(circuit, sets[set], "alarm", effort, budget));
      if (found === "unknown") return;
      if (found !== "never") witnesses.set(set, () => found);
      classes[set] = found === "never" ? MASKED : FLAGGED;
    });
  }
  return verdicts;
}
