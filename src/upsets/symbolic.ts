import type { Circuit } from "../circuit/circuit.js";
import type { Vectors } from "../circuit/vectors.js";
import type { Budget } from "../support/budget.js";
import type { Steps } from "../support/steps.js";
import { Checker } from "./checker.js";
import { ConfinementProver } from "./confinement.js";
import { WitnessSearch } from "./witness-search.js";
import { UpsetList } from "./upset-list.js";
import { OneCycleProver } from "./one-cycle.js";
import { MASKED, type Sample, type Verdicts } from "./verdicts.js";

/** The first round's allowances. Each later round has twice the work. */
const FIRST = { runs: 128, work: 3e5, depth: 14, conflicts: 200, effort: 200 };

function* eachUnsettled(upsets: UpsetList, task: string, attempt: (set: number) => Steps<void>): Steps<void> {
  const sets = upsets.unsettled;
  for (const [done, set] of sets.entries()) {
    yield { task, done, total: sets.length };
    if (upsets.isOpen(set)) yield* attempt(set);
  }
}

function* proveOneCycle(circuit: Circuit, upsets: UpsetList): Steps<void> {
  const prover = new OneCycleProver(circuit);
  yield* eachUnsettled(upsets, "proving the correction", function* (set) {
    const bits = upsets.sets[set];
    if (yield* upsets.isShown(set) ? prover.alwaysAlarms(bits) : prover.leavesNoTrace(bits)) upsets.provedHarmless(set);
  });
}

/**
 * The worst class of each set of bits over all reachable states, without listing them. Strikes and cheap proofs settle
 * most. For what is left, rounds of more strikes, bounded search and model checking take turns with more and more effort.
 */
export async function symbolicVerdicts(
  circuit: Circuit,
  sets: readonly (readonly number[])[],
  budget: Budget,
  workload?: Vectors,
): Promise<Verdicts> {
  const upsets = new UpsetList(sets);
  const witnesses = new WitnessSearch(circuit, upsets);
  const sample: Sample = { silent: new Float64Array(sets.length), strikes: 0, underWorkload: workload !== undefined };
  function* settle(): Steps<void> {
    yield* witnesses.strikeOnce();
    yield* proveOneCycle(circuit, upsets);
    // Only single bits are ranked by how often their strikes do harm.
    const sampled =
      sets[0].length === 1
        ? [...sets.keys()].filter((set) => upsets.classes[set] !== MASKED)
        : workload
          ? upsets.unsettled
          : [];
    if (sampled.length > 0) yield* witnesses.sample(sampled, sample, workload);
    if (upsets.unsettled.length === 0) return;
    const prover = yield* ConfinementProver.of(circuit);
    yield* eachUnsettled(upsets, "looking for unused flip-flops", function* (set) {
      if (!upsets.isShown(set) && (yield* prover.confines(sets[set], false))) upsets.provedHarmless(set);
    });
    const checker = new Checker(circuit, upsets, prover, budget);
    for (let round = 0; upsets.unsettled.length > 0; round++) {
      const scale = 2 ** round;
      yield* witnesses.explore(FIRST.runs * scale);
      yield* witnesses.search(FIRST.work * scale, FIRST.depth + 2 * round, FIRST.conflicts * (round + 1));
      yield* checker.round(FIRST.effort * scale);
    }
  }
  try {
    await budget.run(settle());
  } finally {
    witnesses.release();
  }
  return { classes: upsets.classes, sample, witness: (set) => upsets.witness(set) };
}
