import type { Circuit } from "../circuit/circuit.js";
import type { Vectors } from "../circuit/vectors.js";
import type { Budget } from "../support/budget.js";
import type { Steps } from "../support/steps.js";
import { Checker } from "./checker.js";
import { ConfinementProver } from "./confinement.js";
import { Hunt } from "./hunt.js";
import { Ledger } from "./ledger.js";
import { OneCycleProver } from "./one-cycle.js";
import { MASKED, type Sample, type Verdicts } from "./verdicts.js";

/** The first round's allowances. Each later round has twice the work. */
const FIRST = { runs: 128, work: 3e5, depth: 14, conflicts: 200, effort: 200 };

function* eachUnsettled(ledger: Ledger, task: string, attempt: (set: number) => Steps<void>): Steps<void> {
  const sets = ledger.unsettled;
  for (const [done, set] of sets.entries()) {
    yield { task, done, total: sets.length };
    if (ledger.isOpen(set)) yield* attempt(set);
  }
}

function* proveOneCycle(circuit: Circuit, ledger: Ledger): Steps<void> {
  const prover = new OneCycleProver(circuit);
  yield* eachUnsettled(ledger, "proving the correction", function* (set) {
    const bits = ledger.sets[set];
    if (yield* ledger.isShown(set) ? prover.alwaysAlarms(bits) : prover.leavesNoTrace(bits)) ledger.provedHarmless(set);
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
  const ledger = new Ledger(sets);
  const hunt = new Hunt(circuit, ledger);
  const sample: Sample = { silent: new Float64Array(sets.length), strikes: 0, underWorkload: workload !== undefined };
  function* settle(): Steps<void> {
    yield* hunt.glance();
    yield* proveOneCycle(circuit, ledger);
    // Only single bits are ranked by how often their strikes do harm.
    const sampled =
      sets[0].length === 1
        ? [...sets.keys()].filter((set) => ledger.classes[set] !== MASKED)
        : workload
          ? ledger.unsettled
          : [];
    if (sampled.length > 0) yield* hunt.sample(sampled, sample, workload);
    if (ledger.unsettled.length === 0) return;
    const prover = yield* ConfinementProver.of(circuit);
    yield* eachUnsettled(ledger, "looking for unused flip-flops", function* (set) {
      if (!ledger.isShown(set) && (yield* prover.confines(sets[set], false))) ledger.provedHarmless(set);
    });
    const checker = new Checker(circuit, ledger, prover, budget);
    for (let round = 0; ledger.unsettled.length > 0; round++) {
      const scale = 2 ** round;
      yield* hunt.explore(FIRST.runs * scale);
      yield* hunt.search(FIRST.work * scale, FIRST.depth + 2 * round, FIRST.conflicts * (round + 1));
      yield* checker.round(FIRST.effort * scale);
    }
  }
  try {
    await budget.run(settle());
  } finally {
    hunt.release();
  }
  return { classes: ledger.classes, sample, witness: (set) => ledger.witness(set) };
}
