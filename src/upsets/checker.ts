import type { Circuit } from "../circuit/circuit.js";
import type { Budget } from "../support/budget.js";
import { awaiting, type Steps } from "../support/steps.js";
import { searchAllRuns } from "./all-runs.js";
import type { ConfinementProver } from "./confinement.js";
import type { Ledger } from "./ledger.js";
import { Rota } from "./rota.js";

const LEAST_EFFORT = 30;

/** The dear proofs, over all runs. They may end in a sequence as well. */
export class Checker {
  private readonly rota: Rota;
  private readonly unconfined: Set<number> = new Set();
  private readonly neverSilent: Set<number> = new Set();

  constructor(
    private readonly circuit: Circuit,
    private readonly ledger: Ledger,
    private readonly prover: ConfinementProver,
    private readonly budget: Budget,
  ) {
    this.rota = new Rota(circuit, ledger);
  }

  /** Goes on until its failures have taken `effort`, which it shares among the registers. */
  *round(effort: number): Steps<void> {
    const { ledger, rota } = this;
    const share = Math.max(LEAST_EFFORT, Math.ceil(effort / rota.length));
    for (let left = effort; left > 0;) {
      const set = rota.next();
      if (set === undefined) return;
      yield { task: "searching all runs", done: effort - left, total: effort };
      yield* this.check(set, share);
      if (ledger.isOpen(set)) left -= share;
    }
  }

  private *check(set: number, effort: number): Steps<void> {
    const { circuit, ledger, budget, unconfined, neverSilent } = this;
    const bits = ledger.sets[set];
    if (!ledger.isShown(set) && !unconfined.has(set) && (yield* this.prover.confines(bits, true)))
      return ledger.provedHarmless(set);
    unconfined.add(set);
    for (const symptom of ["silent", "alarm"] as const) {
      if (symptom === "silent" ? neverSilent.has(set) : ledger.isShown(set)) continue;
      const found = yield* awaiting(searchAllRuns(circuit, bits, symptom, effort, budget));
      if (found === "unknown") return;
      if (found === "never") neverSilent.add(set);
      else if (symptom === "silent") return ledger.sawSilent(set, found.test.length, () => found);
      else ledger.sawAlarm(set, found.test.length, () => found);
    }
    ledger.provedHarmless(set);
  }
}
