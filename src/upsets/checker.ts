import type { Circuit } from "../circuit/circuit.js";
import type { Budget } from "../support/budget.js";
import { awaiting, type Steps } from "../support/steps.js";
import { searchAllRuns } from "./all-runs.js";
import type { ConfinementProver } from "./confinement.js";
import type { UpsetList } from "./upset-list.js";
import { TargetQueue } from "./target-queue.js";

const LEAST_EFFORT = 30;

/** The dear proofs, over all runs. They may end in a sequence as well. */
export class Checker {
  private readonly targets: TargetQueue;
  private readonly unconfined: Set<number> = new Set();
  private readonly neverSilent: Set<number> = new Set();

  constructor(
    private readonly circuit: Circuit,
    private readonly upsets: UpsetList,
    private readonly prover: ConfinementProver,
    private readonly budget: Budget,
  ) {
    this.targets = new TargetQueue(circuit, upsets);
  }

  /** Goes on until its failures have taken `effort`, which it shares among the registers. */
  *round(effort: number): Steps<void> {
    const { upsets, targets } = this;
    const share = Math.max(LEAST_EFFORT, Math.ceil(effort / targets.length));
    for (let left = effort; left > 0;) {
      const set = targets.next();
      if (set === undefined) return;
      yield { task: "searching all runs", done: effort - left, total: effort };
      yield* this.check(set, share);
      if (upsets.isOpen(set)) left -= share;
    }
  }

  private *check(set: number, effort: number): Steps<void> {
    const { circuit, upsets, budget, unconfined, neverSilent } = this;
    const bits = upsets.sets[set];
    if (!upsets.isShown(set) && !unconfined.has(set) && (yield* this.prover.confines(bits, true)))
      return upsets.provedHarmless(set);
    unconfined.add(set);
    for (const symptom of ["silent", "alarm"] as const) {
      if (symptom === "silent" ? neverSilent.has(set) : upsets.isShown(set)) continue;
      const found = yield* awaiting(searchAllRuns(circuit, bits, symptom, effort, budget));
      if (found === "unknown") return;
      if (found === "never") neverSilent.add(set);
      else if (symptom === "silent") return upsets.sawSilent(set, found.test.length, () => found);
      else upsets.sawAlarm(set, found.test.length, () => found);
    }
    upsets.provedHarmless(set);
  }
}
